/* The calls of processors.h, for the build with one processor. */
#include <process.h>
#include <processors.h>

#if !MULTIPROCESSOR
static enum placement placement;

int32 getcpu(void)
{
	return 0;
}

syscall setaffinity(pid32 pid, uint32 processors)
{
	return !isbadpid(pid) && !is_null_process(pid) && processors & 1 ? OK : SYSERR;
}

int32 cpu_of(pid32 pid)
{
	return isbadpid(pid) ? SYSERR : 0;
}

uint32 migrations_of(pid32 pid)
{
	return 0;
}

enum placement set_placement(enum placement wanted)
{
	enum placement former = placement;

	placement = wanted;
	return former;
}

enum placement get_placement(void)
{
	return placement;
}
#endif
