/* Words for the mistakes with memory: which variable or block it was, and the lines of its life. */
#include <check/memory/arenas.h>
#include <check/memory/blame.h>
#include <check/memory/notes.h>
#include <check/memory/roots.h>
#include <check/memory/shadow.h>
#include <check/stepping/current.h>
#include <debug/reports.h>
#include <debug/symbols.h>
#include <fault.h>
#include <stdio.h>
#include <string.h>

#define MOST_LIVES 4096
#define NEARBY 64 /* bytes from a block or an array, within which an access is taken as a miss */
#define PHRASE_SIZE 100

enum life_kind {
	BLOCK = 1,
	FRAME = 2,
	TAGGED_FRAME = 4 /* something still pointed into it when it returned */
};

/* The life of a block or of a frame. */
static struct life {
	enum life_kind kind;
	uint32 start, size;
	uint32 began_at, ended_at; /* in the code; a frame has only an end */
	uint32 arguments;	   /* of a frame */
} lives[MOST_LIVES];
static uint32 life_count;

/* Only a replay is read, and to look names up is slow. */
#define BLAME(what, ...) \
	do { \
		char detail[sizeof complaint.detail] = ""; \
		if (narrator != NULL) \
			snprintf(detail, sizeof detail, __VA_ARGS__); \
		fail_at_hook(FAULT, what, detail); \
	} while (0)

#define PLACE "%s:%d"
#define PLACE_OF(code) source_line_at(code).file, source_line_at(code).line

/* The latest of those kinds that had a byte within reach of that address. */
static struct life *life_at(uint32 address, uint32 reach, enum life_kind kinds)
{
	for (uint32 age = 1; age <= life_count && age <= MOST_LIVES; age++) {
		struct life *life = &lives[(life_count - age) % MOST_LIVES];

		if (address - life->start < life->size + reach && life->kind & kinds)
			return life;
	}
	return NULL;
}

void remember_block(uint32 start, uint32 size)
{
	if (narrator != NULL)
		lives[life_count++ % MOST_LIVES] =
			(struct life){ BLOCK, start, size, program_site(frame_at_hook()) };
}

void remember_free(uint32 start)
{
	struct life *life = narrator != NULL ? life_at(start, 0, BLOCK) : NULL;

	if (life != NULL)
		life->ended_at = program_site(frame_at_hook());
}

void remember_frame(uint32 start, uint32 size)
{
	if (narrator != NULL)
		lives[life_count++ % MOST_LIVES] =
			(struct life){ FRAME,
				       start,
				       size,
				       0,
				       hooked->return_address - 1,
				       hook_frame_pointer + 2 * sizeof(uint32) };
}

void remember_tag(void)
{
	if (narrator != NULL)
		lives[(life_count - 1) % MOST_LIVES].kind = TAGGED_FRAME;
}

struct holding_frame frame_holding(uint32 address)
{
	pid32 owner = stack_owner(address);
	struct holding_frame holder = { 0 };
	struct call_frame frame;

	if (owner == EMPTY)
		return holder;
	frame = owner == currpid ? frame_at_hook() : frame_of_process(owner);
	while (address >= frame.registers[REGISTER_ESP]) {
		holder.code = frame_address(&frame);
		if (!unwind(&frame))
			break;
		holder.arguments = frame.registers[REGISTER_ESP];
	}
	return holder;
}

static bool name_variable(uint32 address, uint32 size, struct variable *variable)
{
	struct holding_frame holder = frame_holding(address);

	return local_variable_at(holder.code, holder.arguments, address, size, variable);
}

/* How the program wrote what the hook announces, such as job->size. */
static const char *expression_of(const struct hook *hook)
{
	const struct note *note = note_at(NOTE_CALL, hook->code);

	return note != NULL && note->name[0] != '\0' ? note->name : NULL;
}

static const char *deed_of(const struct hook *hook)
{
	static char deed[PHRASE_SIZE];

	snprintf(deed, sizeof deed, "%s %s", writes(hook) ? "wrote to" : "read",
		 expression_of(hook) ?: "memory");
	return deed;
}

static const char *describe_block(const struct life *life)
{
	static char phrase[PHRASE_SIZE];

	snprintf(phrase, sizeof phrase, "the block of %u bytes that was allocated at " PLACE,
		 life->size, PLACE_OF(life->began_at));
	return phrase;
}

void blame_unset(const struct hook *hook)
{
	const struct life *life = life_at(hook->address, 0, BLOCK);
	struct variable variable;

	/* A long long is read in halves, which the name need not mention. */
	if (narrator != NULL && name_variable(hook->address, hook->size, &variable))
		BLAME("unset variable", "used %.*s, which was never set",
		      (int)strcspn(variable.name, " "), variable.name);
	if (life != NULL && stack_owner(hook->address) == EMPTY)
		BLAME("unset variable", "used %s, which was never set.\nIt is in %s.",
		      expression_of(hook) ?: "a value", describe_block(life));
	BLAME("unset variable", "used %s, which was never set", expression_of(hook) ?: "a value");
}

void blame_missing_argument(const struct hook *hook)
{
	BLAME("unset variable",
	      "used the parameter %s, which was never set.\nGive create a value for it, and count "
	      "it.",
	      expression_of(hook) ?: "of its function");
}

void blame_missing_result(uint32 code, uint32 return_address)
{
	BLAME("missing return",
	      "reached the end of %s without a return, and " PLACE " uses the result",
	      function_at(code), PLACE_OF(return_address - 1));
}

static const struct note *global_before(uint32 address)
{
	for (const struct note *note = memory_notes_start; note < memory_notes_end; note++) {
		if (note->kind == NOTE_GLOBAL &&
		    address - (note->address + note->size) < (uint32)note->gap)
			return note;
	}
	return NULL;
}

void blame_forbidden(const struct hook *hook, uint32 address)
{
	const struct note *global = global_before(address);
	const struct life *life = life_at(address, 0, BLOCK);

	if (global != NULL)
		BLAME("out of bounds", "%s, past the end of %s, which has %u bytes", deed_of(hook),
		      global->name, global->size);
	if (life != NULL && life->ended_at != 0)
		BLAME("use after free", "%s, which was freed at " PLACE ".\nIt was in %s.",
		      deed_of(hook), PLACE_OF(life->ended_at), describe_block(life));
	if ((life = life_at(address + sizeof(uint64), 0, BLOCK)) != NULL && address < life->start)
		BLAME("out of bounds", "%s, before the start of\n%s", deed_of(hook),
		      describe_block(life));
	if ((life = life_at(is_in_arena(address) ? slot_of(address) : address, NEARBY, BLOCK)) !=
	    NULL)
		BLAME("out of bounds", "%s, past the end of\n%s", deed_of(hook),
		      describe_block(life));
	BLAME("out of bounds", "%s, at %#x, which is in no block that is allocated", deed_of(hook),
	      address);
}

void blame_free(uint32 block)
{
	const struct life *life = life_at(block, 0, BLOCK);

	if (life != NULL && life->ended_at != 0)
		BLAME("double free",
		      "gave back a block that was already freed at " PLACE ".\nIt was %s.",
		      PLACE_OF(life->ended_at), describe_block(life));
	if (life != NULL)
		BLAME("bad free", "gave back memory that does not match\n%s", describe_block(life));
	BLAME("bad free", "gave back %#x, which is not a block that was handed out", block);
}

/* The frame may have had several blocks of code, so the name is sought at its end only. */
static const char *name_in_old_frame(const struct life *life, uint32 address, uint32 size)
{
	static struct variable variable;

	return local_variable_at(life->ended_at, life->arguments, address, size, &variable)
		       ? variable.name
		       : "a local variable";
}

void blame_finished_process(const struct hook *hook)
{
	const struct life *life = life_at(hook->address, 0, FRAME | TAGGED_FRAME);

	if (life != NULL)
		BLAME("dangling pointer",
		      "used a local variable of a process that has finished:\n%s of %s, which "
		      "returned at " PLACE,
		      name_in_old_frame(life, hook->address, hook->size),
		      function_at(life->ended_at), PLACE_OF(life->ended_at));
	BLAME("dangling pointer", "used a local variable of a process that has finished");
}

void blame_returned_frame(const struct hook *hook, uint32 address)
{
	const struct life *life =
		life_at(address, 0, address != hook->address ? TAGGED_FRAME : FRAME | TAGGED_FRAME);

	if (life != NULL)
		BLAME("dangling pointer",
		      "%s, which is %s of %s.\nThat call returned at " PLACE ".", deed_of(hook),
		      name_in_old_frame(life, address, hook->size), function_at(life->ended_at),
		      PLACE_OF(life->ended_at));
	BLAME("dangling pointer", "%s, which is on a stack but in no call's variables",
	      deed_of(hook));
}

void blame_stack_access(const struct hook *hook)
{
	struct variable variable;

	for (uint32 back = 0; narrator != NULL && back < NEARBY; back++) {
		if (name_variable(hook->address - back, 1, &variable) &&
		    strchr(variable.name, '[') != NULL)
			BLAME("out of bounds",
			      "%s, past the end of a local array,\nwhose last is %s", deed_of(hook),
			      variable.name);
	}
	blame_returned_frame(hook, hook->address);
}

const char *describe_race_in_call(const struct hook *hook, pid32 other)
{
	static char sentence[300];
	struct call_frame frame = frame_at_hook();
	uint32 site = program_site(frame), other_site = program_site(frame_of_process(other));
	uint32 call = hook->code;
	char labels[2][PROCESS_LABEL_SIZE];
	struct variable variable;

	while (unwind(&frame) && frame_address(&frame) < (uint32)program_code_start)
		call = frame_address(&frame);
	snprintf(sentence, sizeof sentence,
		 "race on %s: \"%s\" %s it inside %s at " PLACE ",\nand \"%s\" %s it at " PLACE
		 ", with nothing to put the two in order.",
		 variable_at(hook->address, hook->size, &variable) ||
				 name_variable(hook->address, hook->size, &variable)
			 ? variable.name
			 : "a block of the heap",
		 process_label(currpid, labels[0]), writes(hook) ? "writes" : "reads",
		 function_at(call), PLACE_OF(site), process_label(other, labels[1]),
		 writes(pending_hook(other)) ? "writes" : "reads", PLACE_OF(other_site));
	return sentence;
}

/* The program calls the rest through hooks.S. */

void check_returned_local(uint32 unused, const char *name)
{
	BLAME("dangling pointer",
	      "returned the address of %s, a local variable that ends with the call", name);
}

/* What GCC's -fsanitize=bounds passes. The turnstile command puts the array's name in it. */
struct checked_index {
	const char *name; /* NULL if the array may be longer than its type says */
	uint32 line, column;
	const struct {
		uint16 kind, is_signed : 1, log_of_bits : 15;
		char name[];
	} * array, *index;
};

void check_bad_index(const struct checked_index *site, uint32 index)
{
	/* An index of 64 bits comes by its address. */
	int32 value = site->index->log_of_bits > 5 ? *(const int32 *)index : (int32)index;

	if (site->name != NULL)
		BLAME("out of bounds", "used the index %d in the array %s, whose type is %s", value,
		      site->name, site->array->name);
}
