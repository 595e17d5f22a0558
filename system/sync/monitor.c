/* A monitor is a mutex and a condition. */
#include <interrupts.h>
#include <monitor.h>
#include <resched.h>
#include <sync/handoff.h>

void monitor_init(monitor_t *monitor, const char *name)
{
	mutex_init(&monitor->entry_set, name, MUTEX_REENTRANT);
	condition_init(&monitor->wait_set, name);
}

syscall monitor_delete(monitor_t *monitor)
{
	mutex_delete(&monitor->entry_set);
	return condition_delete(&monitor->wait_set);
}

syscall monitor_enter(monitor_t *monitor)
{
	return mutex_lock(&monitor->entry_set);
}

syscall monitor_exit(monitor_t *monitor)
{
	return mutex_unlock(&monitor->entry_set);
}

syscall monitor_wait(monitor_t *monitor)
{
	return monitor_timedwait(monitor, FOREVER);
}

syscall monitor_timedwait(monitor_t *monitor, int32 milliseconds)
{
	return condition_timedwait(&monitor->wait_set, &monitor->entry_set, milliseconds);
}

static syscall notify(monitor_t *monitor, syscall (*wake_up)(condition_t *))
{
	intmask mask = disable();
	syscall result =
		mutex_require_held(&monitor->entry_set) ? wake_up(&monitor->wait_set) : SYSERR;

	restore(mask);
	return result;
}

syscall monitor_notify(monitor_t *monitor)
{
	return notify(monitor, condition_signal);
}

syscall monitor_notify_all(monitor_t *monitor)
{
	return notify(monitor, condition_broadcast);
}
