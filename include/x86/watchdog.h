/* An alarm that no loop can hold off. */
#pragma once

#include <kernel.h>

/* Sends the first processor one non-maskable interrupt after that time. Call it once, before
 * hpet_start. */
void watchdog_start(uint32 milliseconds);
