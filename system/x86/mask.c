/* The callable copies of disable() and restore(). */
#define MASK_LINKAGE
#include <x86/mask.h>

void enable(void)
{
	disable();
	restore(EFLAGS_ALWAYS | EFLAGS_INTERRUPTS);
}
