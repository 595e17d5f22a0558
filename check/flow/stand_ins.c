/* The turnstile command sends the program's calls here (tools/host/flow_marks.py).
 *
 * The search gets a constant, and a replay gets the real value. Both must pass the same hooks, or a
 * schedule that the one found would not fit the other.
 */
#include <boot.h>
#include <check/flow/marks.h>
#include <check/flow/stand_ins.h>
#include <check/reductions/sleeps.h>
#include <check/stepping/narrator.h>
#include <limits.h>
#include <stdlib.h>
#include <xinu.h>

#define ANY_RANDOM 32749 /* a prime, so that few remainders of it are 0 */
#define ANY_PID 1

extern unsigned __rand_state;
int32 checker_choice(int32 count);

static bool may_only_yield, has_changed_length;

const uint32 stopped_clock = 0;

int stand_in_rand(void)
{
	int value;

	if (!needs_real_values())
		return ANY_RANDOM;
	will_write(&__rand_state, sizeof __rand_state);
	hooks_are_on = false;
	value = rand();
	hooks_are_on = true;
	return value;
}

void stand_in_srand(unsigned seed)
{
	if (!needs_real_values())
		return;
	will_write(&__rand_state, sizeof __rand_state);
	hooks_are_on = false;
	srand(seed);
	hooks_are_on = true;
}

pid32 stand_in_getpid(void)
{
	return needs_real_values() ? currpid : ANY_PID;
}

uint64 stopped_getticks(void)
{
	return stopped_clock;
}

/* The place is always one of the caller's locals. */
status stopped_gettime(uint32 *place)
{
	*place = stopped_clock;
	return OK;
}

/* Called just before a sleep whose length the search does not know. Any positive length allows all
 * that another does, and all that 0 does. */
void cover_any_natural_length(int32 *length)
{
	may_only_yield |= *length <= 0 && has_lower_priority_than(currpid);
	if (*length > 0 && *length <= INT_MAX / 1000 && needs_real_values())
		return;
	has_changed_length |= narrator != NULL;
	*length = 1;
}

/* With a negative length the call does not even yield, so that is tried as well. */
void cover_any_length(int32 *length)
{
	cover_any_natural_length(length);
	if (checker_choice(2) == 1)
		*length = -1;
}

void doubt_lengths_of_sleeps(void)
{
	if (may_only_yield && inconclusive_reason == NULL)
		inconclusive_reason = "a sleep in an endless loop may have length 0, which keeps "
				      "lower priorities from running";
}

void print_assumption_about_rand(void)
{
	const char *seed = boot_option("seed-of-rand");

	if (seed == NULL)
		return;
	kprintf("rand() steers the program. This assumes the one sequence that it gives from ");
	if (strcmp(seed, "own") == 0)
		kprintf("the\nseeds that the program passes to srand(). ");
	else
		kprintf("seed %s.\n", seed);
	kprintf("Other seeds were not tried.\n");
}

void print_made_up_values(void)
{
	if (boot_flag("stopped-clock"))
		kprintf("The clock stands at 0 in this schedule, so the times in it are not "
			"real.\n");
	if (has_changed_length)
		kprintf("A sleep shown with length 1 may be one that the program computed; any "
			"positive length would do.\n");
}
