/* The words for a row. */
#pragma once

#include <check/story/rows.h>

/* Writes the variable's name. */
void name_access(const struct row *row, char name[LABEL_SIZE]);

void describe_call(const struct row *row, char text[LABEL_SIZE]);

/* Replaces the row's text by what the table is to show. */
void put_in_words(struct row *row);
