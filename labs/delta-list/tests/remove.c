/* leave_sleep_list alone, through unsleep and kill. */
#include "lists.h"

process main(void)
{
	intmask mask = disable();
	pid32 a = new_process(), b = new_process(), c = new_process(), d = new_process();
	pid32 e = new_process(), f = new_process();

	fill_sleep_list(LIST({ a, 3 }, { b, 8 }, { c, 15 }, { d, 15 }, { e, 26 }, { f, 40 }));
	assert(unsleep(b) == OK); /* from the middle */
	assert(holds(sleepq, LIST({ a, 3 }, { c, 15 }, { d, 15 }, { e, 26 }, { f, 40 })));
	assert(unsleep(f) == OK); /* from the end */
	assert(holds(sleepq, LIST({ a, 3 }, { c, 15 }, { d, 15 }, { e, 26 })));
	assert(kill(a) == OK); /* from the front */
	assert(holds(sleepq, LIST({ c, 15 }, { d, 15 }, { e, 26 })));
	assert(kill(c) == OK); /* before one that is due at the same tick */
	assert(holds(sleepq, LIST({ d, 15 }, { e, 26 })));
	assert(kill(d) == OK && kill(e) == OK);
	assert(holds(sleepq, NULL, 0));

	/* A key needs all its 32 bits. */
	fill_sleep_list(LIST({ b, 1000000000 }, { f, MAXKEY }));
	assert(unsleep(b) == OK);
	assert(holds(sleepq, LIST({ f, MAXKEY })));
	assert(unsleep(f) == OK);

	/* These can join another queue. */
	assert(resume(b) != SYSERR && resume(f) != SYSERR);
	assert(proctab[b].prstate == PR_READY && proctab[f].prstate == PR_READY);
	restore(mask);
	return OK;
}
