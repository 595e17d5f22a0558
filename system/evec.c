/* set_evec: gives an interrupt or exception vector to a handler that is written in assembly.
 *
 * The trap still enters through traps.S, so that the clock is counted and a faulty handler can be
 * reported. The handler then finds the registers and the stack as the processor left them.
 */
#include <core/vectors.h>
#include <fault.h>
#include <interrupts.h>
#include <x86/machine.h>
#include <x86/mask.h>
#include <xinu.h>

uint32 own_handlers[TRAP_COUNT];
trap_handler *before_own_handler[TRAP_FIRST_IRQ + 1];

static void enter_own_handler(struct trap_frame *frame)
{
	if (frame->vector <= TRAP_FIRST_IRQ && before_own_handler[frame->vector] != NULL)
		before_own_handler[frame->vector](frame);
	trap_forward(frame, own_handlers[frame->vector], trap_has_error_code(frame->vector));
}

int32 set_evec(uint32 vector, uint32 handler)
{
	intmask mask = disable();

	if (vector >= TRAP_FIRST_RESERVED)
		fault("bad vector", "The kernel uses the highest vectors itself.",
		      "gave set_evec vector %d, which is not from 0 to %d", (int32)vector,
		      TRAP_FIRST_RESERVED - 1);
	if (handler == 0)
		fault("null pointer", "Give it the address of a handler that ends in iret.",
		      "gave set_evec a null handler");
	has_own_interrupt_handler = true;
	own_handlers[vector] = handler;
	trap_handlers[vector] = enter_own_handler;
	trap_use_current_stack(vector);
	if (vector - TRAP_FIRST_IRQ < IRQ_COUNT)
		pic_unmask(vector - TRAP_FIRST_IRQ);
	restore(mask);
	return OK;
}
