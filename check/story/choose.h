/* Which rows of a replay the story shows. */
#pragma once

#include <check/story/rows.h>

/* Hides the rows that do not lead to the failure. If more than that many are left, it folds and
 * hides routine ones too, but none that matters. With --full it hides none of the program's.
 * Returns the number of lines. */
int32 choose_rows(int32 room);

/* Among all the steps, or those that are shown. */
int32 count_steps(bool only_shown);
