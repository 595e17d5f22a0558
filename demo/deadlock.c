/* Deadlock: its cycle, its cure by ordering, and its detection with several units. */
#include <demo.h>
#include <inspect.h>
#include <resources.h>

static sid32 locks[2];

static void take_both(int32 first)
{
	wait(locks[first]);
	sleepms(2);
	wait(locks[1 - first]);
	signal(locks[1 - first]);
	signal(locks[first]);
}

static void run_orders(void)
{
	locks[0] = demo_semaphore(1, "S");
	locks[1] = demo_semaphore(1, "Q");
	demo_spawn(take_both, INITPRIO, "P0", 0);
	demo_spawn(take_both, INITPRIO, "P1", demo_is("opposite"));
	if (demo_watch(1000) == DEMO_FINISHED)
		demo_result("both finished");
	else
		demo_result("deadlock, with %d cycle in the wait-for graph", print_waits());
}

static resources_t manager;
static const int32 one_of[2][2] = { { 1, 0 }, { 0, 1 } };
static int32 finished;

/* Its units go back when it ends. */
static void hold_and_want(int32 first)
{
	resources_request(&manager, one_of[first]);
	sleepms(2);
	resources_request(&manager, one_of[1 - first]);
	finished++;
}

static void bystander(int32 kind)
{
	resources_request(&manager, one_of[kind]);
	sleepms(30);
	finished++;
}

static void print_graph(void)
{
	for (const struct resource_client *client = manager.clients;
	     client < manager.clients + MAX_CLIENTS; client++) {
		if (client->pid != EMPTY)
			printf("   %s holds %d of R0 and %d of R1, and waits for %s\n",
			       proctab[client->pid].prname, client->held[0], client->held[1],
			       client->wanted[0]   ? "R0"
			       : client->wanted[1] ? "R1"
						   : "nothing");
	}
}

static void run_reduction(void)
{
	int32 units = demo_is("units") ? 2 : 1, deadlocked, victims = 0;
	pid32 stuck[MAX_CLIENTS], victim;

	finished = 0;
	resources_init(&manager, "R", DETECT_DEADLOCK, 2, (int32[]){ units, units });
	for (int32 kind = 0; kind < 2; kind++) {
		demo_spawn(hold_and_want, INITPRIO, "P%d", kind);
		if (units > 1)
			demo_spawn(bystander, INITPRIO, "Q%d", kind);
	}
	sleepms(10);
	print_graph();
	deadlocked = resources_deadlocked(&manager, stuck);
	for (; (victim = resources_recover(&manager)) != EMPTY; victims++)
		printf("   %s is killed, and its units go back\n", proctab[victim].prname);
	demo_watch(1000);
	demo_result("reduction found %d deadlocked, %d killed, %d finished", deadlocked, victims,
		    finished);
}

DEMO(deadlock, "deadlock", "a cycle of waiting: its cause, cure and detection",
     "With one unit of each resource, a cycle in the wait-for graph is a deadlock.\n"
     "With several units it need not be, and graph reduction tells which.",
     VARIANTS({ "opposite", "two semaphores, taken in opposite orders", run_orders },
	      { "ordered", "both take them in the same order", run_orders },
	      { "units", "a cycle, but others hold units too", run_reduction },
	      { "recovery", "detect the deadlock and kill a victim", run_reduction }));
