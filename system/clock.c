/* The clock's interrupt handler. Each millisecond it keeps the time, wakes the sleepers that are
 * due, and counts down the running process's quantum. */
#include <core/scheduler.h>
#include <xinu.h>

volatile uint32 clktime, count1000;
PER_CPU int32 preempt = QUANTUM;

static void wakeup(void)
{
	resched_cntl(DEFER_START);
	while (nonempty(sleepq) && firstkey(sleepq) <= 0)
		ready(dequeue(sleepq));
	resched_cntl(DEFER_STOP);
}

void clkhandler(void)
{
	if (++count1000 == 1000) {
		count1000 = 0;
		clktime++;
	}
	if (nonempty(sleepq) && --firstkey(sleepq) <= 0)
		wakeup();
	if (--preempt <= 0) {
		preempt = QUANTUM;
		resched();
	}
}
