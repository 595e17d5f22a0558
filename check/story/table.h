/* The table of steps in a report. */
#pragma once

#include <check/story/rows.h>

/* Writes the variable's name. */
void name_access(const struct row *row, char name[LABEL_SIZE]);

void print_rows(void);
