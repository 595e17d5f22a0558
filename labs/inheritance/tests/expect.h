/* Assertions that say which rule was broken, and with what value. */
#pragma once

#include <assert.h>
#include <xinu.h>

static inline void expect_value(const char *what, int32 value, int32 due, const char *rule)
{
	if (value != due)
		kprintf("%s is %d, but it should be %d.\n%s\n", what, value, due, rule);
	assert(value == due);
}

#define EXPECT(value, due, rule) expect_value(#value, value, due, rule)
#define HAS_PRIORITY(pid, due) \
	EXPECT(getprio(pid), due, \
	       "A process has the highest of its base priority and its waiters' priorities.")
