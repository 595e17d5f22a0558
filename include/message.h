/* One-word messages. A process holds at most one. */
#pragma once

#include <kernel.h>

/* Never blocks. Returns SYSERR if pid holds a message already. */
syscall send(pid32 pid, umsg32 message);

/* Blocks until the caller has a message. */
umsg32 receive(void);

/* Returns the caller's message, or OK if it has none. */
umsg32 recvclr(void);

/* Like receive(), but returns TIMEOUT after that many milliseconds. */
umsg32 recvtime(int32 milliseconds);
