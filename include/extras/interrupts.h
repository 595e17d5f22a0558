/* Device interrupts. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

/* Calls handler for each interrupt on irq (0 to 15), with interrupts masked and rescheduling
 * deferred. It may signal, send and resume, but not block; it may be called with nothing to do. */
status irq_attach(int32 irq, void (*handler)(void));

/* Runs handler as irq_attach describes, then reschedules if it asked for that. */
void run_as_handler(void (*handler)(void));

/* Calls every device's handler, in case the processor dropped an interrupt. */
void irq_poll_devices(void);

/* Whether a driver or a program has a handler for a device other than the clock, the console and
 * the keyboard, or has replaced ours for one of those. Such a handler may wake a process. */
extern bool has_own_interrupt_handler;

extern bool in_interrupt_handler;
