/* What the checker knows about kernel calls. Of any other it assumes the worst. */
#pragma once

#include <kernel.h>

enum call_trait {
	ONLY_PRINTS = 1,  /* nothing that another process could see */
	ONLY_RETURNS = 2, /* once it has rescheduled, it does nothing that another could see */
	IS_WAIT = 4,
	IS_SIGNAL = 8,
	IS_MESSAGE = 16,
	READS_SEMAPHORE = 32,
	CREATES = 64, /* a process or a semaphore */
	IS_KILL = 128,
	ASKS_ABOUT_PROCESS = 256, /* its first argument */
	WAITS_FOR_EXIT = 512,
	READS_CLOCK = 1024,
	CANNOT_BE_FOLLOWED = 2048, /* it starts something that the checker does not run */
	IS_SLEEP = 4096,
	IS_RESUME = 8192,
	IS_SUSPEND = 16384,
	DELETES = 32768, /* or resets a semaphore */
	IS_LOCK = 65536, /* of a mutex, with no time limit */
	IS_UNLOCK = 131072,
	READS_TEXT = 262144,	 /* its arguments are a format and what goes with it */
	IS_THREAD_CALL = 524288, /* of the POSIX layer */
	IS_SPURIOUS = 1048576,	 /* it chooses whether a wait ends without a signal */
};

/* The traits of the function that has called disable() from that address. */
enum call_trait traits_of_call(uint32 code);
