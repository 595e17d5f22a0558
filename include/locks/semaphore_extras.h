/* More ways to use the textbook's semaphores. Each returns SYSERR if sem is not in use. */
#pragma once

#include <kernel.h>

/* Takes a unit if there is one. Returns OK, or TIMEOUT. Handlers may call it. */
syscall semtrywait(sid32 sem);

/* Like wait, but gives up its place and returns TIMEOUT after that many milliseconds. */
syscall semtimedwait(sid32 sem, int32 milliseconds);

enum wake_policy {
	WAKE_FIFO,
	WAKE_PRIORITY, /* the highest at the time of the signal, the oldest among equals */
	WAKE_RANDOM
};

/* Which waiter a signal goes to, until sem is deleted. */
syscall sempolicy(sid32 sem, enum wake_policy policy);
