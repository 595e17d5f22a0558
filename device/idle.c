/* What the null process does. A thousand interrupts a second keep an emulator's host busy. So the
 * timer is slowed while no process needs it, and the missing ticks are counted afterwards. */
#include <clock.h>
#include <core/scheduler.h>
#include <core/watch.h>
#include <driver/hardware.h>
#include <interrupts.h>
#include <x86/machine.h>

#define SHORTEST_REST 20    /* milliseconds */
#define LONGEST_REST 50	    /* the timer counts no further than 54 */
#define JUST_AFTER_TICK 200 /* microseconds */

static void rest(int32 milliseconds)
{
	uint32 start = ctr1000;
	int32 elapsed;

	resched_cntl(DEFER_START);
	pit_start(milliseconds);
	halt_until_interrupt();
	elapsed = pit_microseconds() / 1000;
	if (ctr1000 != start || pic_is_pending(IRQ_CLOCK))
		elapsed = milliseconds - pic_is_pending(IRQ_CLOCK);
	pit_start(1);
	while ((int32)(ctr1000 - start) < elapsed)
		run_as_clock_handler(clock_tick);
	resched_cntl(DEFER_STOP);
}

void idle_until_interrupt(void)
{
	int32 spare = isempty(sleepq) ? LONGEST_REST : firstkey(sleepq) - 1;

	/* Restarting the timer loses the part of a tick that has passed, so that must be small. */
	if (spare >= SHORTEST_REST && !(events_wanted & EVENT_TICK) && !pic_is_pending(IRQ_CLOCK) &&
	    !uart_is_sending() && !may_wake_unforeseen() && pit_microseconds() < JUST_AFTER_TICK)
		rest(spare < LONGEST_REST ? spare : LONGEST_REST);
	else
		halt_until_interrupt();
}
