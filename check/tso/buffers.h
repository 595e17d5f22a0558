/* The store buffers: for each process, its writes that have not reached memory, oldest first. */
#pragma once

#include <check/options.h>

#define WIDEST_WRITE 8

struct buffered_write {
	uint32 address;
	uint16 pid, size;
	byte bytes[WIDEST_WRITE];
	uint32 count; /* of the writes that a token counts for it; see tso.c */
	uint32 label; /* the story's */
};

/* The process's writes stand side by side. Returns the oldest, and how many there are. */
struct buffered_write *buffer_of(pid32 pid, int32 *length);
int32 buffer_length(pid32 pid);

/* While a process runs, memory holds what it would read: its buffer is laid over the rest. */
void lay_buffer_over_memory(pid32 pid);
void lift_buffer_off_memory(pid32 pid);

/* Call just before the running process writes there. Returns NULL if there is no room. */
struct buffered_write *add_to_buffer(pid32 pid, uint32 address, uint32 size);

/* Lets that many of the oldest writes reach memory. */
void flush_buffer(pid32 pid, int32 count);

/* How a story hears of the buffers. At other times it is NULL. */
extern const struct buffer_observer {
	void (*before_flush)(const struct buffered_write *write);
	void (*before_lifting)(void);
} * buffer_observer;
