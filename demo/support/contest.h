/* Runs processes that compete for a critical section, and tests the three requirements. */
#pragma once

#include <demo.h>

#define MAX_CONTESTANTS 8

struct protocol {
	void (*enter)(int32 me);
	void (*leave)(int32 me);
};

/* A protocol adds one to this each time that its waiting loop repeats. */
extern volatile uint32 spins;

/* Runs the processes and reports. Process 0 enters the critical section `rounds` times, and the
 * others stop sooner. */
void contest(struct protocol protocol, int32 processes, int32 rounds, void (*inside)(void));
