/* Pointers into stacks. */
#pragma once

#include <check/stepping/positions.h>

/* Added to a pointer when the frame that it points into returns. There is no memory there. */
#define RETURNED_TAG 0x80000000

/* The program looks at stacks as plain memory, so any part of one may be read. */
extern bool inspects_stacks;

void judge_stack_access(const struct hook *hook);
