/* What the loader and the linker tell the kernel. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

struct ram_range {
	uint32 start, end;
};

/* Page-aligned RAM above the image, ascending. */
extern struct ram_range ram_ranges[];
extern int32 ram_range_count;

/* Copies what it needs, so the loader's memory may be reused. False if it is not Multiboot. */
bool multiboot_read(uint32 magic, const void *information);

/* The command line is words of the form name or name=value, with %XX for any byte of a value. */
void boot_options_parse(const char *command_line);

/* The value of the nth word of that name, "" if it has none, or NULL if there is no such word. */
const char *boot_option_at(const char *name, int32 nth);
const char *boot_option(const char *name);

/* The value of seed=, or 0. */
uint32 boot_seed(void);

/* Whether the word is there, and is not name=0. */
bool boot_flag(const char *name);

/* From kernel.ld. The code is in this order: kernel, library, shell and demos, the program.
 * The program's code begins with the files that a student added to the kernel. */
extern char image_start[], library_code_start[], shell_code_start[], program_code_start[],
	added_code_end[], code_end[], data_start[], kernel_data_end[], program_data_start[],
	program_data_end[], data_end[];

/* The whole ELF file is loaded, with its symbols and debugging sections. */
uint32 image_end(void);

struct section {
	const byte *start, *end;
};

/* Empty if the image has no section of that name. */
struct section image_section(const char *name);

#define BOOT_STACK_SIZE 16384
extern char boot_stack[BOOT_STACK_SIZE];
