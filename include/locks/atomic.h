/* Atomic instructions. Each also orders the memory accesses around it. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Stores 1, and returns what was there: xchg. */
int32 test_and_set(volatile int32 *word);

/* Stores value, and returns what was there: xchg. */
int32 atomic_swap(volatile int32 *word, int32 value);

/* Stores value if the word holds expected. Returns what was there: lock cmpxchg. */
int32 compare_and_exchange(volatile int32 *word, int32 expected, int32 value);

typedef struct {
	volatile int32 value;
} atomic_t;

int32 atomic_get(const atomic_t *number);
void atomic_set(atomic_t *number, int32 value);

/* Returns the former value: lock xadd. */
int32 atomic_add(atomic_t *number, int32 amount);

/* Neither the compiler nor the processor moves a load or a store across this call. */
void memory_barrier(void);

/* For the body of a loop that waits for another processor. */
#define spin_hint() __asm__ volatile("pause")

/* A barrier for the compiler alone. */
#define compiler_barrier() __asm__ volatile("" : : : "memory")
