/* How a replay hears of what happens during a step. While searching there is no narrator. */
#pragma once

#include <check/stepping/positions.h>
#include <debug/backtrace.h>

struct narrator {
	void (*hook)(const struct hook *hook, struct call_frame frame);
	void (*race)(pid32 other, struct call_frame frame);
	void (*other_race)(const char *sentence, struct call_frame frame); /* see note_race */
	void (*fault)(const struct trap_frame *trap, struct call_frame frame);
	void (*spurious_wake)(void); /* the wait that the running thread begins will end so */
};

extern const struct narrator *narrator;
