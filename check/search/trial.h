/* Trials: single runs, move by move and without the reductions, near a schedule that fails. */
#pragma once

#include <check/stepping/moves.h>

#define MOST_TRIAL_MOVES 30000
#define SPIN_MEMORY 16

struct trial_move {
	move choice, mover;
	bool ends_turn;	   /* the process could not simply have gone on afterwards */
	bool is_preempted; /* it could have, but the next move is another's */
	bool ends_sleep, is_early;
	bool changes_variable;
	uint32 hooks_before;	   /* see hooks_passed_by */
	uint32 place, fingerprint; /* where it stopped; the same with its local variables */
};

/* A copy of this, with the machine's state, is enough to take a trial up again. */
extern struct trial {
	struct trial_move *moves;
	int32 length, preemptions, early_wakes, turns;
	int32 work;   /* in moves; a long one counts as several */
	pid32 runner; /* it can go on without a preemption; or else EMPTY */
	struct schedule *schedule;

	/* Work takes no time here, so the clock advances only when no process has any to do. */
	uint32 time;
	uint32 changes; /* that could end a spin */
	struct pace {
		uint32 wake_time;
		int32 latest_move;
		bool is_held; /* it has been preempted, and should let the others go first */
		bool is_spinning;
		uint32 changes_seen, seen_count, seen[SPIN_MEMORY];
	} of[NPROC];
} trial;

/* Trials stop after that much work, counted in moves, or that many milliseconds past the budget. */
void open_trials(uint32 first_state, uint32 most_work, uint32 overtime);
void close_trials(void);
bool trials_must_stop(void);

/* Goes back to the first state. The moves are added to the schedule, unless that is NULL. */
void begin_trial(struct schedule *schedule);
void make_trial_move(move choice);

/* False once a move has failed, or if there is no room or time for another. */
bool trial_can_go_on(void);

/* Makes a trial that does what the schedule does, and learns what that shares. Calls at_loop, if
 * that is not NULL, where the schedule's loop starts. Returns false if it could not follow. */
bool retrace(const struct schedule *schedule, struct schedule *copy, void (*at_loop)(void));

bool is_among(move choice, const move moves[], int32 count);
bool is_spinning_in_trial(pid32 pid);
bool ends_a_sleep(move choice);

/* Whether it ends a sleep while another process has work to do, or ahead of a shorter sleep. */
bool is_early_wake(move choice);

/* The move of an uneventful run, in which nobody is preempted and every sleep lasts its time. If
 * random_state is not NULL, it decides among moves that are equally so. */
move natural_move(const move moves[], int32 count, uint32 *random_state);
