/* Where a process goes when its function returns. */
#include <core/scheduler.h>

void (*on_masked_return)(void);

void userret(void)
{
	if (!(read_eflags() & EFLAGS_INTERRUPTS) && on_masked_return != NULL)
		on_masked_return();
	exit();
}
