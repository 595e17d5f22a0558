/* Cycles of processes that wait for each other. */
#pragma once

#include <check/stepping/moves.h>

/* Among the blocked processes in that set of bits, finds those that wait for each other in a cycle,
 * or for a lock. Returns their bits. The present state is left as it was. */
uint32 find_circular_wait(uint32 blocked);

/* The place in the program from which a stopped process made the call that it is in. */
uint32 call_site_of(pid32 pid);

/* Differs between states in which those processes wait at different places. */
uint32 signature_of_waits(uint32 blocked, bool tells_pids_apart);

#define for_each_in(pid, bits) \
	for (pid32 pid = 1; pid < 32; pid++) \
		if ((bits) >> pid & 1)
