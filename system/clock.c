/* The clock: a tick each millisecond keeps time, wakes sleepers and ends quanta. */
#include <clock.h>
#include <core/scheduler.h>
#include <interrupts.h>
#include <x86/machine.h>

volatile uint32 clktime, ctr1000, count1000;
static uint64 discounted;

/* Times are sampled here, not measured at each switch, so that a switch stays cheap. */
static void charge_tick(void)
{
	proctab[currpid].usage.cpu_ms++;
	for_each_queued(pid, readylist) {
		struct procent *entry = &proctab[pid];

		entry->usage.ready_ms++;
		if (entry->usage.voluntary + entry->usage.involuntary == 0)
			entry->usage.response_ms++;
	}
}

void spend_quantum(void)
{
	if (preempt <= 0 || --preempt == 0)
		resched();
}

void clkhandler(void)
{
	ctr1000++;
	if (++count1000 == 1000) {
		count1000 = 0;
		clktime++;
	}
	charge_tick();
	announce(EVENT_CHARGE, 0, 0);
	announce(EVENT_TICK, 0, 0);
	wake_sleepers();
	spend_quantum();
}

uint64 getticks(void)
{
	return read_timestamp() - discounted;
}

void discount_ticks(uint64 ticks)
{
	discounted += ticks;
}

void clock_init(void)
{
	pit_start(1);
	discount_ticks(getticks());
	irq_attach(IRQ_CLOCK, clkhandler);
}
