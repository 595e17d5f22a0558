/* The code that prints has no hooks, which would only slow it. It reports each character that it
 * takes from its caller instead.
 *
 * kprintf reads them with interrupts masked, so the place to preempt it is its start. That is
 * worth trying only if another process writes the text.
 */
#include <check/memory/printing.h>
#include <check/stepping/current.h>
#include <format.h>
#include <string.h>

static bool has_variable, has_shared_variable;

/* It runs as part of the process. The library's read is announced like any other. */
static void announce_character(const char *place)
{
	if (hooks_are_on && place >= program_data_start)
		strnlen(place, 1);
}

void printing_init(void)
{
	text_observer = announce_character;
}

static bool is_in_variable(const char *text)
{
	return text >= program_data_start &&
	       is_variable(&(struct hook){ HOOK_READ, 1, (uint32)text });
}

static void look_at_text(const char *text, size_t limit)
{
	uint32 start = (uint32)text, size;

	if (!is_in_variable(text) || limit == 0)
		return;
	size = strnlen(text, limit - 1) + 1;
	if (is_own_stack(start))
		has_written_stack(start, start + size);
	has_variable = true;
	has_shared_variable |= sharing_of(start, size) != PRIVATE;
}

static void look_at_texts(void)
{
	const char *format = (const char *)first_argument();
	va_list args = (va_list)(hook_frame_pointer + 3 * sizeof(uint32));

	has_variable = has_shared_variable = false;
	look_at_text(format, (size_t)-1);
	/* A bad pointer is left for kprintf to fault on. */
	if (has_variable || (format >= code_end && format < data_start))
		format_visit_texts(format, args, look_at_text);
}

bool prints_variable(void)
{
	look_at_texts();
	return has_variable;
}

bool prints_shared_variable(void)
{
	look_at_texts();
	return has_shared_variable;
}
