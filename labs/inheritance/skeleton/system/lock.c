/* Locks with priority inheritance. README.md says what they must do. */
#include <core/steps.h>
#include <lock.h>
#include <xinu.h>

void change_priority(pid32 pid, pri16 priority); /* in priority.c */

void locks_init(void)
{
	/* Set up your tables here. */
}

lid32 lock_create(void)
{
	panic("lock_create in system/lock.c is not written yet");
}

syscall lock_acquire(lid32 lock)
{
	panic("lock_acquire in system/lock.c is not written yet");
}

syscall lock_release(lid32 lock)
{
	panic("lock_release in system/lock.c is not written yet");
}
