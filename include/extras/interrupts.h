/* Device interrupts. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Calls handler for each interrupt on irq (0 to 15), with interrupts masked and rescheduling
 * deferred. It may signal, send and resume, but not block; it may be called with nothing to do. */
status irq_attach(int32 irq, void (*handler)(void));

/* The same for the console and the keyboard, whose effects the reports and the checker know. */
status irq_attach_builtin(int32 irq, void (*handler)(void));

/* Runs handler as irq_attach describes, then reschedules if it asked for that. */
void run_as_handler(void (*handler)(void));

/* Calls every device's handler, in case the processor dropped an interrupt. */
void irq_poll_devices(void);

/* Whether a student's driver or program has installed a handler, which may wake a process. */
extern bool has_own_interrupt_handler;

/* For start-up: sets that if a driver has enabled an IRQ without irq_attach or set_evec. */
void notice_own_handlers(void);

extern bool in_interrupt_handler;
