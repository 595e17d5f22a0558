/* The checker, as start-up sees it. It is in the check build only. */
#pragma once

#include <kernel.h>

/* Becomes the checker: searches the program's schedules, prints a verdict and ends the run. */
void check_program(pid32 (*create_main)(void)) __attribute__((noreturn));
