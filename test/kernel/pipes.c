/* What a pipe does with single bytes, and with a write for which it has too little room. */
#include "harness.h"
#include <pipe.h>

static did32 reading, writing;
static char bytes[PIPE_SIZE];

static void no_byte_is_taken_for_an_error_or_the_end(void)
{
	pipe_create(&reading, &writing);
	for (int32 value = 0; value < 256; value++) {
		putc(writing, (char)value);
		EQUAL(getc(reading), value);
	}
	close(reading);
	close(writing);
}

static void writer(const char *text)
{
	tell(write(writing, text, strlen(text)) == (int32)strlen(text) ? *text : '!');
}

static void a_short_write_goes_in_as_one_piece(void)
{
	pipe_create(&reading, &writing);
	write(writing, bytes, PIPE_SIZE - 2);
	START(writer, HIGH, "long");
	START(writer, HIGH, "ab");
	STORY("a");
	EQUAL(read(reading, bytes, PIPE_SIZE - 2), PIPE_SIZE - 2);
	STORY("l");
	EQUAL(read(reading, bytes, PIPE_SIZE), 6);
	CHECK(memcmp(bytes, "ablong", 6) == 0);
	close(reading);
	close(writing);
}

process main(void)
{
	RUN(no_byte_is_taken_for_an_error_or_the_end);
	RUN(a_short_write_goes_in_as_one_piece);
	return kprintf("done\n");
}
