/* Aging. README.md says what it must do, and which other files you may change. */
#include <aging.h>
#include <xinu.h>

syscall effective_priority(pid32 pid)
{
	panic("effective_priority in system/aging.c is not written yet");
}
