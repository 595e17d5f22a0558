/* Memory marks, which let a module find out whether it has been set up yet.
 * One name stands on each line, so that a program can have its own (tools/host/optional_names.py).
 */
#pragma once

#include <kernel.h>

#define MAXMARK 20

typedef int32 memmark[1];

/* Returns SYSERR if MAXMARK other places are marked. */
status mark(int32 *place);
bool8 notmarked(const int32 *place);

/* Forgets every mark. */
void markinit(void);
