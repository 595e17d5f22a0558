/* Each process has a heap of its own, so that what it gets does not depend on the others. */
#pragma once

#include <check/memory/roots.h>
#include <stdbool.h>

#define ARENAS 32 /* processes beyond that many share the null process's */
#define SHELVES 6
#define SHELF_SIZE (64 << 10)
#define ARENA_SIZE (SHELVES * SHELF_SIZE)

extern uint32 arenas_start, arenas_size;

void arenas_init(void);

static inline bool is_in_arena(uint32 address)
{
	return address - arenas_start < arenas_size;
}

static inline uint32 arena_of(pid32 pid)
{
	return arenas_start + pid * ARENA_SIZE;
}

static inline bool is_in_arena_of(pid32 pid, uint32 address)
{
	return address - arena_of(pid) < ARENA_SIZE && is_in_arena(address);
}

/* Visits each part of it that may hold a block. */
void visit_arena_of(pid32 pid, range_visitor *visit);

/* Room for that many bytes and a gap, or 0. The running process's stack counts from own_start. */
uint32 find_free_slot(uint32 size, uint32 own_start);

/* The start of the slot that has that address. */
uint32 slot_of(uint32 address);

bool is_pointed_to(uint32 start, uint32 size, uint32 own_start);
