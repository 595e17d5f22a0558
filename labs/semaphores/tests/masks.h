#pragma once

#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <x86/cpu.h>
#include <xinu.h>

static bool is_masked(void)
{
	return !(read_eflags() & EFLAGS_INTERRUPTS);
}

/* Whether the call has that result, and leaves the interrupt mask as it was. */
#define gives(call, result) \
	({ \
		bool was_masked = is_masked(), is_right = (call) == (result); \
		if (is_masked() != was_masked) \
			kprintf("%s did not restore the interrupt mask\n", #call); \
		(is_right && is_masked() == was_masked); \
	})

static void run_enabled_and_masked(void (*test)(void))
{
	intmask mask;

	test();
	mask = disable();
	test();
	restore(mask);
}

/* NSEM - 1 is in the table, but no test creates so many. If its range is not tested, INT_MIN leads
 * to entry 0, which is in use. */
static const sid32 bad_ids[] = { -1, NSEM, 1 << 16, 1 << 28, INT_MIN, NSEM - 1 };

#define BAD_IDS (int)(sizeof bad_ids / sizeof bad_ids[0])
