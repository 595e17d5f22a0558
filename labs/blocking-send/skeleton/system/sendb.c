/* Blocking send. README.md says what it must do. */
#include <sendb.h>
#include <xinu.h>

void sendb_init(void)
{
	/* Set up your tables here. */
}

syscall sendb(pid32 pid, umsg32 message)
{
	panic("sendb in system/sendb.c is not written yet");
}
