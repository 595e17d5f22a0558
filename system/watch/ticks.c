/* What happens at each tick before clkhandler runs: the tick is charged to the processes, and the
 * listeners are called. */
#include <core/changes.h>
#include <core/scheduler.h>
#include <core/vectors.h>
#include <core/watch.h>
#include <interrupts.h>
#include <x86/machine.h>
#include <x86/trap.h>
#include <xinu.h>

#define CLOCK_VECTOR (TRAP_FIRST_IRQ + IRQ_CLOCK)

volatile uint32 ctr1000;
static volatile uint64 discounted;

/* Times are sampled here, not measured at each switch, so that a switch stays cheap. */
static void charge_tick(void)
{
	proctab[currpid].usage.cpu_ms++;
	for (struct procent *entry = proctab; entry < proctab + NPROC; entry++) {
		if (entry->prstate != PR_READY)
			continue;
		entry->usage.ready_ms++;
		if (entry->usage.voluntary + entry->usage.involuntary == 0)
			entry->usage.response_ms++;
	}
}

static void count_tick(void)
{
	ctr1000++;
	if (events_wanted & STATE_EVENTS)
		notice_changes_and_exits();
	charge_tick();
	announce(EVENT_CHARGE, 0, 0);
	announce(EVENT_TICK, 0, 0);
	if (preempt <= 1 && switch_cause != CAUSE_YIELD)
		switch_cause = CAUSE_QUANTUM;
}

void clock_tick(void)
{
	count_tick();
	clkhandler();
}

void run_as_clock_handler(void (*handler)(void))
{
	run_as_handler(handler);
	/* If the process has deferred rescheduling, the switch is still to come. */
	if (switch_cause == CAUSE_QUANTUM && !Defer.attempt)
		switch_cause = CAUSE_PREEMPTION;
}

static void handle_clock(struct trap_frame *frame)
{
	run_as_clock_handler(clock_tick);
}

/* A clock handler from set_evec takes the place of clkhandler, but the accounts are still kept. */
static void count_tick_for_own_handler(struct trap_frame *frame)
{
	run_as_clock_handler(count_tick);
}

bool may_wake_unforeseen(void)
{
	return has_own_interrupt_handler || changed_file_in("system/clock.c") != NULL;
}

uint64 getticks(void)
{
	return read_timestamp() - discounted;
}

void discount_ticks(uint64 ticks)
{
	discounted += ticks;
}

void clock_start(void)
{
	pit_start(1);
	discount_ticks(getticks());
	before_own_handler[CLOCK_VECTOR] = count_tick_for_own_handler;
	if (own_handlers[CLOCK_VECTOR] == 0)
		trap_handlers[CLOCK_VECTOR] = handle_clock;
	pic_unmask(IRQ_CLOCK);
}
