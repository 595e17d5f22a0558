/* Two workers never block, so only the clock can make them take turns. */
#include <assert.h>
#include <x86/cpu.h>
#include <xinu.h>

#define TURNS 6

static volatile int turn;

static void check_start(void)
{
	char *top = proctab[currpid].prstkbase, on_stack;

	assert(read_eflags() & EFLAGS_INTERRUPTS);
	assert(&on_stack<top && & on_stack> top - proctab[currpid].prstklen);
	assert(*(uint32 *)top == STACKMAGIC);
}

static void take_turns(int first)
{
	check_start();
	for (int mine = first; mine < TURNS; mine += 2) {
		while (turn != mine)
			continue;
		turn++;
	}
}

static void even_worker(void)
{
	take_turns(0);
}

static void odd_worker(void)
{
	take_turns(1);
}

process main(void)
{
	uint32 free_bytes = memlist.mlength;
	pid32 brief = create(check_start, 4096, 30, "brief", 0);
	pid32 even = create(even_worker, 4096, 10, "even", 0);
	pid32 odd = create(odd_worker, 4096, 10, "odd", 0);

	resume(brief);
	assert(proctab[brief].prstate == PR_FREE && recvclr() == (umsg32)brief);

	resume(even);
	resume(odd);
	chprio(getpid(), 5);
	assert(turn == TURNS);
	assert(proctab[even].prstate == PR_FREE && proctab[odd].prstate == PR_FREE);
	assert(memlist.mlength == free_bytes);
	return OK;
}
