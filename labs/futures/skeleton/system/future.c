/* Futures. README.md says what they must do. */
#include <future.h>
#include <xinu.h>

void futures_init(void)
{
	/* Set up your tables here. */
}

fid32 future_create(void)
{
	panic("future_create in system/future.c is not written yet");
}

syscall future_set(fid32 future, int32 value)
{
	panic("future_set in system/future.c is not written yet");
}

syscall future_get(fid32 future, int32 *value)
{
	panic("future_get in system/future.c is not written yet");
}

syscall future_delete(fid32 future)
{
	panic("future_delete in system/future.c is not written yet");
}

fid32 future_run(int32 (*function)(int32), int32 argument)
{
	panic("future_run in system/future.c is not written yet");
}
