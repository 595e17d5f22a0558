/* A sleep may end at any point, and a ready process may be kept waiting by its equals for any time.
 * So a sleep matters only because it lets lower priorities run. A process that has the program's
 * lowest priority can be woken as soon as it falls asleep, and no schedule is lost. */
#include <check/reductions/sharing.h>
#include <check/reductions/sleeps.h>

static pri16 lowest_learned = 0x7fff, lowest_in_force = 0x7fff;

void learn_priority_of(pid32 pid)
{
	if (level_of(pid) < lowest_learned) {
		lowest_learned = level_of(pid);
		has_learned = true;
	}
}

void apply_lowest_priority(void)
{
	lowest_in_force = lowest_learned;
}

bool has_lower_priority_than(pid32 pid)
{
	return level_of(pid) > lowest_learned;
}

bool sleep_changes_nothing(pid32 pid)
{
	return may_reorder_calls() && level_of(pid) <= lowest_in_force;
}
