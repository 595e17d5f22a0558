/* The graph of states. systematic.c builds it. */
#include <check/search/graph.h>

struct graph graph;

const struct edge *edge_for(uint32 node, move choice)
{
	const struct edge *first = &graph.edges[graph.nodes[node].first_edge];

	for (const struct edge *edge = first; edge < first + graph.nodes[node].edge_count; edge++) {
		if (edge->choice == choice)
			return edge;
	}
	return NULL;
}
