/* The graph of states. */
#pragma once

#include <check/stepping/moves.h>

struct node {
	uint32 state, key, first_edge, edge_count; /* for key, see reductions/symmetry.h */
	uint32 arrival;				   /* the last edge of a cheapest path here */
	uint32 requesting, waiting, inside;	   /* a bit for each pid */
	uint32 optional; /* those that may stay in their remainders for ever */
	uint32 blocked;
	uint16 edges_made;
	bool all_may_rest, has_killed, has_outranked;
};

struct edge {
	uint32 from, to; /* to is NONE until the move has been made, and if it fails */
	uint32 parent;
	uint32 moved;	   /* a bit for each pid */
	uint32 semaphores; /* these two are as in struct step */
	struct chain chain;
	const struct shared_access *footprint; /* ends with a word of 0 */
	uint16 preemptions;
	move choice, mover, runner_after;
	bool is_made : 1, enters : 1, is_productive : 1, reads_shared : 1, synchronizes : 1;
	bool kills : 1, kills_waiter : 1, is_opaque : 1, looks : 1, sleeps : 1;
	bool reads_variable : 1;
	bool is_spurious : 1; /* a wait will end without a signal, which costs as a preemption does
			       */
	bool exchanges_twins : 1; /* it leads to a twin of the state that the move reaches */
};

extern struct graph {
	struct node *nodes;
	struct edge *edges;
	uint32 node_count, edge_count;
	uint32 schedules;	  /* followed to their end, or to a state that had been seen */
	int32 bound;		  /* all schedules with fewer preemptions have been covered */
	bool has_exchanged_twins; /* so an edge may lead to a twin of the state that it reached */
	uint32 twins;		  /* a bit for each pid */
	bool has_many_processes;  /* more than those bits can hold */
	bool has_chains;
	bool is_complete, is_full, found_failure;
	uint32 first_edge_with[STUCK + 1]; /* each kind of failure; NONE if there has been none */
} graph;

/* The edge for that move from that node, or NULL. */
const struct edge *edge_for(uint32 node, move choice);
