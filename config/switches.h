/* Switches and sizes that have no name in the textbook. */
#pragma once

/* 1: paging catches null pointers, stack overflows and writes to code.
 * 0: paging stays off, for courses whose labs build it. */
#ifndef MEMORY_PROTECTION
#define MEMORY_PROTECTION 1
#endif

/* Set by the build, for `turnstile check`. */
#ifndef CHECKING
#define CHECKING 0
#endif

/* Set by the build, for --cpus. Each processor then has its own copy of a PER_CPU variable. */
#ifndef MULTIPROCESSOR
#define MULTIPROCESSOR 0
#endif
#if MULTIPROCESSOR
#define PER_CPU __attribute__((section(".per_cpu")))
#else
#define PER_CPU
#endif

/* Bytes added to every stack for the kernel's own calls and for interrupts. */
#define KERNEL_STACK_ROOM 2048
