/* Schedules, and the tokens that stand for them. */
#pragma once

#include <check/options.h>

/* A pid to run, or the complement of a pid whose sleep is to end, or FIRST_CHOICE plus the result
 * that checker_choice is to give, or FIRST_FLUSH plus a pid whose oldest buffered write is to reach
 * memory. */
typedef int16 move;

#define FIRST_CHOICE 0x4000
#define FIRST_FLUSH 0x6000

static inline bool is_flush(move choice)
{
	return choice >= FIRST_FLUSH;
}

#define MAX_SEGMENTS 8000

struct schedule {
	struct segment {
		move choice;
		uint32 hooks; /* or, for a flush, writes */
	} segments[MAX_SEGMENTS];
	int32 length, loop_start; /* loop_start is -1 if it does not repeat */
	enum verdict verdict;
	bool has_buffers;
	bool is_stuck[NPROC];  /* for STUCK: those that wait for ever at its end */
	uint32 settled[NPROC]; /* hooks that it has passed unseen, plus one; see add_segment */
};

void clear_schedule(struct schedule *schedule);
void add_segment(struct schedule *schedule, move choice, uint32 hooks);
void show_settling(struct schedule *schedule, pid32 pid, pid32 before);

/* The next segment that is not a flush, or NULL. */
const struct segment *next_turn_after(const struct schedule *schedule,
				      const struct segment *segment);

const char *token_of(const struct schedule *schedule);

/* Returns what is wrong with it, or NULL. */
const char *read_token(const char *token, struct schedule *schedule);
