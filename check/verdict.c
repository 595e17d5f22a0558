/* The checker from start to verdict: shares the time between the two searches, and reports. */
#include <boot.h>
#include <check/changes.h>
#include <check/flow/marks.h>
#include <check/flow/stand_ins.h>
#include <check/reductions/sharing.h>
#include <check/search/advice.h>
#include <check/search/cycles.h>
#include <check/search/finishing.h>
#include <check/search/random.h>
#include <check/search/shrink.h>
#include <check/search/stuck.h>
#include <check/search/systematic.h>
#include <check/states/store.h>
#include <check/stepping/output.h>
#include <check/story/record.h>
#include <check/story/story.h>
#include <check/tso/tso.h>
#include <check/verdict.h>
#include <debug/graded.h>
#include <driver/tty.h>
#include <inspect.h>
#include <lib/posix/thread.h>
#include <run.h>

#define PATIENT_SLICES 2
#define SLICE 1000 /* milliseconds */
#define SECOND_SEARCH 2000
#define EXTRA_SEARCH 3000 /* spent on looking for something worse than a race, or on the table */

static uint32 first_state;
static struct schedule found, race;
static bool may_be_simpler;
static bool is_searching, was_interrupted;
static uint32 dull_slices;

static void record_figures(void)
{
	record_number("replayed", boot_option("replay") != NULL);
	record_number("complete", graph.is_complete && inconclusive_reason == NULL);
	record_number("states", graph.node_count);
	record_number("schedules", graph.schedules);
	record_number("random_schedules", random_schedules);
	record_number("milliseconds", milliseconds_used());
}

static __attribute__((noreturn)) void conclude(const char *word, enum run_status outcome)
{
	mention_scheduler();
	kprintf("verdict: %s\n", word);
	record_figures();
	record_text("verdict", word);
	run_note(outcome);
	if (outcome == RUN_FINE && is_graded())
		send_proof();
	if (outcome == RUN_FAILED)
		show_failure_to_debugger();
	run_finish();
}

static void show_progress(bool is_over)
{
	if (tty.plain)
		return;
	tty.capture = NULL;
	kprintf("\r\033[K");
	if (!is_over)
		kprintf("%u s: %u states, up to %d preemptions; %u random schedules",
			milliseconds_used() / 1000, graph.node_count, graph.bound,
			random_schedules);
	tty.capture = capture_output;
}

static void stop_searching(void)
{
	hooks_are_on = false;
	show_progress(true);
	tty.capture = NULL;
}

static void print_effort(void)
{
	kprintf("%u states and %u schedules", graph.node_count, graph.schedules);
	if (random_schedules > 0)
		kprintf(", and %u random schedules,", random_schedules);
	kprintf(" in %u.%02u s", milliseconds_used() / 1000, milliseconds_used() % 1000 / 10);
}

static void print_coverage(void)
{
	if (graph.bound > 0 && !has_learned)
		kprintf("Every schedule with up to %d preemption%s was covered.\n", graph.bound - 1,
			graph.bound == 2 ? "" : "s");
	else
		kprintf("No bound was completed: not even all schedules with 0 preemptions were "
			"covered.\n");
	kprintf("%u random schedules passed.\n", random_schedules);
	/* The advice restores states, which is not safe in the middle of a step. */
	if (!was_interrupted)
		print_advice();
}

static __attribute__((noreturn)) void give_up(void)
{
	const char *reason = inconclusive_reason
				     ?: graph.is_full ? "the table of states is full"
						      : "the time ran out";

	stop_searching();
	record_text("reason", reason);
	kprintf("Nothing went wrong in ");
	print_effort();
	kprintf(", but %s.\n", reason);
	if (!graph.is_complete && graph.node_count > 0 && !search_was_abandoned)
		print_coverage();
	conclude("inconclusive", RUN_INCONCLUSIVE);
}

static __attribute__((noreturn)) void report_unfinished_main(void)
{
	static const char reason[] = "in some schedule main never returns: it exits, or is killed, "
				     "or waits or loops for ever";

	kprintf("Nothing else went wrong, but\n%s.\n", reason);
	record_text("reason", reason);
	conclude("unfinished", RUN_FAILED);
}

/* The last resort, for a step that never ends. */
static void notice_nmi(struct trap_frame *trap)
{
	if (!is_searching)
		return;
	hooks_are_on = false;
	was_interrupted = true;
	give_up();
}

static __attribute__((noreturn)) void refuse_token(const char *problem)
{
	tty.capture = NULL;
	kprintf("--replay: %s\n", problem);
	record_text("reason", problem);
	run_note(RUN_BAD_USAGE);
	run_finish();
}

static __attribute__((noreturn)) void report_failure(const struct schedule *schedule,
						     void (*add_details)(void))
{
	static const char *const words[] = {
		[ASSERTION] = "assertion", [FAULT] = "fault",	    [DEADLOCK] = "deadlock",
		[EXCLUSION] = "assertion", [LIVELOCK] = "livelock", [STARVATION] = "starvation",
		[RACE] = "race",	   [STUCK] = "deadlock",    [NO_FAILURE] = "ok"
	};

	if (!tell_story(schedule, first_state)) {
		if (boot_option("replay") != NULL)
			refuse_token("that schedule does not fail on this kernel; check again");
		tty.capture = NULL;
		kprintf("A schedule went wrong, but not when it was repeated. The program may use "
			"something\nthat the checker cannot restore, such as a device.\n");
		record_text("reason", "a schedule went wrong, but not when it was repeated");
		conclude("inconclusive", RUN_INCONCLUSIVE);
	}
	kprintf("\n");
	print_made_up_values();
	if (add_details != NULL)
		add_details();
	kprintf("To repeat it: --replay %s\n", token_of(schedule));
	record_text("token", token_of(schedule));
	conclude(words[schedule->verdict], RUN_FAILED);
}

/* The one with fewest preemptions among those that end a run, or break mutual exclusion. */
static enum verdict plain_failure(void)
{
	enum verdict best = NO_FAILURE;

	for (enum verdict kind = ASSERTION; kind <= LIVELOCK; kind++) {
		uint32 edge = graph.first_edge_with[kind];

		if (edge != NONE && (best == NO_FAILURE ||
				     graph.edges[edge].preemptions <
					     graph.edges[graph.first_edge_with[best]].preemptions))
			best = kind;
	}
	return best;
}

static void take_path(enum verdict verdict, struct schedule *schedule)
{
	follow_path(graph.first_edge_with[verdict], schedule);
	if (verdict == DEADLOCK)
		let_waiters_block(schedule);
	schedule->verdict = verdict;
}

static bool take_lasso(struct lasso lasso)
{
	/* A loop that waits for the clock only seems endless. */
	if (lasso.verdict == NO_FAILURE || depends_on_time || has_learned)
		return false;
	/* A loop through exchanged twins is no schedule, so the search is repeated without. */
	if (graph.has_exchanged_twins) {
		learn_behaviour(IS_ASYMMETRIC);
		return false;
	}
	follow_path(graph.nodes[lasso.start].arrival, &found);
	found.loop_start = found.length;
	for (int32 i = 0; i < lasso.length; i++)
		make_move(graph.edges[lasso.edges[i]].choice, SEARCH_STEP, &found);
	found.verdict = lasso.verdict;
	return true;
}

/* A cause comes before its effect: a main that polls or idles may only be waiting for processes
 * that are deadlocked, and a main that is blocked may be waiting for one that spins. */
static bool find_endless_wait(void)
{
	uint32 main_bit = 1 << 1;

	return find_cycle_of_waits(&found) || find_unlucky_waiter(&found, ~main_bit) ||
	       take_lasso(find_spinning(true)) || find_unlucky_waiter(&found, main_bit) ||
	       take_lasso(find_spinning(false));
}

static bool find_failure_in_graph(void)
{
	enum cycles cycles;

	if (plain_failure() != NO_FAILURE) {
		take_path(plain_failure(), &found);
		return true;
	}
	cycles = cycles_in_graph();
	if (cycles != NO_CYCLES && graph.has_chains) {
		learn_behaviour(NEEDS_SINGLE_WAITS);
		return false;
	}
	/* In a program that can always end, only a kill or an exit can hide a process that is
	 * stuck. */
	if (cycles != CYCLE_WITH_NO_EXIT && !speaks_of_threads &&
	    !has_behaviour(USES_MARKERS | CONTROLS_OTHER_PROCESSES))
		return false;
	if (has_behaviour(USES_MARKERS) &&
	    (take_lasso(find_lack_of_progress()) || take_lasso(find_starvation())))
		return true;
	return find_endless_wait();
}

static void print_requirement(const char *name, const char *key, bool fails, bool needs_requests)
{
	bool is_cut_short = !graph.is_complete || graph.first_edge_with[ASSERTION] != NONE ||
			    graph.first_edge_with[FAULT] != NONE || gap_in_memory_model() != NULL;
	bool is_unchecked = !fails && needs_requests && requesters() == 0;
	const char *result = fails	    ? "fails"
			     : is_unchecked ? "not checked"
			     : is_cut_short ? "undecided"
					    : "holds";

	record_text(key, result);
	kprintf("%-17s %s%s", name, result, is_unchecked ? ": there is no cs_request()" : "");
}

static bool someone_is_stuck_asking(void)
{
	for (const struct node *node = graph.nodes; node < graph.nodes + graph.node_count; node++) {
		if (node->edge_count == 0 && node->requesting != 0)
			return true;
	}
	return false;
}

static void print_requirements(void)
{
	bool starves = find_starvation().verdict != NO_FAILURE;
	uint32 bound = waiting_bound();

	print_requirement("mutual exclusion:", "requirements.mutual_exclusion",
			  graph.first_edge_with[EXCLUSION] != NONE || found.verdict == EXCLUSION,
			  false);
	kprintf("\n");
	print_requirement(
		"progress:", "requirements.progress",
		find_lack_of_progress().verdict != NO_FAILURE || someone_is_stuck_asking(), true);
	kprintf("\n");
	print_requirement("bounded waiting:", "requirements.bounded_waiting", starves, true);
	if (!starves && graph.is_complete && requesters() != 0) {
		if (bound == UNBOUNDED)
			kprintf(" only in that nobody starves; there is no fixed bound");
		else
			kprintf(", with bound %u", bound);
	}
	kprintf("\n\n");
}

static bool had_markers;

static void print_details(void)
{
	if (had_markers)
		print_requirements();
	if (may_be_simpler)
		kprintf("There may be a simpler schedule: shrinking this one was cut short.\n");
}

static uint32 earlier(uint32 a, uint32 b)
{
	return a < b ? a : b;
}

/* The systematic search has the first sixth of the time to itself. Random schedules then get every
 * third slice, and fewer once several slices in a row have shown them nothing new. */
static bool is_turn_of_random(uint32 slice)
{
	/* A crowd of threads that is not proved at once never will be. */
	if (speaks_of_threads && graph.has_many_processes && graph.node_count > 8 * NPROC &&
	    slice % 4 != 0)
		return true;
	return graph.is_full || (milliseconds_used() > options.milliseconds / 6 &&
				 slice % (dull_slices < PATIENT_SLICES ? 3 : 10) == 0);
}

/* Returns whether there is a failure in found. */
static bool search(uint32 deadline)
{
	uint32 next_look = 0;

	for (uint32 slice = 0; milliseconds_used() < deadline; slice++) {
		uint32 end =
			earlier(milliseconds_used() + earlier(SLICE, deadline / 10 + 1), deadline);

		if (is_turn_of_random(slice)) {
			uint32 places = places_reached;
			bool fails = search_at_random_until(end, first_state, &found);

			dull_slices = places_reached == places ? dull_slices + 1 : 0;
			if (fails && found.verdict != RACE)
				return true;
			if (fails)
				race = found;
		} else {
			search_until(end);
			if (!race_is_known && graph.first_edge_with[RACE] != NONE)
				take_path(RACE, &race);
		}
		/* The table needs the whole graph, so a failure does not end the search at once. */
		if ((!race_is_known && race.verdict == RACE && !options.lists_output) ||
		    (plain_failure() && has_behaviour(USES_MARKERS)))
			deadline = earlier(deadline, milliseconds_used() + EXTRA_SEARCH);
		race_is_known = race.verdict == RACE;
		if (plain_failure() && !has_behaviour(USES_MARKERS))
			break;
		if (graph.is_complete || (milliseconds_used() >= next_look + SLICE &&
					  !plain_failure() && 2 * milliseconds_used() < deadline)) {
			next_look = 2 * milliseconds_used();
			if (!has_learned && find_failure_in_graph())
				return true;
			if (has_learned)
				restart_search();
			if (graph.is_complete)
				return false;
		}
		show_progress(false);
	}
	return plain_failure() && find_failure_in_graph();
}

/* Random schedules cannot tell which writes race, so when only they are left, any write may. */
static bool needs_buffers(void)
{
	return buffers_could_matter() || (options.is_tso && graph.is_full);
}

/* Under TSO the search begins without store buffers, so that they are blamed only for a failure
 * that needs them. If no write races with another access, they cannot change the outcome. */
static bool search_memory_model(void)
{
	static struct schedule unbuffered;
	uint32 deadline = options.milliseconds;
	bool failed = search(options.is_tso ? deadline / 3 : deadline);

	if (options.is_tso && !failed && !race_is_known && !graph.is_complete && !needs_buffers())
		failed = search(deadline);
	/* The table of requirements must hold for the buffers too. */
	if (!needs_buffers() || (failed && !has_behaviour(USES_MARKERS)))
		return failed;
	if (failed)
		unbuffered = found;
	if (failed || race_is_known)
		deadline = earlier(deadline, milliseconds_used() + EXTRA_SEARCH);
	options.has_buffers = true;
	restart_search();
	if (search(deadline) && found.verdict != unbuffered.verdict)
		return true;
	if (failed)
		found = unbuffered;
	return failed;
}

static __attribute__((noreturn)) void shrink_and_report(struct schedule *schedule)
{
	may_be_simpler = !shrink(schedule, first_state);
	stop_searching();
	record_number("may_be_simpler", may_be_simpler);
	report_failure(schedule, print_details);
}

static __attribute__((noreturn)) void replay(const char *token)
{
	const char *problem = read_token(token, &found);

	if (problem != NULL)
		refuse_token(problem);
	report_failure(&found, NULL);
}

void check_program(pid32 (*create_main)(void))
{
	bool failed;

	options_init();
	/* From now on the host keeps the time too. */
	tty_tell_host(HOST_WINDING_DOWN);
	on_abandon = give_up;
	trap_handlers[TRAP_NMI] = notice_nmi;
	consider_changes();
	marks_init();
	store_init();
	sharing_init();
	steps_init();
	start_program(boot_flag("posix") ? create_main_thread : create_main);
	first_state = save_state();
	if (boot_option("replay") != NULL)
		replay(boot_option("replay"));

	search_init(first_state);
	is_searching = true;
	failed = search_memory_model();
	is_searching = false;
	inconclusive_reason = inconclusive_reason ?: gap_in_memory_model();
	had_markers = has_behaviour(USES_MARKERS);
	if (failed || race_is_known)
		shrink_and_report(failed ? &found : &race);
	stop_searching();
	if (graph.is_complete && is_graded() && !depends_on_time && !main_can_always_return())
		report_unfinished_main();
	if (graph.is_complete && cycles_in_graph() != NO_CYCLES)
		doubt_lengths_of_sleeps();
	if (!graph.is_complete || inconclusive_reason != NULL)
		give_up();
	print_details();
	print_idle_processes(record_idle_process);
	kprintf("Every schedule was covered: ");
	print_effort();
	kprintf(".\nThis assumes %s, and that there is no input.\n",
		options.is_tso ? "x86-TSO memory" : "sequential consistency");
	print_assumption_about_rand();
	conclude("ok", RUN_FINE);
}
