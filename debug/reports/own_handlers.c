/* Stops an exception handler from set_evec that would otherwise run for ever.
 *
 * There are two such mistakes. The handler returns without removing the cause, so the same
 * instruction faults again. Or the handler faults itself, each time deeper on the stack. A correct
 * program can look the same for a while, so the single-step flag is set in the trap's frame. The
 * single-step trap comes only if an instruction finishes after the iret, and it clears the counts.
 */
#include <core/vectors.h>
#include <debug/explain.h>
#include <debug/reports.h>
#include <process.h>
#include <x86/cpu.h>

#define MOST_REPEATS 100
#define MOST_NESTING 3

static struct exceptions {
	uint32 serial;	  /* of the process, since pids are reused */
	uint32 eip, esp;  /* of the latest exception */
	uint32 repeats;	  /* how many exceptions in a row came from that instruction */
	uint32 nesting;	  /* how many in a row were each deeper on the stack than the one before */
	uint32 first_eip; /* of the exception that those began with */
} exceptions_of[NPROC];

static void note_progress(struct trap_frame *trap)
{
	trap->eflags &= ~EFLAGS_SINGLE_STEP;
	exceptions_of[currpid] = (struct exceptions){ 0 };
}

static void count_exception(struct exceptions *seen, const struct trap_frame *trap)
{
	if (seen->serial != proctab[currpid].serial)
		*seen = (struct exceptions){ .serial = proctab[currpid].serial };
	seen->repeats = trap->eip == seen->eip ? seen->repeats + 1 : 1;
	seen->nesting = trap->esp < seen->esp ? seen->nesting + 1 : 0;
	if (seen->nesting == 0)
		seen->first_eip = trap->eip;
	seen->eip = trap->eip;
	seen->esp = trap->esp;
}

static void watch_exception(struct trap_frame *trap)
{
	struct exceptions *seen = &exceptions_of[currpid];

	/* The single-step trap belongs to the student's handler, so progress cannot be seen. */
	if (own_handlers[TRAP_SINGLE_STEP] != 0)
		return;
	count_exception(seen, trap);
	if (seen->nesting >= MOST_NESTING) {
		explain_faulting_handler(trap, seen->first_eip);
		handle_fault(trap);
	}
	if (seen->repeats >= MOST_REPEATS) {
		explain_repeated_fault(trap, seen->repeats);
		handle_fault(trap);
	}
	if (seen->nesting > 0 || seen->repeats > MOST_REPEATS / 2) {
		trap_handlers[TRAP_SINGLE_STEP] = note_progress;
		trap->eflags |= EFLAGS_SINGLE_STEP;
	}
}

void own_handlers_watch_init(void)
{
	for (int32 vector = 0; vector < TRAP_FIRST_IRQ; vector++)
		before_own_handler[vector] = watch_exception;
}
