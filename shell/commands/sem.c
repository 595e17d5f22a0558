/* The semaphore table. */
#include <inspect.h>
#include <pager.h>
#include <shell.h>
#include <xinu.h>

#define WAITERS_COLUMN 29

static void print_semaphore(struct pager *pager, sid32 sem)
{
	char name[DESCRIPTION_SIZE];
	pid32 waiters[NPROC];
	int32 count, waiting = 0;
	intmask mask = disable();

	/* Copy the queue first, because printing may block and the queue may change meanwhile. */
	count = semtab[sem].scount;
	for (pid32 pid = firstid(semtab[sem].squeue); pid < NPROC; pid = queuetab[pid].qnext)
		waiters[waiting++] = pid;
	semaphore_name(sem, name);
	restore(mask);

	pager_printf(pager, "%3d %-16s %6d", sem, name, count);
	for (int32 i = 0; i < waiting; i++)
		pager_printf(pager, "%s%d (%s)", i == 0 ? "  " : ", ", waiters[i],
			     proctab[waiters[i]].prname);
	pager_printf(pager, "\n");
}

static shellcmd list_semaphores(int32 nargs, char *args[])
{
	struct pager pager = { .indent = WAITERS_COLUMN };

	pager_printf(&pager, "%3s %-16s %6s  %s\n", "sem", "name", "count",
		     "waiters, oldest first");
	for (sid32 sem = 0; sem < NSEM; sem++) {
		/* semcreate never returns 0, so semaphore 0 is listed only if it has been used by
		 * mistake. */
		if (semtab[sem].sstate == S_USED && (sem != 0 || semtab[sem].scount != 0))
			print_semaphore(&pager, sem);
	}
	return SHELL_OK;
}

COMMAND(sem, NULL, "list the semaphores and who waits on them", list_semaphores);
