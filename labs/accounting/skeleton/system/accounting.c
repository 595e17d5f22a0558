/* CPU accounting. README.md says what these functions must do. Add any others that you need. */
#include <accounting.h>
#include <xinu.h>

void accounting_init(void)
{
	panic("accounting_init in system/accounting.c is not written yet");
}

syscall cputime(pid32 pid)
{
	panic("cputime in system/accounting.c is not written yet");
}

syscall readytime(pid32 pid)
{
	panic("readytime in system/accounting.c is not written yet");
}
