/* States. A state is a number, and equal states have equal numbers. */
#pragma once

#include <check/options.h>

#define PIECE_SIZE 64
#define MAX_PIECES 65536

void store_init(void);
void *allocate(uint32 size); /* for good, and outside every state */

extern uint32 arena_start;

static inline bool is_checker_memory(uint32 address)
{
	return address >= arena_start;
}

/* Memory is followed in pieces, each from the first time that it is used. */
uint32 piece_of(uint32 address);

/* Call before writing. A stack is written unannounced, so its pieces count as zero until then. */
void will_write(const volatile void *start, uint32 size);
void has_written_stack(uint32 start, uint32 end);

uint32 save_state(void);
void restore_state(uint32 state);

/* Gives any sequence of words a number, exactly as for states. */
void begin_numbering(void);
void add_to_numbering(uint32 word);
uint32 end_numbering(void);

/* Adds the program's global variables, as they were last saved. Huge ones are left out. */
void add_globals_to_numbering(void);
bool is_numbered_global(uint32 address);

/* Room for a word of the caller's about each state. It starts as garbage. */
uint32 *note_for_state(uint32 state);

extern bool store_is_full;
extern bool writes_anywhere;	    /* to be set once the program has run an asm statement */
extern bool program_memory_changed; /* set by save_state */
