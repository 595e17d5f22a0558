/* The choices in a state, and their results. */
#pragma once

#include <check/stepping/schedule.h>
#include <check/stepping/step.h>

int32 list_moves(move moves[2 * NPROC]);

/* The process that the move is about, in the present state. */
pid32 mover_of(move choice);

/* Whether it is ready only in order to exit, which can wait. */
bool only_has_to_exit(pid32 pid);

/* Its effects are summed up in step. Appends to the schedule, unless that is NULL. */
void make_move(move choice, enum step_style style, struct schedule *schedule);

/* In milliseconds, for the latest sleep that a move has begun. It is no part of the state. */
extern int32 length_of_sleep[NPROC];

/* The process that could go on without a preemption after that move, or EMPTY. */
pid32 still_running_after(move choice);

/* Follows one segment of a schedule, whatever the priorities. False if it does not fit. */
bool play_segment(const struct segment *segment);

/* Whether only another process can let it go on, and it has not said that it may wait for ever. */
bool is_blocked(pid32 pid);

/* Whether there is no move, and some process is blocked. */
bool is_deadlocked(void);

/* Has the processes that stand before a wait that would block make that call. */
void let_waiters_block(struct schedule *schedule);
