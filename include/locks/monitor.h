/* A monitor as in Java: a reentrant lock, whose queue is the entry set, and one wait set. See
 * waitable.h. Outside the monitor, it is a fault to wait, to notify or to exit. */
#pragma once

#include <condition.h>

typedef struct {
	mutex_t entry_set;
	condition_t wait_set;
} monitor_t;

void monitor_init(monitor_t *monitor, const char *name);
syscall monitor_delete(monitor_t *monitor);

syscall monitor_enter(monitor_t *monitor);
syscall monitor_exit(monitor_t *monitor);

syscall monitor_wait(monitor_t *monitor);
syscall monitor_timedwait(monitor_t *monitor, int32 milliseconds);

/* These move one process, or all, from the wait set to the entry set. The caller stays inside. */
syscall monitor_notify(monitor_t *monitor);
syscall monitor_notify_all(monitor_t *monitor);
