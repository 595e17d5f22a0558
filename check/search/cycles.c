/* What can go on for ever is a strongly connected component of the graph of states. */
#include <check/search/components.h>
#include <check/search/cycles.h>
#include <check/states/store.h>
#include <inspect.h>

#define MAX_LOOP 2000

static bool enters(const struct edge *edge)
{
	return edge->enters;
}

/* Keeps the nodes where one of these processes is requesting (or waiting), or else all. */
static void choose_nodes(uint32 requesting, uint32 waiting, bool without_entries)
{
	follow_all_nodes(without_entries ? enters : NULL);
	for (uint32 i = 0; i < graph.node_count; i++) {
		const struct node *node = &graph.nodes[i];
		bool kept = (requesting | waiting) == 0 || node->requesting & requesting ||
			    node->waiting & waiting;

		marks[i].component =
			kept && !(without_entries && node->inside) ? UNVISITED : EXCLUDED;
	}
}

static struct lasso best;

static uint32 cost_of(uint32 node)
{
	uint32 arrival = graph.nodes[node].arrival;

	return arrival == NONE ? 0 : graph.edges[arrival].preemptions;
}

/* Adds the shortest way, inside the component, from a node to the far end of an edge. */
static uint32 extend_loop(const uint32 *members, uint32 count, uint32 from, const struct edge *goal)
{
	static uint32 *queue;
	uint32 head = 0, tail = 0, steps = 1;

	queue = queue ?: allocate(options.max_states * sizeof *queue);
	for (uint32 i = 0; i < count; i++)
		marks[members[i]].value = NONE;
	for (queue[tail++] = from; queue[head] != goal->from; head++) {
		for_each_edge(edge, queue[head]) {
			if (is_internal(edge) && edge->to != from &&
			    marks[edge->to].value == NONE) {
				marks[edge->to].value = edge - graph.edges;
				queue[tail++] = edge->to;
			}
		}
	}
	for (uint32 at = goal->from; at != from; at = graph.edges[marks[at].value].from)
		steps++;
	if (best.length + steps <= MAX_LOOP) {
		uint32 *slot = &best.edges[best.length += steps];

		*--slot = goal - graph.edges;
		for (uint32 at = goal->from; at != from; at = graph.edges[*slot].from)
			*--slot = marks[at].value;
	}
	return goal->to;
}

static bool loop_has(bool (*wanted)(const struct edge *, int32), int32 argument)
{
	for (int32 i = 0; i < best.length; i++) {
		if (wanted(&graph.edges[best.edges[i]], argument))
			return true;
	}
	return false;
}

static uint32 visit_edge(const uint32 *members, uint32 count, uint32 at,
			 bool (*wanted)(const struct edge *, int32), int32 argument)
{
	const struct edge *found = NULL;

	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i]) {
			if (is_internal(edge) && wanted(edge, argument) &&
			    (found == NULL || edge->from == at))
				found = edge;
		}
	}
	return found != NULL ? extend_loop(members, count, at, found) : at;
}

/* A store buffer is owed its turns, like a process. It gets a number after all the pids. */
static int32 actor_of(const struct edge *edge)
{
	return is_flush(edge->choice) ? NPROC + edge->mover : edge->mover;
}

static bool is_move_of(const struct edge *edge, int32 actor)
{
	return actor_of(edge) == actor;
}

static bool is_entry(const struct edge *edge, int32 unused)
{
	return edge->enters;
}

static bool leads_to(const struct edge *edge, int32 node)
{
	return edge->to == (uint32)node;
}

/* Keeps the one that takes fewest preemptions to reach. Its loop gives every process a turn. */
static void propose(enum verdict verdict, const uint32 *members, uint32 count, bool has_loop)
{
	static uint32 loop[MAX_LOOP];
	uint32 start = members[0], at;

	for (uint32 i = 0; i < count; i++)
		start = members[i] < start ? members[i] : start;
	if (best.verdict != NO_FAILURE && cost_of(best.start) <= cost_of(start))
		return;
	best = (struct lasso){ verdict, start, loop };
	if (!has_loop)
		return;
	at = visit_edge(members, count, start, is_entry, 0);
	for (int32 actor = 1; actor < (options.has_buffers ? 2 * NPROC : NPROC); actor++) {
		if (!loop_has(is_move_of, actor))
			at = visit_edge(members, count, at, is_move_of, actor);
	}
	if (at != start)
		visit_edge(members, count, at, leads_to, start);
}

static bool wants_polling;

/* No way out, and nothing achieved. Passing semaphores round counts as work, unless it is done in
 * order to look at a variable that nobody will change. A process that only sleeps, and looks at
 * nothing, is idle and not spinning. */
static void judge_spinning(const uint32 *members, uint32 count)
{
	bool synchronizes = false, polls = false, looks = false, reads = false;
	uint32 moved = 0, slept = 0;

	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i]) {
			if (!is_internal(edge) || edge->is_productive)
				return;
			synchronizes |= edge->synchronizes;
			polls |= edge->reads_shared;
			reads |= edge->reads_variable;
			looks |= edge->looks;
			moved |= edge->moved;
			slept |= (uint32)edge->sleeps << edge->mover % 32;
		}
	}
	/* A flag is not shared if no schedule gets as far as setting it. But several processes that
	 * pass semaphores round read variables too, which hold the semaphores' ids. */
	polls |= reads && synchronizes && (speaks_of_threads || __builtin_popcount(moved) == 1);
	if (moved != 0 && (wants_polling ? polls : !synchronizes && (looks || moved != slept)))
		propose(LIVELOCK, members, count, true);
}

struct lasso find_spinning(bool polls)
{
	best.verdict = NO_FAILURE;
	wants_polling = polls;
	choose_nodes(0, 0, false);
	visit_components(judge_spinning);
	return best;
}

static bool needs_another_pass;

/* A run is fair if every process that keeps getting the chance to move does. Where one never does
 * inside the component, the nodes that give it the chance are dropped, and the rest looked at
 * again. */
static bool is_fair(const uint32 *members, uint32 count, bool *has_entry)
{
	bool moves[2 * NPROC] = { false }, any = false, fair = true;

	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i]) {
			if (is_internal(edge)) {
				any = moves[actor_of(edge)] = true;
				*has_entry |= edge->enters;
			}
		}
	}
	for (uint32 i = 0; i < count && any; i++) {
		for_each_edge(edge, members[i]) {
			pid32 pid = actor_of(edge);

			if (!moves[pid] &&
			    !(pid < 32 && graph.nodes[members[i]].optional >> pid & 1)) {
				marks[members[i]].component = EXCLUDED;
				needs_another_pass = true;
				fair = false;
			}
		}
	}
	return any && fair;
}

static void judge_progress(const uint32 *members, uint32 count)
{
	bool has_entry = false;

	for (uint32 i = 0; i < count; i++) {
		if (graph.nodes[members[i]].all_may_rest && graph.nodes[members[i]].edge_count > 0)
			propose(LIVELOCK, &members[i], 1, false);
	}
	if (is_fair(members, count, &has_entry))
		propose(LIVELOCK, members, count, true);
}

static void judge_starvation(const uint32 *members, uint32 count)
{
	bool has_entry = false;

	if (is_fair(members, count, &has_entry) && has_entry)
		propose(STARVATION, members, count, true);
}

static void visit_fairly(component_visitor *judge)
{
	do {
		needs_another_pass = false;
		visit_components(judge);
	} while (needs_another_pass);
}

struct lasso find_lack_of_progress(void)
{
	best.verdict = NO_FAILURE;
	choose_nodes(~0u, 0, true);
	visit_fairly(judge_progress);
	return best;
}

uint32 requesters(void)
{
	uint32 all = 0;

	for (uint32 i = 0; i < graph.node_count; i++)
		all |= graph.nodes[i].requesting;
	return all;
}

struct lasso find_starvation(void)
{
	best.verdict = NO_FAILURE;
	for (uint32 rest = requesters(); rest != 0; rest &= rest - 1) {
		choose_nodes(rest & -rest, 0, false);
		visit_fairly(judge_starvation);
	}
	return best;
}

static uint32 endless;

static void note_endless_movers(const uint32 *members, uint32 count)
{
	bool has_entry = false;

	if (!is_fair(members, count, &has_entry))
		return;
	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i])
			endless |= is_internal(edge) ? edge->moved : 0;
	}
}

/* To be woken for nothing again and again is no work. */
static bool is_spurious(const struct edge *edge)
{
	return edge->is_spurious;
}

uint32 find_endless_movers(void)
{
	endless = 0;
	follow_all_nodes(is_spurious);
	visit_fairly(note_endless_movers);
	return endless;
}

static uint32 longest;

static void measure_wait(const uint32 *members, uint32 count)
{
	uint32 most = 0;

	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i]) {
			if (is_internal(edge) && edge->enters)
				longest = UNBOUNDED;
			else if (is_followed(edge) && marks[edge->to].value + edge->enters > most)
				most = marks[edge->to].value + edge->enters;
		}
	}
	for (uint32 i = 0; i < count; i++)
		marks[members[i]].value = most;
	if (most > longest)
		longest = most;
}

uint32 waiting_bound(void)
{
	longest = 0;
	for (uint32 rest = requesters(); rest != 0; rest &= rest - 1) {
		choose_nodes(0, rest & -rest, false);
		visit_components(measure_wait);
	}
	return longest;
}

static enum cycles worst_cycles;

static void note_cycle(const uint32 *members, uint32 count)
{
	bool loops = false, has_exit = false;

	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i]) {
			loops |= is_internal(edge);
			has_exit |= !is_internal(edge);
		}
	}
	if (loops && worst_cycles != CYCLE_WITH_NO_EXIT)
		worst_cycles = has_exit ? CYCLES_WITH_EXITS : CYCLE_WITH_NO_EXIT;
}

enum cycles cycles_in_graph(void)
{
	worst_cycles = NO_CYCLES;
	follow_all_nodes(NULL);
	visit_components(note_cycle);
	return worst_cycles;
}
