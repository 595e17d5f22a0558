/* The end of a POSIX program, which ends every thread. */
#include "libc/libc.h"
#include "thread.h"
#include <console.h>
#include <fault.h>
#include <run.h>

#define MOST_AT_EXIT 32

static void (*handlers[MOST_AT_EXIT])(void);
static int32 handler_count;

static const struct thread_call using_handlers = { ROLE_OTHER, .is_later_part = true };

int posix_atexit(void (*function)(void))
{
	intmask mask = begin_call(&using_handlers, NULL, NULL);
	bool has_room = handler_count < MOST_AT_EXIT;

	if (has_room)
		handlers[handler_count++] = function;
	end_call(mask);
	return has_room ? 0 : -1;
}

void run_exit_handlers(void)
{
	while (handler_count > 0) {
		intmask mask = begin_call(&using_handlers, NULL, NULL);
		void (*handler)(void) = handler_count > 0 ? handlers[--handler_count] : NULL;

		end_call(mask);
		if (handler != NULL)
			handler();
	}
}

void end_program(int status)
{
	static const struct thread_call exiting = { ROLE_EXITS };

	begin_call(&exiting, NULL, NULL);
	status &= 0xff;
	if (CHECKING && status != 0)
		fault(FAILED_EXIT, "", "ended the program with status %d%s", status,
		      newest_thread_id == this_thread()->id && command_line->count == 1
			      ? ". If it needs arguments, give them after --"
			      : "");
	if (CHECKING)
		__check_exit();
	if (status != 0) {
		console_notice("turnstile: the program ended with status %d\n", status);
		run_note(RUN_FAILED);
	}
	run_finish();
}
