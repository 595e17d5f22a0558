/* Where each process is, and what the latest step did. */
#pragma once

#include <check/states/store.h>
#include <check/stepping/hooks.h>
#include <core/scheduler.h>
#include <mutex.h>

enum phase {
	IN_REMAINDER,
	REQUESTING,
	WAITING, /* and has found that it must wait */
	INSIDE
};

/* Where each process is. Unlike the rest of the checker's data, this is part of the state. */
extern struct positions {
	struct listener listener;
	bool is_concurrent; /* a second process has been woken */
	bool has_killed;    /* one process has killed another */
	bool has_exited;    /* a POSIX program has ended, with all its threads */
	pid32 sole_runner;  /* it has deferred rescheduling, or is at a choice; or else NULLPROC */
	pid32 highest_pid;
	sid32 highest_sem;
	struct position {
		byte is_at_hook;   /* at a hook; if not, it is inside a kernel call */
		byte only_returns; /* that call has nothing left to do that others could see */
		byte is_leaving;   /* stopped at its own exit */
		byte is_at_kill;   /* of another process */
		byte phase;
		byte exists;
		byte is_at_wait; /* stopped before a call of wait, on awaited */
		byte family;	 /* see reductions/symmetry.h, also for stack_number */
		uint16 awaited;
		const mutex_t *wanted;			  /* stopped before locking it */
		const struct call_arguments *thread_call; /* stopped before it; see threads.h */
		uint32 stack_number;
		const struct hook *hook;
		uint32 copy_target, copy_size; /* see take_step */
	} of[NPROC];
} __attribute__((aligned(PIECE_SIZE))) positions;

/* What hooks.S leaves on the stack of a process that is at a hook. */
struct hook {
	uint32 kind : 4, size : 28;
	uint32 address, code;
	uint32 return_address;
};

const struct hook *pending_hook(pid32 pid);

#define MAX_FOOTPRINT 64
#define UNTIL_IT_STOPS 0xffffffff

/* A shared word that a step has used, with a bit for each of its bytes. */
struct shared_access {
	uint32 word;
	byte used, written;
};

enum step_style {
	SEARCH_STEP,  /* as long as what has been learned allows */
	SETTLE_STEP,  /* only what no other process can see */
	EAGER_STEP,   /* that, and calls that commute with all that others could do */
	RANDOM_STEP,  /* up to any access to shared memory */
	COUNTED_STEP, /* past a given number of hooks */
};

#define LONGEST_CHAIN 4

/* The waits with which a step begins; see reductions/chains.h. */
struct chain {
	uint16 semaphores[LONGEST_CHAIN];
	const void *mutex; /* that it begins by locking, in place of any waits */
	bool is_shared;	   /* others may hold that lock at the same time */
	byte length;
	byte took_only_unit; /* a bit for each of them */
	bool is_broken;	     /* the last one would block, so the step does not count */
};

extern struct step {
	pid32 mover;
	struct schedule *schedule; /* that the move is being added to, or NULL */
	uint32 moved;		   /* a bit for each process that has run, by its pid modulo 32 */
	struct chain chain;
	bool gave_way;	   /* without the reductions, the processor would have changed hands */
	bool is_opaque;	   /* it did more than pass semaphores and use what footprint lists */
	uint32 semaphores; /* a bit for each that it used, by its number modulo 32 */
	bool killed, killed_waiter, slept;
	bool woke_spuriously, used_thread_object;
	bool looked;	    /* at a variable outside its stack, or made a call other than a sleep */
	bool read_variable; /* of the program's, outside its stack, whether shared or not */
	uint32 hooks_passed;
	bool stopped_at_hook, entered, printed, synchronized, read_shared, changed_variable;
	enum verdict failure;
	bool raced, broke_exclusion, made_call, was_long;
	pid32 racer; /* the other process, if it raced or entered second */
	struct shared_access footprint[MAX_FOOTPRINT];
	int32 footprint_size;
} step;

/* False while the checker itself runs. */
extern bool hooks_are_on;

/* Whether the clock could pass the processor on from this ready process before it does anything. */
static inline bool can_be_passed(pid32 pid)
{
	return positions.of[pid].is_at_hook || positions.of[pid].only_returns;
}
