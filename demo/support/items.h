/* Numbered items, sent through a buffer and checked as they come out. */
#pragma once

#include <demo.h>

#define PRODUCER_OF(item) ((item) % NPROC)
#define NUMBER_OF(item) ((item) / NPROC)

extern struct traffic {
	int32 producers, consumers;
	int32 items; /* from each producer */
} traffic;

enum manner {
	ONE_OF_EACH = 1 << 0,	/* one producer and one consumer, whatever traffic says */
	CONSUMERS_REST = 1 << 1 /* after their first item, so that the buffer fills */
};

/* Runs the producers and consumers, and gives the demo's result. manner is 0, or those flags. */
void pass_items(void (*put)(int32 item), int32 (*take)(void), uint32 manner);
