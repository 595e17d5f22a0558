/* The kernel lock, and the disable() and restore() that take and drop it.
 *
 * It belongs to a processor, not to a process. So it passes across ctxsw: one process takes it and
 * calls resched, and the next one drops it when its own restore comes.
 */
#include <x86/mask.h>
#include <x86/smp.h>

#define WAS_HELD 1 /* in an intmask, beside the interrupt flag */

static volatile int32 owner; /* processor 0 has it from boot */
static volatile int32 lender = NO_CPU;
static volatile int32 offered_to = NO_CPU;
static volatile bool is_wanted;

void (*on_borrowing)(void);

bool holds_kernel_lock(void)
{
	return owner == this_cpu;
}

bool kernel_lock_is_borrowed(void)
{
	return lender != NO_CPU;
}

void take_kernel_lock(void)
{
	/* Read before trying, so that waiting processors do not fight over the cache line. */
	while (owner != this_cpu) {
		if (offered_to == this_cpu) {
			offered_to = NO_CPU;
			owner = this_cpu;
		} else if (owner != NO_CPU ||
			   !__sync_bool_compare_and_swap(&owner, NO_CPU, this_cpu)) {
			is_wanted = true;
			pause_briefly();
		}
	}
	__asm__ volatile("" : : : "memory");
}

void drop_kernel_lock(void)
{
	int32 heir = lender;

	__asm__ volatile("" : : : "memory");
	lender = NO_CPU;
	owner = heir;
	/* Give a waiting processor time to take the lock. Otherwise a busy caller would take it
	 * again at once, every time. */
	if (is_wanted) {
		is_wanted = false;
		pause_briefly();
	}
}

void lend_kernel_lock(int32 cpu)
{
	int32 own_lender = lender;

	interrupt_processor(cpu);
	__asm__ volatile("" : : : "memory");
	lender = this_cpu;
	/* No processor has this number, so the lock stays taken until the borrower accepts it. */
	owner = MAX_CPUS;
	offered_to = cpu;
	take_kernel_lock();
	lender = own_lender;
}

void seize_kernel_lock(void)
{
	lender = NO_CPU;
	owner = this_cpu;
}

intmask disable(void)
{
	intmask mask = disable_this_cpu() & EFLAGS_INTERRUPTS;

	if (holds_kernel_lock())
		return mask | WAS_HELD;
	take_kernel_lock();
	if (kernel_lock_is_borrowed())
		on_borrowing();
	return mask;
}

void restore(intmask mask)
{
	if (!(mask & WAS_HELD) && holds_kernel_lock())
		drop_kernel_lock();
	restore_this_cpu(mask | EFLAGS_ALWAYS);
}
