/* A process that is three steps below the busy ones notes when it runs. */
#include "working.h"

#define TURNS 3
#define DUE (3 * AGING_MS)

static volatile int32 turns;
static uint32 ready_since;

static void low(uint32 longest_wait)
{
	uint32 waited = ctr1000 - ready_since;

	for (; main_is_alive(); turns++) {
		uint32 began = ctr1000, latest = began;

		assert(waited >= DUE - 1 && waited <= longest_wait);
		assert(getprio(getpid()) == 17 && effective_priority(getpid()) == 17);
		while (next_tick() == latest + 1 && main_is_alive()) {
			latest++;
			assert(latest - began < QUANTUM);
		}
		assert(latest - began == QUANTUM - 1 || !main_is_alive());
		waited = ctr1000 - (latest + 1);
	}
}

static void watch_turns(uint32 longest_wait)
{
	pid32 pid;

	turns = 0;
	ready_since = next_tick();
	pid = start(low, 17, (int32)longest_wait);
	while (turns < TURNS)
		assert(next_tick() <= ready_since + (TURNS + 1) * (longest_wait + QUANTUM + 2));
	kill(pid);
}

static void note(char letter)
{
	turns = turns << 8 | letter;
}

/* When main blocks, the choice goes by effective priority too. */
static void old_passes_young(void)
{
	turns = 0;
	start(note, 5, 'a');
	work_until(ctr1000 + 3 * AGING_MS + 2);
	start(note, 7, 'b');
	start(note, 9, 'c');
	sleepms(2);
	assert(turns == ('c' << 16 | 'a' << 8 | 'b'));
}

process main(void)
{
	pid32 rival;

	watch_turns(DUE + QUANTUM + 1);

	/* With a second busy process, low may lose every tie until it has gained another step. */
	rival = start(stay_busy, 20, 0);
	watch_turns(DUE + AGING_MS + QUANTUM + 1);
	kill(rival);

	old_passes_young();
	return OK;
}
