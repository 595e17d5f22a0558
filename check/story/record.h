/* The record that the turnstile command turns into the file of --json. Without that option, these
 * do nothing. Call them at the start of a line. */
#pragma once

#include <check/story/fields.h>

void record_idle_process(pid32 pid, const char *awaited);

/* Sends the steps of the table, the processes and the program's output too. */
void record_story(int32 preemptions, const char *explanation, uint32 length);
