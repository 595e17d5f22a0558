/* Decides which process runs on which processor.
 *
 * There is one readylist, in order of priority. With separate lists, each process has a home
 * processor, and a processor's list is the processes whose home it is. Lists that were really
 * separate would be no faster, because there is only one kernel lock.
 */
#include <core/elsewhere.h>
#include <core/switching.h>
#include <topology.h>
#include <x86/smp.h>

#define PUSH_INTERVAL 10 /* milliseconds */
/* How long a process waits for its last processor, under soft affinity, or for its own node. */
#define PATIENCE (8 * QUANTUM)

static struct place {
	uint32 allowed;
	int32 last, home;
	int32 node; /* its own */
	uint32 migrations, ready_since;
	bool has_run;
} places[NPROC];

static enum placement placement;
static bool aware = true; /* of the topology */
static const struct cpu_position *positions;

static bool is_allowed(pid32 pid, int32 cpu)
{
	return places[pid].allowed >> cpu & 1;
}

static bool may_run_on(pid32 pid, int32 cpu)
{
	return is_allowed(pid, cpu) && (placement != SEPARATE_LISTS || places[pid].home == cpu);
}

/* In busy[], 0 stands for an idle processor. */
static bool siblings_are_idle(int32 cpu, const int32 busy[])
{
	for (int32 other = 0; other < cpu_count; other++) {
		if (other != cpu && positions[other].core == positions[cpu].core &&
		    busy[other] != 0)
			return false;
	}
	return true;
}

static bool is_away(pid32 pid, int32 cpu)
{
	return aware && places[pid].has_run && places[pid].node != positions[cpu].node;
}

/* An idle core counts for more than the process's own node. */
static int32 topology_score(pid32 pid, int32 cpu, const int32 busy[])
{
	return 2 * (aware && siblings_are_idle(cpu, busy)) + !is_away(pid, cpu);
}

/* After the topology comes the processor that the process last ran on, and then this one. */
static int32 score(pid32 pid, int32 cpu, const int32 levels[])
{
	return 4 * topology_score(pid, cpu, levels) + 2 * (cpu == places[pid].last) +
	       (cpu == this_cpu);
}

/* Returns the least busy processor, and among equals the one with the highest score. */
static int32 best_processor(pid32 pid, const int32 levels[])
{
	int32 best = NO_CPU;

	for (int32 cpu = 0; cpu < cpu_count; cpu++) {
		if (may_run_on(pid, cpu) && (best == NO_CPU || levels[cpu] < levels[best] ||
					     (levels[cpu] == levels[best] &&
					      score(pid, cpu, levels) > score(pid, best, levels))))
			best = cpu;
	}
	return best;
}

static bool can_have_turn_on(pid32 pid, int32 cpu, const int32 levels[])
{
	return may_run_on(pid, cpu) && levels[cpu] <= proctab[pid].prprio;
}

static bool would_rather_wait(pid32 pid, const int32 levels[])
{
	const struct place *place = &places[pid];

	if (!place->has_run || ctr1000 - place->ready_since >= PATIENCE)
		return false;
	for (int32 cpu = 0; cpu < cpu_count && is_away(pid, this_cpu); cpu++) {
		if (!is_away(pid, cpu) && can_have_turn_on(pid, cpu, levels))
			return true;
	}
	return placement == SOFT_AFFINITY && place->last != this_cpu &&
	       can_have_turn_on(pid, place->last, levels);
}

/* Assigns the ready processes to processors, highest priority first, and interrupts each other
 * processor that gets one. Returns the process for this processor, or EMPTY. own_level is the
 * priority that this processor is running at. */
static pid32 deal(int32 own_level)
{
	int32 levels[MAX_CPUS] = { 0 };
	pid32 mine = EMPTY;

	for (int32 cpu = 0; cpu < cpu_count; cpu++)
		levels[cpu] = cpu == this_cpu ? own_level : proctab[running_on(cpu)].prprio;
	for_each_queued(pid, readylist) {
		int32 priority = proctab[pid].prprio, cpu = best_processor(pid, levels);

		if (priority == 0)
			break;
		if (cpu == NO_CPU)
			continue;
		if (levels[cpu] < priority) {
			levels[cpu] = priority;
			if (cpu != this_cpu)
				interrupt_processor(cpu);
			else
				mine = pid;
		} else if (mine == EMPTY && priority == own_level && may_run_on(pid, this_cpu) &&
			   !would_rather_wait(pid, levels)) {
			mine = pid; /* equals take turns */
		}
	}
	return mine;
}

static int32 load_of(int32 cpu)
{
	int32 load = !is_null_process(running_on(cpu));

	for_each_queued(pid, readylist)
		load += !is_null_process(pid) && places[pid].home == cpu;
	return load;
}

/* If so, the other idle processor will soon pull the process itself. */
static bool better_one_is_idle(pid32 pid, int32 cpu, const int32 loads[])
{
	for (int32 other = 0; other < cpu_count; other++) {
		if (loads[other] == 0 && is_allowed(pid, other) &&
		    topology_score(pid, other, loads) > topology_score(pid, cpu, loads))
			return true;
	}
	return false;
}

/* Moves one ready process from the longest list, if that improves the balance. */
static bool move_one_to(int32 cpu, int32 its_load)
{
	int32 loads[MAX_CPUS] = { 0 };
	pid32 best = EMPTY;

	for (int32 other = 0; other < cpu_count; other++)
		loads[other] = other == cpu ? its_load : load_of(other);
	for_each_queued(pid, readylist) {
		int32 load = loads[places[pid].home];

		if (!is_null_process(pid) && is_allowed(pid, cpu) && load > its_load + 1 &&
		    !better_one_is_idle(pid, cpu, loads) &&
		    (best == EMPTY || load > loads[places[best].home]))
			best = pid;
	}
	if (best != EMPTY)
		places[best].home = cpu;
	return best != EMPTY;
}

static void push(void)
{
	int32 shortest = 0;

	for (int32 cpu = 1; cpu < cpu_count; cpu++)
		shortest = load_of(cpu) < load_of(shortest) ? cpu : shortest;
	if (move_one_to(shortest, load_of(shortest)) && is_null_process(running_on(shortest)))
		interrupt_processor(shortest);
}

static void move_in(pid32 pid)
{
	struct place *place = &places[pid];

	place->migrations += place->has_run && place->last != this_cpu;
	place->last = place->home = this_cpu;
	if (!place->has_run)
		place->node = positions[this_cpu].node;
	place->has_run = true;
	refresh_tlb();
}

static void choose_for_this_processor(void)
{
	bool is_running = proctab[currpid].prstate == PR_CURR;
	bool can_stay = is_running && is_allowed(currpid, this_cpu) && !kernel_lock_is_borrowed();
	int32 level = can_stay ? proctab[currpid].prprio : 0;
	pid32 next = kernel_lock_is_borrowed() ? EMPTY : deal(level);

	if (next == EMPTY && level == 0 && placement == SEPARATE_LISTS &&
	    !kernel_lock_is_borrowed() && move_one_to(this_cpu, 0))
		next = deal(level);
	if (next == EMPTY && (can_stay || is_null_process(currpid)))
		return;
	next = next != EMPTY ? next : this_cpu;
	move_in(next);
	if (is_running) {
		places[currpid].ready_since = ctr1000;
		return_to_ready_list();
	}
	make_current(next, QUANTUM);
	/* Another processor may be able to run the process that has just been preempted. */
	if (is_running && !kernel_lock_is_borrowed())
		deal(MAXKEY);
}

/* Another processor wants to kill or suspend the process that runs here. It has lent the kernel
 * lock so that this processor can switch away from that process. */
static void step_aside(void)
{
	struct defer own = Defer;

	/* This makes the null process look for work once the lender has finished. */
	interrupt_processor(this_cpu);
	Defer = (struct defer){ 0 };
	resched();
	Defer = own;
}

static void hear(enum event event, pid32 pid, int32 unused)
{
	if (event == EVENT_CREATE) {
		places[pid] = (struct place){ is_null_process(currpid) ? ANY_CPU
								       : places[currpid].allowed,
					      this_cpu, this_cpu, places[currpid].node };
		note_stale_tlbs();
	} else if (event == EVENT_WAKE) {
		places[pid].ready_since = ctr1000;
	} else if (placement == SEPARATE_LISTS && ctr1000 % PUSH_INTERVAL == 0) {
		push();
	}
}

static void reschedule_everywhere(void)
{
	for (int32 cpu = 0; cpu < cpu_count; cpu++) {
		if (cpu != this_cpu)
			interrupt_processor(cpu);
	}
	resched();
}

syscall setaffinity(pid32 pid, uint32 processors)
{
	intmask mask = disable();
	bool valid = !isbadpid(pid) && !is_null_process(pid) &&
		     (processors &= (1 << cpu_count) - 1) != 0;

	if (valid) {
		if (!(processors >> places[pid].last & 1))
			preempt_elsewhere(pid);
		places[pid].allowed = processors;
		if (!is_allowed(pid, places[pid].home))
			places[pid].home = __builtin_ctz(processors);
		resched();
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

enum placement set_placement(enum placement wanted)
{
	intmask mask = disable();
	enum placement former = placement;

	placement = wanted;
	reschedule_everywhere();
	restore(mask);
	return former;
}

enum placement get_placement(void)
{
	return placement;
}

bool set_topology_aware(bool wanted)
{
	intmask mask = disable();
	bool former = aware;

	aware = wanted;
	restore(mask);
	return former;
}

bool is_topology_aware(void)
{
	return aware;
}

int32 own_node_of(pid32 pid)
{
	return isbadpid(pid) ? SYSERR : places[pid].node;
}

int32 getcpu(void)
{
	return *(volatile int32 *)&this_cpu;
}

int32 cpu_of(pid32 pid)
{
	return isbadpid(pid) ? SYSERR : places[pid].last;
}

uint32 migrations_of(pid32 pid)
{
	return isbadpid(pid) ? 0 : places[pid].migrations;
}

void placement_init(void)
{
	static struct listener listener = { .events = EVENT_CREATE | EVENT_WAKE | EVENT_CHARGE,
					    .hear = hear };

	positions = machine_topology()->cpus;
	for (int32 cpu = 0; cpu < cpu_count; cpu++)
		places[cpu] = (struct place){ 1 << cpu, cpu, cpu, positions[cpu].node };
	on_borrowing = step_aside;
	choose_next = choose_for_this_processor;
	listener_add(&listener);
}
