/* Device interrupts. A handler runs on the stack of whichever process was interrupted. */
#include <core/scheduler.h>
#include <interrupts.h>
#include <x86/machine.h>
#include <x86/trap.h>
#include <xinu.h>

PER_CPU bool in_interrupt_handler;
bool has_own_interrupt_handler;
static void (*handlers[IRQ_COUNT])(void);

void run_as_handler(void (*handler)(void))
{
	intmask mask = disable(); /* this takes the kernel lock, if there is one */

	resched_cntl(DEFER_START);
	in_interrupt_handler = true;
	handler();
	in_interrupt_handler = false;
	resched_cntl(DEFER_STOP);
	restore(mask);
}

static void dispatch(struct trap_frame *frame)
{
	run_as_handler(handlers[frame->vector - TRAP_FIRST_IRQ]);
}

status irq_attach_builtin(int32 irq, void (*handler)(void))
{
	intmask mask;

	if (irq < 0 || irq >= IRQ_COUNT || handler == NULL)
		return SYSERR;
	mask = disable();
	handlers[irq] = handler;
	trap_handlers[TRAP_FIRST_IRQ + irq] = dispatch;
	pic_unmask(irq);
	restore(mask);
	return OK;
}

status irq_attach(int32 irq, void (*handler)(void))
{
	intmask mask = disable();
	status result = irq_attach_builtin(irq, handler);

	has_own_interrupt_handler |= result == OK;
	restore(mask);
	return result;
}

void notice_own_handlers(void)
{
	for (int32 irq = 0; irq < IRQ_COUNT; irq++) {
		if (pic_is_unmasked(irq) && trap_handlers[TRAP_FIRST_IRQ + irq] != dispatch)
			has_own_interrupt_handler = true;
	}
}

void irq_poll_devices(void)
{
	for (int32 irq = IRQ_CLOCK + 1; irq < IRQ_COUNT; irq++) {
		if (handlers[irq] != NULL)
			run_as_handler(handlers[irq]);
	}
}
