/* Finds the strongly connected components of the graph of states. */
#include <check/search/components.h>

struct mark *marks;
static uint32 *stack;
static bool (*leaves_out)(const struct edge *edge);

void follow_all_nodes(bool (*is_left_out)(const struct edge *edge))
{
	if (marks == NULL) {
		marks = allocate(options.max_states * sizeof *marks);
		stack = allocate(options.max_states * sizeof *stack);
	}
	leaves_out = is_left_out;
	for (uint32 i = 0; i < graph.node_count; i++)
		marks[i].component = UNVISITED;
}

bool is_followed(const struct edge *edge)
{
	return edge->to != NONE && marks[edge->to].component != EXCLUDED &&
	       (leaves_out == NULL || !leaves_out(edge));
}

bool is_internal(const struct edge *edge)
{
	return is_followed(edge) && marks[edge->to].component == marks[edge->from].component;
}

/* Tarjan's algorithm, without recursion. */
static void visit_components_from(uint32 at, uint32 *counter, component_visitor *visit)
{
	uint32 depth = 0;

	marks[at].caller = NONE;
	while (at != NONE) {
		struct mark *mark = &marks[at];
		uint32 base;

		if (mark->index == 0) {
			mark->index = mark->low = ++*counter;
			stack[depth++] = at;
		}
		if (mark->cursor < graph.nodes[at].edge_count) {
			const struct edge *edge =
				&graph.edges[graph.nodes[at].first_edge + mark->cursor++];

			if (is_followed(edge) && marks[edge->to].index == 0) {
				marks[edge->to].caller = at;
				at = edge->to;
			} else if (is_followed(edge) && marks[edge->to].component == UNVISITED &&
				   marks[edge->to].index < mark->low) {
				mark->low = marks[edge->to].index;
			}
			continue;
		}
		if (mark->low == mark->index) {
			base = depth;
			do
				marks[stack[--base]].component = mark->index;
			while (stack[base] != at);
			visit(&stack[base], depth - base);
			depth = base;
		} else if (mark->low < marks[mark->caller].low) {
			marks[mark->caller].low = mark->low;
		}
		at = mark->caller;
	}
}

void visit_components(component_visitor *visit)
{
	uint32 counter = 0;

	for (uint32 i = 0; i < graph.node_count; i++)
		marks[i] = (struct mark){ marks[i].component == EXCLUDED ? EXCLUDED : UNVISITED };
	for (uint32 i = 0; i < graph.node_count; i++) {
		if (marks[i].component == UNVISITED)
			visit_components_from(i, &counter, visit);
	}
}
