/* The systematic search, which builds the graph with the fewest preemptions first. */
#pragma once

#include <check/search/graph.h>

void search_init(uint32 first_state);
void restart_search(void);
void search_until(uint32 deadline);

/* Makes the moves that lead up to and include an edge, from the first state. */
void follow_path(uint32 edge, struct schedule *schedule);
