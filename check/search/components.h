/* The strongly connected components of the graph of states. */
#pragma once

#include <check/search/graph.h>

#define EXCLUDED NONE
#define UNVISITED 0

/* One for each node. */
extern struct mark {
	uint32 component; /* its root's index once it is finished; EXCLUDED, or UNVISITED */
	uint32 index, low, cursor, caller;
	uint32 value; /* for whoever looks at the components */
} * marks;

#define for_each_edge(edge, number) \
	for (const struct edge *edge = &graph.edges[graph.nodes[number].first_edge], \
			       *end = edge + graph.nodes[number].edge_count; \
	     edge < end; edge++)

/* Starts afresh. The edges that is_left_out accepts are not followed; it may be NULL. The caller
 * may then set some nodes' component to EXCLUDED. */
void follow_all_nodes(bool (*is_left_out)(const struct edge *edge));

bool is_followed(const struct edge *edge);

/* Whether it is followed, and stays inside its component. */
bool is_internal(const struct edge *edge);

/* A component is visited after all those that it leads to. */
typedef void component_visitor(const uint32 *members, uint32 count);
void visit_components(component_visitor *visit);
