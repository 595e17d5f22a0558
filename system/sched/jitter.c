/* --seed: the seed decides where the clock preempts.
 *
 * The millisecond tick stays regular, so sleeps keep their lengths. A second timer ends each turn
 * early, after a random time. Under QEMU's instruction counter both are exact to the instruction.
 */
#include <core/switching.h>
#include <interrupts.h>
#include <random.h>
#include <replay.h>
#include <x86/machine.h>

/* A turn lasts at most 2 to the power n nanoseconds, where n is a random number between these. */
#define SHORTEST_SCALE 9
#define LONGEST_SCALE 21
#define TURNS_A_SCALE 16

bool regular_clock;
static uint32 random_state, top_scale, turns;

static void start_turn(enum event event, pid32 old, pid32 new)
{
	uint32 scale;

	if (regular_clock || new == NULLPROC) {
		apic_set_timer(0);
		return;
	}
	scale = SHORTEST_SCALE + random_below(&random_state, top_scale - SHORTEST_SCALE + 1);
	apic_set_timer(1 + random_below(&random_state, 1 << scale));
}

static void end_quantum(void)
{
	apic_acknowledge();
	if (regular_clock || preempt > ENDLESS_QUANTUM / 2)
		return;
	/* Short turns find races in a short program. They would make a long one too slow, so they
	 * grow. */
	if (++turns % TURNS_A_SCALE == 0 && top_scale < LONGEST_SCALE)
		top_scale++;
	if (switch_cause != CAUSE_YIELD)
		switch_cause = CAUSE_QUANTUM;
	preempt = QUANTUM;
	resched();
}

static void handle_timer(struct trap_frame *trap)
{
	run_as_clock_handler(end_quantum);
}

void jitter_init(uint32 seed)
{
	static struct listener listener = { .events = EVENT_SWITCH, .hear = start_turn };

	random_state = seed;
	random_state = random_below(&random_state, ~0u);
	top_scale =
		SHORTEST_SCALE + random_below(&random_state, LONGEST_SCALE - SHORTEST_SCALE + 1);
	trap_handlers[TRAP_LOCAL_TIMER] = handle_timer;
	listener_add(&listener);
}
