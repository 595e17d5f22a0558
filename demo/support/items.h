/* Numbered items, sent through a buffer and checked as they come out. */
#pragma once

#include <demo.h>

#define PRODUCER_OF(item) ((item) % NPROC)
#define NUMBER_OF(item) ((item) / NPROC)

extern struct traffic {
	int32 producers, consumers;
	int32 items; /* from each producer */
} traffic;

/* Runs the producers and consumers, or just one of each, and gives the demo's result. */
void pass_items(void (*put)(int32 item), int32 (*take)(void), bool one_of_each);
