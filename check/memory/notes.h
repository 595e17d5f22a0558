/* What the turnstile command has noted about the program as it compiled it (tools/host/notes.py).
 */
#pragma once

#include <kernel.h>

enum note_kind {
	NOTE_CALL,     /* at the return address of a hook, or of a call whose result is used */
	NOTE_FUNCTION, /* at its start */
	NOTE_GLOBAL,
	NOTE_KINDS
};

struct note {
	enum note_kind kind;
	uint32 address, size;
	union {
		int32 is_use;	  /* of the value; a copy of a struct is none */
		int32 top_offset; /* from ebp; no pointer may reach the frame from there up */
		int32 gap;	  /* the bytes that follow the variable */
	};
	const char *name;
};

extern const struct note memory_notes_start[], memory_notes_end[];

void notes_init(void);

/* The call or the function that is at that address in the code, or NULL. */
const struct note *note_at(enum note_kind kind, uint32 code);
