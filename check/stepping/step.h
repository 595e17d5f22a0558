/* Running one process until it can be preempted. */
#pragma once

#include <check/stepping/positions.h>

void steps_init(void);
void take_step(pid32 pid, enum step_style style, uint32 hooks);

/* How far each process has come, in steps of any style. Whoever reads it clears it first. */
extern uint32 hooks_passed_by[NPROC];

/* Whether it sleeps or has a time limit, and the end of that. */
bool clock_can_wake(pid32 pid);
void end_sleep(pid32 pid);

void start_program(pid32 (*create_main)(void));

/* Call before changing the ready list or the sleep list without the kernel's hooks. */
void will_rearrange_queues(void);
