/* The reports of mistakes with memory. Each blame_ function ends the step with a fault. */
#pragma once

#include <check/stepping/positions.h>

#define ENDS_STEP __attribute__((noreturn))

void blame_unset(const struct hook *hook) ENDS_STEP;
void blame_missing_argument(const struct hook *hook) ENDS_STEP;
void blame_missing_result(uint32 code, uint32 return_address) ENDS_STEP;
void blame_forbidden(const struct hook *hook, uint32 address) ENDS_STEP;
void blame_free(uint32 block) ENDS_STEP;
void blame_finished_process(const struct hook *hook) ENDS_STEP;
void blame_returned_frame(const struct hook *hook, uint32 address) ENDS_STEP;
void blame_stack_access(const struct hook *hook) ENDS_STEP;

/* For a race of the kernel's access with the one that the other process is about to make. */
const char *describe_race_in_call(const struct hook *hook, pid32 other);

/* In a replay these keep the lines that a report needs. They are no part of the state. */
void remember_block(uint32 start, uint32 size);
void remember_free(uint32 start);
void remember_frame(uint32 start, uint32 size);
void remember_tag(void); /* on a pointer into the latest frame */

/* The call whose frame has that address. code is 0 if there is none. */
struct holding_frame {
	uint32 code, arguments;
};

struct holding_frame frame_holding(uint32 address);
