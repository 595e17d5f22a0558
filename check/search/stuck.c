/* A process is stuck in a state if no schedule from there lets it go on. That is a deadlock if the
 * stuck processes wait for each other, even if a kill ends them later. It is also one if schedules
 * differ in which processes are left waiting for ever. One that is always left so is only idle. */
#include <check/reductions/sharing.h>
#include <check/search/circles.h>
#include <check/search/components.h>
#include <check/search/cycles.h>
#include <check/search/stuck.h>
#include <check/search/systematic.h>
#include <check/stepping/output.h>
#include <debug/backtrace.h>
#include <inspect.h>
#include <random.h>

#define EVERYONE 0xffffffff
#define REMEMBERED 256 /* signatures in which there is no cycle */

static uint32 *stuck_at; /* for each node */
static uint32 harmless[REMEMBERED];

static struct ending {
	uint32 node, stuck, signature; /* node is NONE if there has been none */
} first_ending, failure;

static bool is_kill(const struct edge *edge)
{
	return edge->kills;
}

static bool is_kill_of_waiter(const struct edge *edge)
{
	return edge->kills_waiter;
}

static uint32 blocked_in(uint32 node)
{
	uint32 blocked = graph.nodes[node].blocked;

	/* Twins change places along the edges, so they all count as blocked if one of them is. */
	return blocked & graph.twins ? blocked | graph.twins : blocked;
}

/* A move that has not been tried might free anyone. So might a process that a killer outranks. */
static void find_stuck_in(const uint32 *members, uint32 count)
{
	uint32 stuck = EVERYONE;

	for (uint32 i = 0; i < count; i++) {
		stuck &= blocked_in(members[i]);
		for_each_edge(edge, members[i]) {
			if (edge->to == NONE ||
			    (edge->kills_waiter && graph.nodes[members[i]].has_outranked))
				stuck = 0;
			else if (is_followed(edge))
				stuck &= ~(edge->moved & ~graph.twins) &
					 (is_internal(edge) ? EVERYONE : stuck_at[edge->to]);
		}
	}
	for (uint32 i = 0; i < count; i++)
		stuck_at[members[i]] = stuck;
}

/* The component's earliest node if no followed edge leaves it, or else NONE. */
static uint32 entry_if_final(const uint32 *members, uint32 count)
{
	uint32 earliest = members[0];

	for (uint32 i = 0; i < count; i++) {
		earliest = members[i] < earliest ? members[i] : earliest;
		for_each_edge(edge, members[i]) {
			if (edge->to == NONE || (is_followed(edge) && !is_internal(edge)))
				return NONE;
		}
	}
	return earliest;
}

static uint32 circular_wait_among(uint32 blocked)
{
	uint32 signature = signature_of_waits(blocked, true), found;

	if (blocked == 0 || harmless[signature % REMEMBERED] == signature)
		return 0;
	found = find_circular_wait(blocked);
	if (found == 0)
		harmless[signature % REMEMBERED] = signature;
	return found;
}

static void look_for_cycle(const uint32 *members, uint32 count)
{
	uint32 node = entry_if_final(members, count), found;

	if (node == NONE || stuck_at[node] == 0 || node > failure.node)
		return;
	if (stuck_at[node] & graph.twins) {
		learn_behaviour(IS_ASYMMETRIC);
		return;
	}
	restore_state(graph.nodes[node].state);
	found = circular_wait_among(stuck_at[node]);
	if (found != 0)
		failure = (struct ending){ node, found };
}

/* While processes are being killed one by one, those that are left may well wait for each other. */
static void look_for_cycle_before_kills(const uint32 *members, uint32 count)
{
	if (!graph.nodes[members[0]].has_killed)
		look_for_cycle(members, count);
}

static void compare_ending(const uint32 *members, uint32 count)
{
	uint32 node = entry_if_final(members, count);
	struct ending ending = { node }, *worse;

	if (node == NONE || failure.node != NONE)
		return;
	ending.stuck = stuck_at[node];
	if (ending.stuck != 0) {
		restore_state(graph.nodes[node].state);
		ending.signature =
			signature_of_waits(ending.stuck, !has_behaviour(STARTS_CONCURRENTLY));
	}
	if (first_ending.node == NONE)
		first_ending = ending;
	if (ending.signature == first_ending.signature)
		return;
	worse = __builtin_popcount(ending.stuck) > __builtin_popcount(first_ending.stuck)
			? &ending
			: &first_ending;
	failure = *worse;
	/* Name those that the other schedule does not leave waiting, if there are any. */
	if (worse->stuck & ~(ending.stuck & first_ending.stuck))
		failure.stuck &= ~(ending.stuck & first_ending.stuck);
}

static void mark_stuck(struct schedule *schedule, uint32 stuck)
{
	let_waiters_block(schedule);
	for_each_in(pid, stuck)
		schedule->is_stuck[pid] = true;
	schedule->verdict = STUCK;
}

static void note_final_component(const uint32 *members, uint32 count)
{
	uint32 node = entry_if_final(members, count);

	if (node != NONE && graph.nodes[node].edge_count > 0 && graph.has_many_processes &&
	    (graph.nodes[node].blocked != 0 || !speaks_of_threads || count > 1))
		inconclusive_reason = "a wait that lasts for ever is looked for only among the "
				      "first 31 processes";
}

static bool take_failure(struct schedule *schedule)
{
	if (has_learned || failure.node == NONE)
		return false;
	follow_path(graph.nodes[failure.node].arrival, schedule);
	mark_stuck(schedule, failure.stuck);
	return true;
}

static bool can_judge_waits(void)
{
	return !depends_on_time && !graph.has_many_processes;
}

bool find_cycle_of_waits(struct schedule *schedule)
{
	stuck_at = stuck_at ?: allocate(options.max_states * sizeof *stuck_at);
	first_ending.node = failure.node = NONE;
	if (!can_judge_waits()) {
		follow_all_nodes(is_kill);
		visit_components(note_final_component);
		return false;
	}
	follow_all_nodes(is_kill_of_waiter);
	visit_components(find_stuck_in);
	follow_all_nodes(is_kill);
	visit_components(look_for_cycle_before_kills);
	if (has_behaviour(CONTROLS_OTHER_PROCESSES)) {
		follow_all_nodes(NULL);
		visit_components(look_for_cycle);
	}
	return take_failure(schedule);
}

/* Every ending leaves the same processes waiting. One of them is still no idle server if some
 * schedule lets it work for ever. */
static void look_for_false_server(void)
{
	uint32 unlucky;

	if (graph.has_exchanged_twins) {
		learn_behaviour(IS_ASYMMETRIC);
		return;
	}
	unlucky = first_ending.stuck & find_endless_movers();
	if (unlucky != 0)
		failure = (struct ending){ first_ending.node, unlucky };
}

bool find_unlucky_waiter(struct schedule *schedule, uint32 among)
{
	if (has_learned || !can_judge_waits())
		return false;
	follow_all_nodes(NULL);
	visit_components(compare_ending);
	if (failure.node == NONE && first_ending.node != NONE && first_ending.stuck != 0)
		look_for_false_server();
	return failure.stuck & among && take_failure(schedule);
}

/* Lets the others run at random, but not kill a waiter. Returns whether one of these ever moves. */
static bool is_freed_within(uint32 stuck, int32 length, uint32 seed)
{
	static move moves[2 * NPROC];

	for (int32 done = 0, count; done < length && (count = list_moves(moves)) > 0; done++) {
		uint32 before = save_state();

		make_move(moves[random_below(&seed, count)], RANDOM_STEP, NULL);
		if (step.failure != NO_FAILURE || step.killed_waiter) {
			restore_state(before);
			if (count == 1)
				return false;
			continue;
		}
		for_each_in(pid, stuck) {
			if (step.moved >> pid & 1 || !is_blocked(pid))
				return true;
		}
	}
	return false;
}

bool stay_blocked(uint32 stuck, int32 runs, int32 length)
{
	uint32 state = save_state();
	bool is_freed = false;

	for_each_in(pid, stuck)
		is_freed |= !is_blocked(pid);
	for (int32 run = 0; run < runs && !is_freed; run++) {
		is_freed = is_freed_within(stuck, length, run);
		restore_state(state);
	}
	output_length = 0;
	return !is_freed;
}

bool are_still_stuck(const struct schedule *schedule)
{
	uint32 stuck = 0;

	for_each_in(pid, EVERYONE)
		stuck |= (uint32)schedule->is_stuck[pid] << pid;
	return stay_blocked(stuck, 8, 100);
}

bool is_stuck_in_cycle(struct schedule *schedule)
{
	uint32 blocked = 0, found;

	for (pid32 pid = 1; pid <= positions.highest_pid && pid < 32; pid++)
		blocked |= (uint32)is_blocked(pid) << pid;
	if (positions.has_killed || positions.sole_runner != NULLPROC || depends_on_time ||
	    store_is_full)
		return false;
	found = circular_wait_among(blocked);
	if (found == 0 || !stay_blocked(found, 4, 5000))
		return false;
	if (schedule != NULL)
		mark_stuck(schedule, found);
	return true;
}

void print_idle_processes(void (*record)(pid32 pid, const char *awaited))
{
	char description[DESCRIPTION_SIZE];

	if (first_ending.node == NONE || first_ending.stuck == 0)
		return;
	restore_state(graph.nodes[first_ending.node].state);
	let_waiters_block(NULL);
	for_each_in(pid, first_ending.stuck) {
		uint32 site = program_site(frame_of_process(pid));

		describe_wait(pid, description);
		record(pid, description);
		kprintf("note: %s %d \"%s\" always ends up waiting for %s", process_noun(), pid,
			proctab[pid].prname, description);
		if (site != 0) {
			kprintf(", at ");
			print_site(site);
		}
		kprintf(".\n");
	}
	kprintf("That is right for an idle server. To say so, write may_wait_forever(CALL), from "
		"<check.h>.\n");
}
