/* The program's output, which is kept back while the checker runs. */
#pragma once

#include <check/options.h>

#define OUTPUT_SIZE 4096 /* the end of a longer output is kept */

extern uint32 output_length;

void capture_output(char ch);

/* The end of the output, which may hold any bytes. */
const char *kept_output(uint32 *length);

/* Drops the output of a step, having listed it if it is new and that was asked for. */
void flush_output(void);
