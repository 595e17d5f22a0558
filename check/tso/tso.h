/* The x86-TSO memory model: which writes wait in a store buffer, and what drains it.
 * None of these has an effect on the program unless options.has_buffers is set. */
#pragma once

#include <check/stepping/positions.h>
#include <check/stepping/schedule.h>
#include <check/tso/buffers.h>

#define BUFFER_LIMIT 32 /* writes */

/* Called just before the process runs, and when its step has been wound up. */
void begin_buffered_step(pid32 pid);
void end_buffered_step(pid32 pid);

/* Whether what the hook announces would let waiting writes of the current process reach memory. */
bool would_drain_buffer(const struct hook *hook);

/* Called when what the hook announces is about to happen. */
void pass_through_buffer(const struct hook *hook);

void drain_buffer(pid32 pid);

/* Appends a flush for each buffer that holds a write. Returns the new count. */
int32 add_flush_moves(move moves[], int32 count);

/* Lets the process's oldest write reach memory, and adds that to step.schedule. */
void make_flush(pid32 pid);

/* Call before the search moves a process. */
void make_room_in_buffer(pid32 pid);

/* Whether the search without buffers has met a write that another process could see late. */
bool buffers_could_matter(void);

/* Why the search may have left out something that the processor can do, or NULL. */
const char *gap_in_memory_model(void);
