/* The parts of the checker, from the bottom up. docs/check.md explains the method. */
#pragma once

#include "hooks.h"
#include <core/scheduler.h>
#include <debug/backtrace.h>
#include <stdbool.h>

enum verdict {
	NO_FAILURE,
	ASSERTION,
	FAULT,
	DEADLOCK,
	EXCLUSION, /* two processes in the critical section; reported as an assertion */
	LIVELOCK,
	STARVATION,
	RACE,
};

extern struct check_options {
	bool any_priority, unreduced, lists_output;
	bool keeps_calls_apart; /* slower, but the schedules read better */
	uint32 milliseconds, max_states;
} options;

/* Why the search, even if it ends, cannot say ok; NULL if it can. */
extern const char *doubt;

/* ---- store.c: states. A state is a number, and equal states have equal numbers. ---- */

#define PIECE_SIZE 64
#define MAX_PIECES 65536

void store_init(void);
void *allocate(uint32 size); /* for good, and outside every state */
bool is_checker_memory(uint32 address);

/* Memory is followed in pieces, each from the first time that it is used. */
uint32 piece_of(uint32 address);

/* Call before writing. A stack is written unannounced, so its pieces count as zero until then. */
void will_write(const volatile void *start, uint32 size);
void has_written_stack(uint32 start, uint32 end);

uint32 save_state(void);
void restore_state(uint32 state);

/* Room for a word of the caller's about each state. It starts as garbage. */
uint32 *note_for_state(uint32 state);

extern bool store_is_full;
extern bool writes_anywhere;	    /* to be set once the program has run an asm statement */
extern bool program_memory_changed; /* set by save_state */

/* ---- sharing.c: what has been learned about the program, which lets steps be longer. ---- */

enum sharing {
	PRIVATE, /* one process uses it, or none writes it */
	SHARED,	 /* but never seen to be used at the same time */
	CONTESTED
};

void sharing_init(void);
void forget_sharing(void);
enum sharing sharing_of(uint32 address, uint32 size);
void learn_access(uint32 address, uint32 size, bool writes, bool is_own_stack, bool is_masked);
void learn_contested(uint32 word);
void learn_semaphore_use(sid32 sem, enum event event, bool is_direct);

/* Whether a wait or a signal may be done at once, with no preemption tried before it. */
bool commutes(sid32 sem, enum event operation);

/* Whether a process's exit may be put off until nobody else can move. */
bool exits_are_unobserved(void);

enum habit {
	USES_MESSAGES = 1,
	PEEKS = 2,   /* at the kernel's tables or a semaphore's count */
	MEDDLES = 4, /* kills, suspends or reprioritizes another process */
	USES_MARKERS = 8,
	USES_ASSEMBLY = 16,
	WATCHES_EXITS =
		32, /* asks about another process, uses its stack late, or fills the table */
};

void learn_habit(enum habit habit);
bool has_habit(enum habit habit);

/* Lessons take effect only here, so that the steps of one search are repeatable. */
extern bool has_learned;
void apply_lessons(void);

/* ---- step.c: running one process until it can be preempted. ---- */

enum phase {
	IN_REMAINDER,
	REQUESTING,
	WAITING, /* and has found that it must wait */
	INSIDE
};

/* Where each process is. Unlike the rest of the checker's data, this is part of the state. */
extern struct positions {
	struct listener listener;
	bool has_company; /* a second process has been woken */
	pid32 highest_pid;
	sid32 highest_sem;
	struct position {
		byte is_parked;	   /* at a hook; if not, it is inside a kernel call */
		byte only_returns; /* that call has nothing left to do that others could see */
		byte is_leaving;   /* parked at its own exit */
		byte phase;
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
struct footmark {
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

extern struct step {
	uint32 hooks_passed;
	bool was_parked, entered, printed, synchronized, read_shared, changed_variable;
	enum verdict failure;
	bool raced, broke_exclusion, made_call, was_long;
	pid32 racer; /* the other process, if it raced or entered second */
	struct footmark footprint[MAX_FOOTPRINT];
	int32 footprint_size;
} step;

void steps_init(void);
void take_step(pid32 pid, enum step_style style, uint32 hooks);
void end_sleep(pid32 pid);

void start_program(pid32 (*create_main)(void));

/* Call before changing the ready list or the sleep list without the kernel's hooks. */
void will_rearrange_queues(void);

extern bool hooks_are_on;
void capture_output(char ch);

/* ---- moves.c: the choices in a state, and their canonical results. ---- */

/* A pid to run, or the complement of one whose sleep is to end. */
typedef int16 move;

int32 list_moves(move moves[2 * NPROC]);

/* Whether it is ready only in order to exit, which can wait. */
bool is_as_good_as_gone(pid32 pid);

/* Its effects are summed up in step. Appends to the schedule, unless that is NULL. */
struct schedule;
void make_move(move choice, enum step_style style, struct schedule *schedule);

/* The process that could go on without a preemption after that move, or EMPTY. */
pid32 still_running_after(move choice);

/* ---- schedule.c: schedules, and the tokens that stand for them. ---- */

#define MAX_SEGMENTS 8000

struct schedule {
	struct segment {
		move choice;
		uint32 hooks;
	} segments[MAX_SEGMENTS];
	int32 length, loop_start; /* loop_start is -1 if it does not repeat */
	enum verdict verdict;
	uint32 settled[NPROC]; /* hooks that it has passed unseen, plus one; see add_segment */
};

void clear_schedule(struct schedule *schedule);
void add_segment(struct schedule *schedule, move choice, uint32 hooks);
void show_settling(struct schedule *schedule, pid32 pid, pid32 before);
void print_token(const struct schedule *schedule);

/* Returns what is wrong with it, or NULL. */
const char *read_token(const char *token, struct schedule *schedule);

/* ---- search.c: every schedule, fewest preemptions first. ---- */

#define NONE 0xffffffff

struct node {
	uint32 state, first_edge, edge_count;
	uint32 arrival;			    /* the last edge of a cheapest path here */
	uint32 requesting, waiting, inside; /* a bit for each pid */
	uint32 optional;		    /* those that may stay in their remainders for ever */
	bool all_may_rest;
};

struct edge {
	uint32 from, to; /* to is NONE until the move has been made, and if it fails */
	uint32 parent;
	const struct footmark *footprint; /* ends with a word of 0 */
	uint16 preemptions;
	move choice, runner_after;
	bool is_made : 1, enters : 1, is_productive : 1, reads_shared : 1, synchronizes : 1;
};

extern struct graph {
	struct node *nodes;
	struct edge *edges;
	uint32 node_count, edge_count;
	uint32 schedules; /* followed to their end, or to a state that had been seen */
	int32 bound;	  /* all schedules with fewer preemptions have been covered */
	bool is_complete, is_full, has_news;
	uint32 first_edge_with[RACE + 1]; /* each kind of failure; NONE if there has been none */
} graph;

void search_init(uint32 first_state);
void restart_search(void);
void search_until(uint32 deadline);

/* Makes the moves that lead up to and include an edge, from the first state. */
void follow_path(uint32 edge, struct schedule *schedule);

/* ---- cycles.c: what can go on for ever. ---- */

struct lasso {
	enum verdict verdict; /* NO_FAILURE if there is none */
	uint32 start;	      /* a node */
	uint32 *edges;	      /* that lead from it back to it */
	int32 length;
};

#define UNBOUNDED 0xffffffff

uint32 requesters(void); /* a bit for each process that ever calls cs_request */
struct lasso find_spinning(void);
struct lasso find_lack_of_progress(void);
struct lasso find_starvation(void);

/* The most entries by others that one process can have to wait for. */
uint32 waiting_bound(void);

/* ---- random.c ---- */

/* Returns whether it found a failure, which is then in the schedule. */
bool search_at_random_until(uint32 deadline, uint32 first_state, struct schedule *schedule);
extern uint32 random_schedules;

/* ---- story.c: replaying a schedule, and telling what happened. ---- */

extern bool is_replaying;
void record_hook(const struct hook *hook, struct call_frame frame, bool is_variable);
void record_race(pid32 other, struct call_frame frame);
void record_output(char ch);

/* Drops the output of a step, having listed it if it is new and that was asked for. */
void flush_output(void);
void record_fault(const struct trap_frame *trap, struct call_frame frame);

/* The machine must be in the first state. Returns false if the schedule does not fit. */
bool tell_story(const struct schedule *schedule);

/* Returns after a debugger has had the chance to stop at the failure. */
void show_failure_to_debugger(void);

/* ---- check.c ---- */

uint32 milliseconds_used(void);
void give_up(void) __attribute__((noreturn));
extern bool race_is_known;
