/* What can go on for ever. */
#pragma once

#include <check/search/graph.h>

struct lasso {
	enum verdict verdict; /* NO_FAILURE if there is none */
	uint32 start;	      /* a node */
	uint32 *edges;	      /* that lead from it back to it */
	int32 length;
};

#define UNBOUNDED 0xffffffff

enum cycles {
	NO_CYCLES,
	CYCLES_WITH_EXITS,
	CYCLE_WITH_NO_EXIT
};

enum cycles cycles_in_graph(void);
uint32 requesters(void); /* a bit for each process that ever calls cs_request */

/* Finds a loop that reads a shared variable, or else one that need not. */
struct lasso find_spinning(bool polls);

struct lasso find_lack_of_progress(void);
struct lasso find_starvation(void);

/* A bit for each process that goes on moving for ever in some fair schedule. */
uint32 find_endless_movers(void);

/* The most entries by others that one process can have to wait for. */
uint32 waiting_bound(void);
