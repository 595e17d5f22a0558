/* The forks of the dining philosophers. The grader uses its own copy of this file. */
#pragma once

#define MOST_SEATS 8

void table_init(int count);

/* Blocks until the philosopher in that seat may eat. */
void pick_up(int seat);

void put_down(int seat);
