/* The entry of tcc.wasm, and its files. web/compiler/tcc.js is the other side. */
#include "tcc.h"

#define FROM_PAGE(name) __attribute__((import_module("page"), import_name(#name))) name
#define OUTPUT_FILE 0

int FROM_PAGE(open_source)(const char *path);
int FROM_PAGE(read_source)(int file, void *buffer, size_t size);
void FROM_PAGE(take_message)(void *unused, const char *message);
void FROM_PAGE(take_object)(const char *bytes, size_t size);

static char *object;
static size_t object_size;

int page_open(const char *path, int flags, ...)
{
	return flags & O_CREAT ? OUTPUT_FILE : open_source(path);
}

ssize_t page_read(int file, void *buffer, size_t size)
{
	return read_source(file, buffer, size);
}

int page_close(int file)
{
	return 0;
}

int page_unlink(const char *path)
{
	return 0;
}

FILE *page_fdopen(int file, const char *mode)
{
	return open_memstream(&object, &object_size);
}

char *page_getcwd(char *buffer, size_t size)
{
	return strncpy(buffer, "", size);
}

__attribute__((export_name("allocate"))) void *allocate(size_t size)
{
	return tcc_mallocz(size);
}

__attribute__((export_name("compile"))) void compile(const char *options, const char *path)
{
	TCCState *state = tcc_new();

	tcc_set_error_func(state, NULL, take_message);
	tcc_set_options(state, options);
	tcc_set_output_type(state, TCC_OUTPUT_OBJ);
	if (tcc_add_file(state, path) == 0 && tcc_output_file(state, "program.o") == 0)
		take_object(object, object_size);
}
