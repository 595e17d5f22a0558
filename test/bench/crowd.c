/* The cost of the basic calls while 900 other processes are ready, asleep or waiting. */
#include <xinu.h>

#define CROWD 900
#define ROUNDS 10000

static sid32 gate, sem;

static void stay(int32 kind)
{
	if (kind == 2)
		sleep(100000);
	else if (kind == 3)
		wait(gate);
	for (;;)
		yield();
}

static void quit(void)
{
}

static uint32 since(uint32 start, uint32 operations)
{
	return ((uint32)getticks() - start + operations / 2) / operations;
}

static void measure(const char *name)
{
	pid32 partner = create(stay, MINSTK, INITPRIO, "partner", 1, 0);
	uint32 start, yields, pairs;

	resume(partner);
	start = getticks();
	for (int32 i = 0; i < ROUNDS; i++)
		yield();
	yields = since(start, 2 * ROUNDS);
	kill(partner);

	start = getticks();
	for (int32 i = 0; i < ROUNDS; i++) {
		wait(sem);
		signal(sem);
	}
	pairs = since(start, ROUNDS);

	start = getticks();
	for (int32 i = 0; i < ROUNDS; i++)
		resume(create(quit, 4096, 40, "quitter", 0));
	kprintf("%-8s %6u %12u %12u\n", name, yields, pairs, since(start, ROUNDS));
}

process main(void)
{
	static const char *const kinds[] = { "none", "ready", "asleep", "waiting" };
	static pid32 crowd[CROWD];

	gate = semcreate(0);
	sem = semcreate(1);
	kprintf("crowd     yield  wait_signal  create_exit\n");
	measure(kinds[0]);
	for (int32 kind = 1; kind < 4; kind++) {
		for (int32 i = 0; i < CROWD; i++)
			resume(crowd[i] =
				       create(stay, MINSTK, kind == 1 ? 10 : 30, "crowd", 1, kind));
		measure(kinds[kind]);
		for (int32 i = 0; i < CROWD; i++)
			kill(crowd[i]);
	}
	return OK;
}
