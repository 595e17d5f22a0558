/* The handlers that set_evec has installed (system/evec.c). */
#pragma once

#include <x86/trap.h>

/* The address of the handler for each vector, or 0. */
extern uint32 own_handlers[TRAP_COUNT];

/* For an exception or the clock: an observer that runs just before such a handler, or NULL. */
extern trap_handler *before_own_handler[TRAP_FIRST_IRQ + 1];
