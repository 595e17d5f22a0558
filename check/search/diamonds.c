/* Two steps are independent if they move different processes, only pass semaphores, and neither
 * writes what the other uses. Both orders then lead to the same state:
 *
 *	top --first--> left
 *	 |              |
 *	second        (this edge)
 *	 v              v
 *	right --last--> bottom
 *
 * So when three sides are known, the fourth is too. The graph stays the same; only time is saved.
 */
#include <check/reductions/sharing.h>
#include <check/search/diamonds.h>

bool footprints_clash(const struct shared_access *a, const struct shared_access *b, bool learns)
{
	bool any = false;

	for (; a != NULL && a->word != 0; a++) {
		for (const struct shared_access *other = b; other != NULL && other->word != 0;
		     other++) {
			if (a->word != other->word ||
			    !((a->written & other->used) | (a->used & other->written)))
				continue;
			any = true;
			if (learns)
				learn_contested(a->word);
		}
	}
	return any;
}

static const struct edge *made_edge(uint32 from, move choice)
{
	const struct edge *edge = edge_for(from, choice);

	return edge != NULL && edge->to != NONE && !edge->is_opaque ? edge : NULL;
}

/* The counts of the semaphores in a step's chain decide whether all of it passes, and whether its
 * accesses are under a lock. */
static bool are_independent(const struct edge *first, const struct edge *second)
{
	for (int32 i = 0; i < second->chain.length; i++) {
		if ((i > 0 || second->footprint != NULL) &&
		    first->semaphores >> second->chain.semaphores[i] % 32 & 1)
			return false;
	}
	return !(first->moved & second->moved) &&
	       !footprints_clash(first->footprint, second->footprint, false);
}

static bool complete_from(const struct edge *first, struct edge *edge)
{
	const struct edge *second, *last;
	struct edge completed;

	if (first->is_opaque || first->exchanges_twins)
		return false;
	second = made_edge(first->from, edge->choice);
	if (second == NULL || second->exchanges_twins || !are_independent(first, second))
		return false;
	last = made_edge(second->to, first->choice);
	if (last == NULL)
		return false;
	completed = *second;
	completed.from = edge->from;
	completed.parent = edge->parent;
	completed.preemptions = edge->preemptions;
	completed.to = last->to;
	completed.exchanges_twins = last->exchanges_twins;
	if (completed.exchanges_twins)
		completed.runner_after = EMPTY;
	*edge = completed;
	return true;
}

bool complete_diamond(struct edge *edge)
{
	uint32 arrival = graph.nodes[edge->from].arrival;

	if (!may_reorder_calls() || options.lists_output || graph.has_many_processes ||
	    arrival == NONE)
		return false;
	return complete_from(&graph.edges[arrival], edge) ||
	       (edge->parent != arrival && complete_from(&graph.edges[edge->parent], edge));
}
