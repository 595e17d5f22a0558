/* No process waits here for long enough to pass another. main's priority is 20. */
#include "working.h"

static char story[16];
static int32 length;

static void note(char letter)
{
	story[length++] = letter;
}

static void note_twice(char letter)
{
	note(letter);
	yield();
	note(letter);
}

static bool8 story_is(const char *expected)
{
	story[length] = '\0';
	length = 0;
	return strcmp(story, expected) == 0;
}

static void highest_goes_first(void)
{
	start(note, 5, 'd');
	start(note, 15, 'b');
	start(note, 10, 'c');
	start(note, 30, 'a');
	assert(story_is("a"));
	sleepms(2);
	assert(story_is("bcd"));
}

static void equals_take_turns(void)
{
	pid32 late = create(note_twice, 4096, 10, "worker", 1, 'c');

	start(note_twice, 10, 'a');
	start(note_twice, 10, 'b');
	resume(late);
	sleepms(2);
	assert(story_is("abcabc"));
}

/* Each rival starts at a different point in main's quantum. */
static void quantum_ends(void)
{
	for (uint32 delay = 1; delay <= QUANTUM + 1; delay++) {
		uint32 began = ctr1000 + delay;
		pid32 rival;

		work_until(began);
		rival = start(stay_busy, 20, 0);
		assert(ctr1000 == began + QUANTUM && "a chosen process gets a whole quantum");
		kill(rival);
	}
}

static void chprio_acts_at_once(void)
{
	pid32 pid = start(note, 10, 'a');

	assert(chprio(pid, 30) == 10 && story_is("a"));
	start(note, 10, 'b');
	assert(chprio(getpid(), 5) == 20 && story_is("b"));
}

process main(void)
{
	next_tick();
	highest_goes_first();
	equals_take_turns();
	quantum_ends();
	chprio_acts_at_once();
	return OK;
}
