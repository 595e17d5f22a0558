/* What the turnstile command has worked out about where the program's values go. */
#include <check/flow/marks.h>

bool is_part_of_addition(const struct hook *hook)
{
	return false;
}

void clear_printed_arguments(pid32 pid)
{
}

void look_for_lost_update(const struct hook *hook)
{
}

bool pids_may_matter = true, call_results_may_matter = true;
