/* Never linked: the build turns this file's assembly into offsets.h, for the .S files. */
#include <boot.h>
#include <core/watch.h>
#include <process.h>
#include <resched.h>
#include <stddef.h>

#define EXPORT(name, value) __asm__ volatile("\n#define " #name " %c0" : : "i"(value))

void export_offsets(void)
{
	EXPORT(DEFER_NDEFERS, offsetof(struct defer, ndefers));
	EXPORT(PROCENT_SIZE, sizeof(struct procent));
	EXPORT(PROCENT_PRSTKPTR, offsetof(struct procent, prstkptr));
	EXPORT(PROCENT_PRSTATE, offsetof(struct procent, prstate));
	EXPORT(PROCENT_VOLUNTARY, offsetof(struct procent, usage.voluntary));
	EXPORT(PROCENT_INVOLUNTARY, offsetof(struct procent, usage.involuntary));
	EXPORT(STATE_READY, PR_READY);
	EXPORT(SWITCH_BY_YIELD, CAUSE_YIELD);
	EXPORT(SWITCH_BY_PREEMPTION, CAUSE_PREEMPTION);
	EXPORT(SWITCH_EVENTS, EVENT_SWITCH | STATE_EVENTS);
	EXPORT(BOOT_STACK_BYTES, BOOT_STACK_SIZE);
}
