/* What --graded adds to a run or a check: a limit in the machine's own time, and proof that the
 * program's main has returned. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

bool is_graded(void);
void start_graded_time_limit(void);

/* Takes the place of main in a run. It calls main, audits the kernel, and sends the proof. */
process graded_main(int32 argc, char *argv[]);

/* Sends the host the random word that it gave at boot, which no printed text can pass for. */
void send_proof(void);
