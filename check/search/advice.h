/* What to tell the user when the search cannot finish. */
#pragma once

/* Says what multiplies the states in the graph, and what to make smaller. */
void print_advice(void);
