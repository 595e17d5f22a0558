/* CPU accounting, behind a system call. You may add declarations of your own here. */
#pragma once

#define CALL_VECTOR 128

/* The numbers of the calls. The caller puts one in eax and a pid in ebx. The result is in eax. */
#define CALL_CPU_TIME 1
#define CALL_READY_TIME 2

#ifndef __ASSEMBLER__
#include <kernel.h>

/* For programs. Each makes one of those calls. */
syscall cputime(pid32 pid);
syscall readytime(pid32 pid);

/* Start-up calls this once, before the first tick and before it creates a process. */
void accounting_init(void);

/* The handler of CALL_VECTOR, in call_entry.S. */
void call_entry(void);
#endif
