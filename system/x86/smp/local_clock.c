/* Each processor's own timer, and how the processors share virtual time under --seed.
 *
 * To make a run repeatable, QEMU runs one processor at a time. It changes to another only at a
 * timer event, a halt or a pause, and its order can starve a processor. So in a seeded run each
 * timer interrupts at short random intervals, and its processor then decides at random whether to
 * pause.
 */
#include <boot.h>
#include <random.h>
#include <x86/cpu.h>
#include <x86/machine.h>
#include <x86/smp.h>

#define TICK 1000000 /* nanoseconds, as QEMU's timer and its virtual time-stamp counter count */
#define SHORTEST_SLICE 4000
#define LONGEST_SLICE 300000
#define IDLE_SPINS 1000

static bool is_seeded;
static uint32 random_state;
static PER_CPU uint64 next_tick;
static PER_CPU trap_handler *tick_handler;

static void end_slice(struct trap_frame *trap)
{
	if (random_below(&random_state, 2) == 0)
		pause_briefly();
	apic_set_timer(SHORTEST_SLICE + random_below(&random_state, LONGEST_SLICE));
	if (tick_handler != NULL && read_timestamp() >= next_tick) {
		next_tick += TICK;
		tick_handler(trap);
	} else {
		apic_acknowledge();
	}
}

void local_clock_start(trap_handler *tick)
{
	if (!is_seeded && boot_option("seed") != NULL) {
		is_seeded = true;
		random_state = random_below(&(uint32){ boot_seed() }, ~0u);
	}
	tick_handler = tick;
	next_tick = read_timestamp() + TICK;
	if (is_seeded) {
		trap_handlers[TRAP_LOCAL_TIMER] = end_slice;
		apic_set_timer(SHORTEST_SLICE);
	} else if (tick != NULL) {
		trap_handlers[TRAP_LOCAL_TIMER] = tick;
		apic_start_ticking(TICK);
	}
}

void idle_this_processor(void)
{
	if (!is_seeded) {
		halt_until_interrupt();
		return;
	}
	/* Do not halt: once all processors have halted, the host decides which of them QEMU wakes
	 * first. */
	restore_this_cpu(EFLAGS_ALWAYS | EFLAGS_INTERRUPTS);
	pause_briefly();
	for (volatile int32 spins = 0; spins < IDLE_SPINS; spins++)
		continue;
	pause_briefly();
	disable_this_cpu();
}
