/* New frames and blocks are filled with poison, and to use a value that is poison is a fault.
 *
 * A copy carries the poison with it, so nothing need follow copies. A whole word is poison only by
 * a chance of one in 2^32. A char or a short may well be, so its shade must also say that it is
 * unset.
 */
#include <check/memory/blame.h>
#include <check/memory/notes.h>
#include <check/memory/shadow.h>
#include <check/memory/unset.h>
#include <check/stepping/current.h>
#include <debug/symbols.h>
#include <string.h>

static uint32 poison = 0xf7fbf9f5; /* no such address exists, and no UTF-8 text has these bytes */

static bool has_poison_between(const char *start, const char *end)
{
	for (const char *at = start; at + sizeof poison <= end; at++) {
		if (*(const uint32 *)at == poison)
			return true;
	}
	return false;
}

void unset_init(void)
{
	while (has_poison_between(program_code_start, (const char *)memory_notes_start) ||
	       has_poison_between(program_data_start,
				  program_data_start + MOST_POISONED < program_data_end
					  ? program_data_start + MOST_POISONED
					  : program_data_end))
		poison -= 0x100;
}

/* Its low byte is the one for that address. */
static uint32 poison_at(uint32 address)
{
	uint32 shift = address % 4 * 8;

	return poison >> shift | poison << (-shift & 31);
}

void fill_with_poison(uint32 start, uint32 size)
{
	for (uint32 at = 0; at < size / 4 * 4; at += 4)
		*(uint32 *)(start + at) = poison_at(start);
	for (uint32 at = size / 4 * 4; at < size; at++)
		*(byte *)(start + at) = (byte)poison_at(start + at);
}

static bool is_poison(uint32 address, uint32 size)
{
	if (size >= sizeof poison)
		return *(const uint32 *)address == poison_at(address);
	return *(const byte *)address == (byte)poison_at(address) && !writes_anywhere &&
	       length_with(UNSET, address, size) == size;
}

/* Whether the library's code there looks at text. The rest copies, or compares a struct's padding.
 */
static bool reads_text(uint32 code)
{
	static uint32 latest_code;
	static bool answer;

	if (code != latest_code) {
		const char *function = function_at(code);

		answer = strncmp(function, "mem", 3) != 0 && strstr(function, "sort") == NULL &&
			 strncmp(function, "swap", 4) != 0 && strncmp(function, "sift", 4) != 0 &&
			 strstr(function, "write") == NULL;
		latest_code = code;
	}
	return answer;
}

static bool is_use(const struct hook *hook)
{
	const struct note *note;

	if (hook->code < (uint32)program_code_start)
		return hook->code >= (uint32)library_code_start && hook->size == 1 &&
		       reads_text(hook->code);
	note = note_at(NOTE_CALL, hook->code);
	return note != NULL && note->is_use;
}

void judge_value_read(const struct hook *hook)
{
	if (is_poison(hook->address, hook->size) && is_use(hook))
		blame_unset(hook);
}

/* The program calls the rest through hooks.S. These are for the locals that have no hooks. */

void check_private_use(uint32 size, uint32 address)
{
	struct hook use = { HOOK_READ, size, address, hooked->return_address };

	if (address >= (uint32)proctab[currpid].prstkbase && address > (uint32)hooked &&
	    address - hook_frame_pointer < MOST_POISONED)
		blame_missing_argument(&use);
	if (is_variable(&use))
		judge_value_read(&use);
}

void check_private_write(uint32 size, uint32 address)
{
	if (is_own_stack(address))
		set_shade(address, size, USABLE);
}

/* A function that should return a value is about to return without one. */
void check_no_result(void)
{
	struct call_frame caller = frame_at_hook();
	uint32 return_address = ((const uint32 *)hook_frame_pointer)[1];

	if (note_at(NOTE_CALL, return_address) != NULL)
		blame_missing_result(frame_address(&caller), return_address);
}
