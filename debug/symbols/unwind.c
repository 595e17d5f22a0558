/* Finds the caller of a frame. For each instruction, .debug_frame says where the function's frame
 * begins and where each register is saved (DWARF 4, section 6.4). So a backtrace is right even in
 * the middle of a function's prologue. */
#include <boot.h>
#include <debug/backtrace.h>
#include <debug/dwarf.h>
#include <inspect.h>

#define COMMON_ENTRY 0xffffffff
#define SAME 0	    /* the caller's value is still in the register */
#define UNDEFINED 1 /* any other rule is an offset from the frame */

enum opcode {
	NOP = 0x00,
	ADVANCE_1 = 0x02,
	ADVANCE_2 = 0x03,
	ADVANCE_4 = 0x04,
	SET_UNDEFINED = 0x07,
	SET_SAME = 0x08,
	REMEMBER = 0x0a,
	RECALL = 0x0b,
	DEFINE_FRAME = 0x0c,
	DEFINE_REGISTER = 0x0d,
	DEFINE_OFFSET = 0x0e,
	DEFINE_BY_EXPRESSION = 0x0f,
	SAVED_BY_EXPRESSION = 0x10,
	ARGUMENTS_SIZE = 0x2e,
	ADVANCE = 0x40, /* these three have an operand in their low six bits */
	SAVED_AT = 0x80,
	RESTORED = 0xc0,
};

struct rules {
	uint32 base_register, base_offset;
	int32 saved[REGISTER_COUNT];

	/* A function that realigns its stack keeps things at offsets from ebp instead. */
	bool base_is_in_memory;
	bool saved_near_ebp[REGISTER_COUNT];
};

struct interpreter {
	uint32 address, target;
	int32 data_scale;
	struct rules now, remembered;
};

static void set_rule(struct interpreter *state, uint32 number, int32 rule)
{
	if (number < REGISTER_COUNT) {
		state->now.saved[number] = rule;
		state->now.saved_near_ebp[number] = false;
	}
}

/* The only expressions that the compiler writes here begin with "ebp plus an offset". */
static int32 offset_from_ebp(const byte **cursor)
{
	uint32 length = dwarf_unsigned(cursor);
	const byte *operand = *cursor + 1;

	*cursor += length;
	return dwarf_signed(&operand);
}

/* False for an opcode that the compiler does not use for this kernel's frames. */
static bool interpret(struct interpreter *state, const byte *cursor, const byte *end)
{
	while (cursor < end && state->address <= state->target) {
		byte opcode = *cursor++, operand = opcode & 0x3f;

		switch (opcode >= ADVANCE ? opcode - operand : opcode) {
		case NOP:
			break;
		case ADVANCE:
			state->address += operand;
			break;
		case ADVANCE_1:
		case ADVANCE_2:
		case ADVANCE_4:
			state->address += dwarf_fixed(&cursor, 1 << (opcode - ADVANCE_1));
			break;
		case SAVED_AT:
			set_rule(state, operand,
				 (int32)dwarf_unsigned(&cursor) * state->data_scale);
			break;
		case RESTORED:
			set_rule(state, operand, SAME);
			break;
		case SET_SAME:
		case SET_UNDEFINED:
			set_rule(state, dwarf_unsigned(&cursor),
				 opcode == SET_SAME ? SAME : UNDEFINED);
			break;
		case REMEMBER:
			state->remembered = state->now;
			break;
		case RECALL:
			state->now = state->remembered;
			break;
		case DEFINE_BY_EXPRESSION:
			state->now.base_register = REGISTER_EBP;
			state->now.base_offset = offset_from_ebp(&cursor);
			state->now.base_is_in_memory = true;
			break;
		case SAVED_BY_EXPRESSION:
			operand = dwarf_unsigned(&cursor) % REGISTER_COUNT;
			state->now.saved[operand] = offset_from_ebp(&cursor);
			state->now.saved_near_ebp[operand] = true;
			break;
		case DEFINE_FRAME:
			state->now.base_is_in_memory = false;
			state->now.base_register = dwarf_unsigned(&cursor);
			state->now.base_offset = dwarf_unsigned(&cursor);
			break;
		case DEFINE_REGISTER:
			state->now.base_register = dwarf_unsigned(&cursor);
			break;
		case DEFINE_OFFSET:
			state->now.base_offset = dwarf_unsigned(&cursor);
			break;
		case ARGUMENTS_SIZE:
			dwarf_unsigned(&cursor);
			break;
		default:
			return false;
		}
	}
	return true;
}

/* Applies the entry that several functions share. Notes whether they are entered by a trap. */
static bool interpret_common(struct interpreter *state, const byte *cursor, bool *is_trap)
{
	const byte *end = dwarf_unit_end(&cursor);
	byte version = cursor[4];

	cursor += 5;
	*is_trap = strchr(dwarf_string(&cursor), 'S') != NULL;
	cursor += version == 4 ? 2 : 0;
	dwarf_unsigned(&cursor); /* the scale of code addresses: 1 */
	state->data_scale = dwarf_signed(&cursor);
	cursor++; /* the register that holds the return address: eip */
	return interpret(state, cursor, end);
}

static bool find_rules(uint32 address, struct rules *rules, bool *is_trap)
{
	static struct section frames;
	const uint32 *entry;

	if (frames.start == NULL)
		frames = image_section(".debug_frame");
	/* An entry's words: its length, its common entry, its first address, its size. */
	for (entry = (const uint32 *)frames.start; (const byte *)entry < frames.end;
	     entry += 1 + entry[0] / 4) {
		if (entry[1] != COMMON_ENTRY && address - entry[2] < entry[3]) {
			struct interpreter state = { .address = entry[2], .target = address };
			bool known = interpret_common(&state, frames.start + entry[1], is_trap) &&
				     interpret(&state, (const byte *)(entry + 4),
					       (const byte *)(entry + 1) + entry[0]);

			*rules = state.now;
			return known && rules->base_register < REGISTER_COUNT;
		}
	}
	return false;
}

uint32 frame_address(const struct call_frame *frame)
{
	return frame->registers[REGISTER_EIP] - !frame->interrupted;
}

static bool load(uint32 address, uint32 *value)
{
	if (!is_readable((void *)address) || !is_readable((char *)address + 3))
		return false;
	*value = *(const uint32 *)address;
	return true;
}

bool unwind(struct call_frame *frame)
{
	uint32 ebp = frame->registers[REGISTER_EBP];
	struct rules rules;
	bool is_trap = false;
	uint32 base;

	if (!find_rules(frame_address(frame), &rules, &is_trap)) {
		if (!frame->interrupted)
			return false;
		/* Most likely a call through a bad pointer, which has pushed its return address. */
		rules = (struct rules){ REGISTER_ESP, 4, { [REGISTER_EIP] = -4 } };
	}
	base = frame->registers[rules.base_register] + rules.base_offset;
	if (rules.base_is_in_memory && !load(base, &base))
		return false;
	if (rules.saved[REGISTER_EIP] == UNDEFINED || base <= frame->registers[REGISTER_ESP])
		return false;
	for (int32 i = 0; i < REGISTER_COUNT; i++) {
		bool near_ebp = rules.saved_near_ebp[i];

		if ((near_ebp || (rules.saved[i] != SAME && rules.saved[i] != UNDEFINED)) &&
		    !load((near_ebp ? ebp : base) + rules.saved[i], &frame->registers[i]))
			return false;
	}
	frame->registers[REGISTER_ESP] = base;
	frame->interrupted = is_trap;
	return frame->registers[REGISTER_EIP] - (uint32)image_start <
	       (uint32)(code_end - image_start);
}
