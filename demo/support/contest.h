/* Processes that compete for a critical section, under watch. */
#pragma once

#include <demo.h>

#define MAX_CONTESTANTS 8

struct protocol {
	void (*enter)(int32 me);
	void (*leave)(int32 me);
};

/* A protocol adds one for each time round its waiting loop. */
extern volatile uint32 spins;

/* Runs them and reports. Process 0 enters rounds times; the others retire after fewer. */
void contest(struct protocol protocol, int32 processes, int32 rounds, void (*inside)(void));
