/* A barrier for one group of processes. The grader uses its own copy of this file. */
#pragma once

#define MOST_MEMBERS 8

void meeting_init(int count);

/* Blocks until every member has called it in this round. */
void meet(void);
