/* Keeps the program's output back, and lists it for --outputs. */
#include <check/stepping/output.h>
#include <check/stepping/positions.h>
#include <driver/tty.h>

static char output[OUTPUT_SIZE];
uint32 output_length;

void capture_output(char ch)
{
	step.printed = true;
	output[output_length++ % OUTPUT_SIZE] = ch;
}

const char *kept_output(uint32 *length)
{
	static char in_order[OUTPUT_SIZE];

	*length = output_length < OUTPUT_SIZE ? output_length : OUTPUT_SIZE;
	for (uint32 i = 0; i < *length; i++)
		in_order[i] = output[(output_length - *length + i) % OUTPUT_SIZE];
	return in_order;
}

static void print_output(void)
{
	uint32 length;
	const char *text = kept_output(&length);

	for (uint32 i = 0; i < length; i++)
		tty_put_uncaptured(text[i]);
	if (length > 0 && text[length - 1] != '\n')
		tty_put_uncaptured('\n');
}

void flush_output(void)
{
	static uint32 seen[4096], seen_count;
	uint32 hash = 1, place = 0;

	for (uint32 i = 0; options.lists_output && i < output_length && i < OUTPUT_SIZE; i++)
		hash = (hash ^ (byte)output[i]) * 16777619;
	while (hash != 1 && place < seen_count && seen[place] != hash)
		place++;
	if (hash != 1 && place == seen_count) {
		print_output();
		if (seen_count < sizeof seen / sizeof seen[0])
			seen[seen_count++] = hash;
	}
	output_length = 0;
}
