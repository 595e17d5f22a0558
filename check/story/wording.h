/* The words for a row. */
#pragma once

#include <check/story/rows.h>

/* Writes the variable's name. */
void name_access(const struct row *row, char name[LABEL_SIZE]);

/* Writes that name too, and the values before and after the access. */
void show_values(const struct row *row, char name[LABEL_SIZE], char before[24], char after[24]);

void describe_call(const struct row *row, char text[LABEL_SIZE]);

/* Replaces the row's text by what the table is to show. */
void put_in_words(struct row *row);
