/* main deletes a semaphore that has a waiter, while a rival makes another call on it. Whichever
 * comes first, no process may be left waiting, only one semdelete may succeed, and nothing may
 * change the free entry. */
#include <assert.h>
#include <xinu.h>

static sid32 sem;
static int deletions;

static void destroy(void)
{
	if (semdelete(sem) == OK) {
		intmask mask = disable();

		deletions++;
		restore(mask);
	}
}

static void reset(void)
{
	semreset(sem, 3);
}

static void give(void)
{
	signal(sem);
}

static void take(void)
{
	wait(sem);
}

static void delete_during(void (*rival)(void))
{
	intmask mask;
	int32 last_count;

	sem = semcreate(0);
	deletions = 0;
	resume(create(take, 4096, 30, "waiter", 0));
	resume(create(rival, 4096, 20, "rival", 0));
	destroy();
	mask = disable();
	last_count = semtab[sem].scount;
	restore(mask);

	/* At a lower priority, main runs again only when the others have ended or blocked. */
	chprio(getpid(), 10);
	assert(deletions == 1);
	assert(semtab[sem].sstate == S_FREE && isempty(semtab[sem].squeue));
	assert(semtab[sem].scount == last_count);
	chprio(getpid(), 20);
	recvclr();
}

process main(void)
{
	delete_during(take);
	delete_during(give);
	delete_during(reset);
	delete_during(destroy);
	return OK;
}
