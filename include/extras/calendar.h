/* The battery-backed clock. */
#pragma once

#include <kernel.h>

struct calendar_time {
	int32 year, month, day, hour, minute, second;
};

/* In UTC, which is what QEMU sets the clock to. */
struct calendar_time calendar_now(void);
