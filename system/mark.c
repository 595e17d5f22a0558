/* Memory marks. A variable is marked if its address is in the table. Its value does not matter. */
#include <x86/mask.h>
#include <xinu.h>

static const int32 *marked[MAXMARK];
static int32 marked_count;

bool8 notmarked(const int32 *place)
{
	intmask mask = disable();
	bool8 found = FALSE;

	for (int32 i = 0; i < marked_count; i++)
		found |= marked[i] == place;
	restore(mask);
	return !found;
}

status mark(int32 *place)
{
	intmask mask = disable();
	status result = OK;

	if (notmarked(place)) {
		if (marked_count < MAXMARK)
			marked[marked_count++] = place;
		else
			result = SYSERR;
	}
	restore(mask);
	return result;
}

void markinit(void)
{
	marked_count = 0;
}
