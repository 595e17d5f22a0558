/* What a demo is made of. One demo runs at a time, so a demo may keep its state in globals. */
#pragma once

#include <event.h>
#include <pager.h>
#include <stdbool.h>
#include <xinu.h>

/* --name N on the command line. */
struct demo_option {
	const char *name;
	int32 *value;
	int32 initial, least, most;
	const char *summary;
	const char **text, *initial_text; /* in place of value, for one that is not a number */
};

/* run starts the workers, waits for them, and calls demo_result. Its priority is above theirs. */
struct demo_variant {
	const char *name, *summary;
	void (*run)(void);
};

struct demo {
	const char *name, *summary;
	const char *watch;		     /* a few lines on what to look for */
	const struct demo_variant *variants; /* one with no name, if there is no choice */
	const struct demo_option *options;
	bool is_parallel;    /* it needs two processors; any other is kept to one */
	bool needs_topology; /* several nodes, or several threads in a core */
};

#define DEMO(identifier, ...) \
	static const struct demo demo_##identifier __attribute__(( \
		used, aligned(4), section(".demos." #identifier))) = { __VA_ARGS__ }
#define VARIANTS(...) .variants = ((const struct demo_variant[]){ __VA_ARGS__, { 0 } })
#define OPTIONS(...) .options = ((const struct demo_option[]){ __VA_ARGS__, { 0 } })

/* The variant's outcome, in a few words. */
void demo_result(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define RESULT_SIZE 1600

/* Whether that is the variant that is running. */
bool demo_is(const char *variant);
const char *demo_variant_name(void);

/* Both end the demo with a message. The second is for when something that the demo needs has run
 * out. */
void demo_refuse(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));
void demo_require(bool available, const char *what);

/* The processes and semaphores that these create are removed when the variant ends, however it
 * ends. If a table is full, they end the demo with a message. In name, %d stands for the argument.
 */
pid32 demo_spawn(void (*worker)(int32), pri16 priority, const char *name, int32 argument);
sid32 demo_semaphore(int32 count, const char *name);

void demo_listen(struct listener *listener);

/* Arranges for undo(argument) to be called when the variant ends. */
void demo_at_end(void (*undo)(int32), int32 argument);

/* Waits until every worker has ended, without disturbing them. */
void demo_join(void);

enum demo_ending {
	DEMO_FINISHED,
	DEMO_STUCK,	/* every remaining worker is blocked for ever */
	DEMO_UNFINISHED /* the time ran out */
};

/* Waits for workers that may never end, for at most that long. */
enum demo_ending demo_watch(int32 milliseconds);

/* Uses the processor for about that long, or for a random time that averages that. */
void demo_work(int32 microseconds);
void demo_work_about(int32 microseconds);

/* Works for longer than a quantum, so that the clock preempts the caller here if it can. */
void demo_linger(void);

/* Converts a difference of getticks(). */
int32 demo_microseconds(uint64 ticks);

/* From 0 to limit - 1. The sequence is the same in every run with the same --seed. */
int32 demo_random(int32 limit);

/* For the runner. demo_begin returns false if another demo is running. */
bool demo_begin(void);
void demo_set_stage(void);
void demo_clear_stage(void);
