/* Pipes. Each end is a device, for read, write, getc, putc and close.
 *
 * read blocks until there is something, and gives EOF once the writing end is closed and the pipe
 * is empty. write blocks until there is room, and gives SYSERR once the reading end is closed; up
 * to PIPE_SIZE bytes go in as one piece. The wrong end, or a closed one, gives SYSERR.
 */
#pragma once

#include <kernel.h>

#define PIPE_SIZE 512

/* Returns SYSERR if all NPIPES are in use. A closed pipe is still in use while a process has one of
 * its ends in prdesc, or is inside a read or write of it. */
syscall pipe_create(did32 *reading_end, did32 *writing_end);

/* Whether the process is blocked on the pipe that has that end. */
bool8 pipe_blocks(did32 end, pid32 pid);

/* Arranges for that end to be closed when the process ends, even if it is killed. */
syscall pipe_close_at_exit(did32 end, pid32 pid);
