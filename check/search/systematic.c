/* The systematic search. It builds the graph of states, taking its edges in order of the fewest
 * preemptions that lead to them: Dijkstra's algorithm, with costs of 0 and 1. */
#include <check/reductions/chains.h>
#include <check/reductions/mutexes.h>
#include <check/reductions/semaphores.h>
#include <check/reductions/sharing.h>
#include <check/reductions/sleeps.h>
#include <check/reductions/symmetry.h>
#include <check/reductions/threads.h>
#include <check/search/diamonds.h>
#include <check/search/systematic.h>
#include <check/states/store.h>
#include <check/stepping/output.h>
#include <string.h>

#define EDGES_A_NODE 4 /* on average, for sizing */
#define UNREACHED 0xffff

static uint32 root_state;

/* Edges due at the present bound, and at the next. Oldest first, so that paths are short. */
static struct work_list {
	uint32 *edges, count, served;
} work_lists[2];

static struct shared_access *footprints;
static uint32 footprints_used;

static uint32 max_edges(void)
{
	return EDGES_A_NODE * options.max_states + 2 * NPROC;
}

static void describe_markers(struct node *node)
{
	for (pid32 pid = 1; pid <= positions.highest_pid && pid < 32; pid++) {
		enum phase phase = positions.of[pid].phase;

		node->requesting |= (phase == REQUESTING || phase == WAITING) << pid;
		node->waiting |= (phase == WAITING) << pid;
		node->inside |= (phase == INSIDE) << pid;
		if (positions.of[pid].is_at_hook && pending_hook(pid)->kind == HOOK_REQUEST)
			node->optional |= 1 << pid;
	}
	node->all_may_rest = true;
	for_each_queued(pid, readylist)
		node->all_may_rest &= pid == NULLPROC || (pid < 32 && node->optional >> pid & 1);
}

static void describe_waits(struct node *node)
{
	for (pid32 pid = 1; pid <= positions.highest_pid; pid++) {
		if (is_interchangeable(pid))
			graph.twins |= 1u << pid % 32;
		if (is_blocked(pid))
			node->blocked |= 1u << pid % 32;
		node->has_outranked |= proctab[pid].prstate == PR_READY &&
				       level_of(pid) < level_of(firstid(readylist));
	}
	graph.has_many_processes |= positions.highest_pid >= 32;
	node->has_killed = positions.has_killed;
}

/* The machine is in that state. */
static uint32 add_node(uint32 state, uint32 key, uint32 arrival)
{
	static move moves[2 * NPROC];
	struct node *node = &graph.nodes[graph.node_count];

	*node = (struct node){ state, key, graph.edge_count, list_moves(moves), arrival };
	if (has_behaviour(USES_MARKERS))
		describe_markers(node);
	describe_waits(node);
	for (uint32 i = 0; i < node->edge_count; i++) {
		graph.edges[graph.edge_count++] =
			(struct edge){ graph.node_count, NONE, .preemptions = UNREACHED, moves[i],
				       (move)mover_of(moves[i]) };
		graph.edges[graph.edge_count - 1].is_spurious =
			moves[i] == FIRST_CHOICE + 1 &&
			is_at_spurious_choice(positions.sole_runner);
		node->all_may_rest &= moves[i] >= 0 && !is_flush(moves[i]);
	}
	graph.is_full |= graph.node_count + 1 == options.max_states ||
			 graph.edge_count + 2 * NPROC > max_edges();
	return *note_for_state(key) = graph.node_count++;
}

/* Offers a node's edges the path that has just come in. */
static void arrive(uint32 number, uint32 by, pid32 runner)
{
	const struct node *node = &graph.nodes[number];
	bool someone_is_ready = node->edge_count > 0 && graph.edges[node->first_edge].choice >= 0;
	bool runner_can_go_on = runner != EMPTY && edge_for(number, (move)runner) != NULL;

	for (uint32 i = node->first_edge; i < node->first_edge + node->edge_count; i++) {
		struct edge *edge = &graph.edges[i];
		bool preempts = edge->is_spurious  ? true
				: edge->choice < 0 ? someone_is_ready
						   : runner_can_go_on && edge->choice != runner;

		if (graph.bound + preempts < edge->preemptions) {
			edge->preemptions = graph.bound + preempts;
			edge->parent = by;
			work_lists[preempts].edges[work_lists[preempts].count++] = i;
		}
	}
}

/* Two steps that can both come next and use the same bytes must be cut finer, unless a lock that
 * both take keeps them apart. */
static void compare_footprints(const struct edge *edge)
{
	const struct node *node = &graph.nodes[edge->from];

	for (const struct edge *other = &graph.edges[node->first_edge];
	     other < &graph.edges[node->first_edge + node->edge_count]; other++) {
		if (other != edge && other->footprint != NULL &&
		    !share_a_lock(&edge->chain, &other->chain))
			footprints_clash(edge->footprint, other->footprint, true);
	}
}

static void keep_footprint(struct edge *edge)
{
	edge->footprint = &footprints[footprints_used];
	for (int32 i = 0; i < step.footprint_size; i++)
		footprints[footprints_used++] = step.footprint[i];
	footprints[footprints_used++].word = 0;
	graph.is_full |= footprints_used > 2 * max_edges();
}

static void note_failure(enum verdict verdict, uint32 edge)
{
	if (verdict != NO_FAILURE && graph.first_edge_with[verdict] == NONE) {
		graph.first_edge_with[verdict] = edge;
		graph.found_failure = true;
	}
}

static void make_edge(uint32 number)
{
	struct edge *edge = &graph.edges[number];
	uint32 state, key;

	restore_state(graph.nodes[edge->from].state);
	make_move(edge->choice, SEARCH_STEP, NULL);
	flush_output();
	edge->is_made = true;
	edge->chain = step.chain;
	if (step.chain.is_broken)
		return;
	if (step.footprint_size > 0)
		keep_footprint(edge);
	note_failure(step.raced ? RACE : NO_FAILURE, number);
	note_failure(step.broke_exclusion ? EXCLUSION : NO_FAILURE, number);
	note_failure(step.failure, number);
	if (step.failure != NO_FAILURE) {
		graph.schedules++;
		return;
	}

	state = save_state();
	edge->runner_after = still_running_after(edge->choice);
	edge->enters = step.entered;
	/* A POSIX mutex lies among the program's variables, and to lock it is no progress. */
	edge->is_productive = step.printed || step.entered || step.changed_variable ||
			      (program_memory_changed && !step.used_thread_object);
	edge->reads_shared = step.read_shared;
	edge->reads_variable = step.read_variable;
	edge->synchronizes = step.synchronized;
	edge->looks = step.looked;
	edge->sleeps = step.slept;
	edge->moved = step.moved;
	edge->semaphores = step.semaphores;
	edge->is_opaque = step.is_opaque;
	edge->kills = step.killed;
	edge->kills_waiter = step.killed_waiter;
	key = key_of_state(state);
	edge->to = *note_for_state(key);
	if (edge->to >= graph.node_count || graph.nodes[edge->to].key != key) {
		edge->to = add_node(state, key, number);
		graph.schedules += graph.nodes[edge->to].edge_count == 0;
		if (graph.nodes[edge->to].edge_count == 0 && is_deadlocked())
			note_failure(DEADLOCK, number);
	} else {
		graph.schedules++;
	}
	edge->exchanges_twins = graph.nodes[edge->to].state != state;
	graph.has_exchanged_twins |= edge->exchanges_twins;
	/* The runner's pid means nothing in a twin of this state. */
	if (edge->exchanges_twins)
		edge->runner_after = EMPTY;
}

/* Called when all the node's edges have been made. */
static void look_for_hidden_deadlock(const struct node *node)
{
	static const struct chain *chains[2 * NPROC];
	bool any_is_long = false;

	for (uint32 i = 0; i < node->edge_count; i++) {
		chains[i] = &graph.edges[node->first_edge + i].chain;
		if (chains[i]->length == 0)
			return;
		any_is_long |= chains[i]->length > 1;
	}
	if (!any_is_long)
		return;
	restore_state(node->state);
	if (could_all_block(chains, (int32)node->edge_count))
		learn_behaviour(NEEDS_SINGLE_WAITS);
}

static void take_edge(uint32 number)
{
	struct edge *edge = &graph.edges[number];

	if (complete_diamond(edge))
		graph.schedules++;
	else
		make_edge(number);
	if (edge->footprint != NULL)
		compare_footprints(edge);
	graph.has_chains |= edge->chain.length > 1;
	if (++graph.nodes[edge->from].edges_made == graph.nodes[edge->from].edge_count)
		look_for_hidden_deadlock(&graph.nodes[edge->from]);
	if (edge->to != NONE)
		arrive(edge->to, number, edge->runner_after);
}

void restart_search(void)
{
	apply_what_was_learned();
	apply_semaphore_traits();
	apply_lowest_priority();
	apply_mutexes();
	apply_thread_objects();
	apply_twins();
	graph = (struct graph){ graph.nodes, graph.edges };
	memset(graph.first_edge_with, 0xff, sizeof graph.first_edge_with);
	work_lists[0].count = work_lists[0].served = work_lists[1].count = footprints_used = 0;
	restore_state(root_state);
	arrive(add_node(root_state, root_state, NONE), NONE, EMPTY);
}

/* Returns false when there is none. */
static bool take_next_edge(void)
{
	while (work_lists[0].served < work_lists[0].count || work_lists[1].count > 0) {
		uint32 number;

		if (work_lists[0].served == work_lists[0].count) {
			uint32 *emptied = work_lists[0].edges;

			work_lists[0] = work_lists[1];
			work_lists[1] = (struct work_list){ emptied };
			graph.bound++;
		}
		number = work_lists[0].edges[work_lists[0].served++];
		if (!graph.edges[number].is_made) {
			take_edge(number);
			return true;
		}
	}
	return false;
}

void search_until(uint32 deadline)
{
	graph.found_failure = false;
	for (uint32 taken = 1; !graph.is_complete && !graph.is_full && !graph.found_failure;
	     taken++) {
		graph.is_complete = !take_next_edge();
		graph.is_full |= store_is_full;
		/* Going on for a while gathers more lessons for the price of one restart. */
		if (has_learned && (graph.is_complete || graph.is_full || graph.found_failure ||
				    step.was_long || taken % 256 == 0))
			restart_search();
		if ((taken % 32 == 0 || step.was_long || step.hooks_passed > 1000) &&
		    milliseconds_used() >= deadline)
			return;
	}
}

void follow_path(uint32 edge, struct schedule *schedule)
{
	static uint32 *path;
	uint32 length = 0;

	path = path ?: allocate(max_edges() * sizeof *path);
	/* A node holds the very state that its first arrival reached, and not a twin of it. */
	for (; edge != NONE; edge = graph.has_exchanged_twins
					    ? graph.nodes[graph.edges[edge].from].arrival
					    : graph.edges[edge].parent)
		path[length++] = edge;
	restore_state(root_state);
	clear_schedule(schedule);
	while (length > 0)
		make_move(graph.edges[path[--length]].choice, SEARCH_STEP, schedule);
}

void search_init(uint32 first_state)
{
	root_state = first_state;
	graph.nodes = allocate(options.max_states * sizeof *graph.nodes);
	graph.edges = allocate(max_edges() * sizeof *graph.edges);
	footprints = allocate((2 * max_edges() + 2 * MAX_FOOTPRINT) * sizeof *footprints);
	for (int32 i = 0; i < 2; i++)
		work_lists[i].edges = allocate(2 * max_edges() * sizeof(uint32));
	restart_search();
}
