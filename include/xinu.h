/* The textbook's names, and no others. For programs; the kernel includes what it uses. */
#pragma once

#include <bufpool.h>
#include <clock.h>
#include <date.h>
#include <delay.h>
#include <device.h>
#include <kernel.h>
#include <mark.h>
#include <memory.h>
#include <message.h>
#include <ports.h>
#include <process.h>
#include <queue.h>
#include <resched.h>
#include <semaphore.h>
#include <tty.h>
#include <xinu/rare_names.h>
#include <xinu/stdio.h>
#include <xinu/string.h>

/* Last, so that it can use all of the above. */
#include <prototypes.h>
