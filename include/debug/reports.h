/* The reports. Start-up calls the functions that install them. */
#pragma once

#include <debug/backtrace.h>
#include <kernel.h>
#include <stdbool.h>
#include <x86/trap.h>

void faults_init(void);
void timeout_init(void);
void masking_watch_init(void);
void own_handlers_watch_init(void);

/* Reports the trap, then kills the running process or stops the kernel. */
void handle_fault(struct trap_frame *trap) __attribute__((noreturn));

/* If set, it gets every fault in place of the report. For the checker. */
extern trap_handler *fault_interceptor;

/* If set, the report on a timeout calls it, to show the threads that are not processes. */
extern void (*print_unseen_threads)(void);

/* Prints what happened, to whom and where. */
void print_fault(const struct trap_frame *trap);

#define PROCESS_LABEL_SIZE 32

/* Writes and returns the process's name; or "worker#3", with its pid, if another has that name. */
const char *process_label(pid32 pid, char label[PROCESS_LABEL_SIZE]);

/* Writes the name of the variable that is size bytes at address: a global, or a local of any
 * process. own is a frame of the running one. Returns false, and writes the address, if there is
 * none. */
bool name_object(const void *address, uint32 size, struct call_frame own, char *name, uint32 room);

/* Writes what the subject of a struct stand_in is, such as: mutex "lock". */
struct waitable_kind;
void describe_subject(const struct waitable_kind *kind, const void *subject, char *description);

/* Who holds the lock that the process is blocked on, or EMPTY. */
pid32 holder_of_awaited(pid32 pid);

/* Like print_waits, for some of the blocked processes. */
int32 print_waits_of(bool (*is_meant)(pid32));

/* Called by the null process when nothing can run. */
void handle_deadlock(void);

/* The process whose stack overflow caused the trap, or EMPTY. */
pid32 overflowed_process(const struct trap_frame *trap);

/* Kills that process. If it is inside a kernel call, the call finishes first. */
void end_overflowed_process(pid32 pid, struct trap_frame *trap, bool had_lock)
	__attribute__((noreturn));

/* Kills the running process from the fault stack. */
void end_faulted_process(void) __attribute__((noreturn));
