/* The step that is being taken, and how it fails. */
#include <check/stepping/current.h>
#include <fault.h>
#include <string.h>

struct positions positions;
struct step step;

/* Shared with hooks.S. */
bool hooks_are_on;
struct hook *hooked;
uint32 hook_frame_pointer;
/* Where ctxsw saves the stack pointer of a process that stops at a hook. The address of its own
 * prstkptr, left on its stack, would tell it from its twins. */
char *stopped_sp;
int32 latest_choice;
int32 loop_credit; /* loop hooks that may pass without asking; they are counted in advance */

const struct narrator *narrator;

struct step_in_progress now;
struct call_frame failed_frame;

const struct hook *pending_hook(pid32 pid)
{
	return positions.of[pid].hook;
}

void fail_step(enum verdict failure, const struct trap_frame *trap)
{
	char *abandoned;

	hooks_are_on = false;
	__asm__ volatile("cli; fninit");
	step.failure = failure;
	failed_frame = trap != NULL ? frame_of_trap(trap) : frame_at_hook();
	if (narrator != NULL)
		narrator->fault(trap, failed_frame);
	ctxsw(&abandoned, &proctab[NULLPROC].prstkptr);
	__builtin_unreachable();
}

void fail_at_hook(enum verdict failure, const char *what, const char *detail)
{
	complaint.what = what;
	strlcpy(complaint.detail, detail, sizeof complaint.detail);
	fail_step(failure, NULL);
}

void note_race(const char *sentence)
{
	step.raced = true;
	if (narrator != NULL)
		narrator->other_race(sentence, frame_at_hook());
}
