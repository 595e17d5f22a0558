/* How any layer reports a mistake. Start-up connects it to the code that writes the report. */
#pragma once

#include <kernel.h>

/* Prints "what: process N ..." followed by the detail and a backtrace, then the advice,
 * and kills the calling process. */
void fault(const char *what, const char *advice, const char *detail, ...)
	__attribute__((noreturn, format(printf, 3, 4)));

/* The same report, for damage that the caller has only found. The caller is not killed, and this
 * returns. */
void report_damage(const char *what, const char *advice, const char *detail, ...)
	__attribute__((format(printf, 3, 4)));

/* Call this just before fault(). The report then gives the file and line of that return address
 * after the detail. */
void fault_also_at(const void *return_address);

#define FAILED_ASSERTION "assertion failed"
#define FAILED_COMMAND "command failed"
#define FAILED_EXIT "program failed"

struct complaint {
	const char *what, *advice;
	char detail[200];
	const void *also_at;
	enum {
		KILL_PROCESS,
		CARRY_ON,
		STOP_KERNEL
	} remedy;
};

/* The text of the latest fault() or panic(). */
extern struct complaint complaint;
