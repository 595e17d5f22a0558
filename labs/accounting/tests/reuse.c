/* A process runs, waits and ends. main then creates processes until one gets the same pid. */
#include "calls.h"

static void reuse_the_pid_of(pid32 former)
{
	pid32 pid;

	while ((pid = create(compute_for, 4096, 10, "later", 1, 0)) != former)
		kill(pid);
	compute_for(2); /* it is suspended, so this adds nothing */
	assert(trap(CALL_CPU_TIME, pid) == 0);
	assert(trap(CALL_READY_TIME, pid) == 0);
	kill(pid);
}

static pid32 use_some_time(uint32 milliseconds)
{
	pid32 pid = create(compute_for, 4096, 10, "former", 1, milliseconds);

	resume(pid);
	compute_for(3);
	sleepms(3);
	assert(trap(CALL_CPU_TIME, pid) > 0);
	assert(trap(CALL_READY_TIME, pid) > 0);
	return pid;
}

process main(void)
{
	pid32 pid = use_some_time(1000);

	kill(pid);
	reuse_the_pid_of(pid);

	pid = use_some_time(8);
	while (!isbadpid(pid))
		sleepms(1);
	reuse_the_pid_of(pid);
	return OK;
}
