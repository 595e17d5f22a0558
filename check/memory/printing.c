/* The code that prints has no hooks, which would only slow it. It reports each character that it
 * takes from its caller instead.
 *
 * kprintf reads them with interrupts masked, so the place to preempt it is its start. That is
 * worth trying only if another process writes the text.
 */
#include <check/memory/printing.h>
#include <check/stepping/current.h>
#include <core/stack.h>
#include <format.h>
#include <string.h>

static bool has_variable, has_shared_variable, has_sought;
static uint32 sought;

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
	has_sought |= sought - start < size;
	has_shared_variable |= sharing_of(start, size) != PRIVATE;
}

static void look_at_texts(uint32 frame_of_kprintf)
{
	const char *format = ((const char **)frame_of_kprintf)[2];
	va_list args = (va_list)(frame_of_kprintf + 3 * sizeof(uint32));

	has_variable = has_shared_variable = false;
	look_at_text(format, (size_t)-1);
	/* A bad pointer is left for kprintf to fault on. */
	if (has_variable || (format >= code_end && format < data_start))
		format_visit_texts(format, args, look_at_text);
}

bool is_about_to_print(pid32 pid, uint32 address)
{
	const struct hook *hook = pending_hook(pid);

	if (hook == NULL || hook->kind != HOOK_CALL || !(traits_of_call(hook->code) & READS_TEXT))
		return false;
	sought = address;
	has_sought = false;
	look_at_texts(((const struct saved_context *)proctab[pid].prstkptr)->ebp);
	return has_sought;
}

bool prints_variable(void)
{
	look_at_texts(hook_frame_pointer);
	return has_variable;
}

bool prints_shared_variable(void)
{
	look_at_texts(hook_frame_pointer);
	return has_shared_variable;
}
