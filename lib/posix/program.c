/* The start of a POSIX program. It is linked with --wrap=main, so the kernel's first
 * process starts here, and __real_main is the program's main. */
#include "libc/libc.h"
#include "thread.h"
#include <boot.h>
#include <debug/graded.h>
#include <inspect.h>

#define MAIN_STACK_SIZE (CHECKING ? 1 << 20 : 8 << 20)

extern int __real_main(int argc, char *argv[], char *environment[]) __attribute__((weak));

static bool main_is_void;

static void *call_main(void *unused)
{
	int status = __real_main(command_line->count, command_line->words,
				 command_line->words + command_line->count);

	if (CHECKING)
		__check_main_returned();
	else if (is_graded())
		send_proof();
	posix_exit(main_is_void ? 0 : status);
}

static void run_main(void)
{
	intmask mask = disable();
	struct thread *self = new_thread();

	scope_adopt(&self->scope);
	self->function = call_main;
	restore(mask);
	run_thread(&self->scope);
}

pid32 create_main_thread(void)
{
	speaks_of_threads = true;
	main_is_void = boot_flag("void-main");
	program_may_cancel = !boot_flag("never-cancels");
	read_command_line();
	prepare_dates();
	return create(run_main, MAIN_STACK_SIZE, INITPRIO, "main", 0);
}

/* The first process has too small a stack for what programs keep in main. */
void __wrap_main(void)
{
	proctab[currpid].prname[0] = '\0';
	if (resume(create_main_thread()) == SYSERR)
		panic("there is no memory for the stack of main");
	kill(currpid);
}
