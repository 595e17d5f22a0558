/* The calls of the POSIX layer, as the checker sees them. */
#pragma once

#include <check/stepping/positions.h>
#include <inspect.h>
#include <lib/posix/thread.h>

/* Those of enter_layer, where they lie on the stack. */
struct call_arguments {
	const struct thread_call *kind;
	const void *object, *other;
	const struct thread *caller;
};

/* frame_pointer is ebp at the hook. NULL if the hook is not at the start of such a call. */
const struct call_arguments *thread_call_at(const struct hook *hook, uint32 frame_pointer);

/* The same for a process that is not running. */
static inline const struct call_arguments *pending_thread_call(pid32 pid)
{
	return positions.of[pid].thread_call;
}

bool would_block(const struct call_arguments *call);

/* Whether the process is at the choice between a spurious wake-up and a real one. */
bool is_at_spurious_choice(pid32 pid);

/* The thread that a process runs, or NULL. */
struct thread *thread_of_process(pid32 pid);

/* Lets a blocked thread go on as if it had got what it waits for. The hooks must be on. */
void force_wake(struct thread *thread);
