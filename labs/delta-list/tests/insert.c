/* insertd alone, on a queue of the test's own. */
#include "lists.h"
#include <limits.h>

process main(void)
{
	intmask mask = disable();
	qid16 q = newqueue();
	pid32 a = new_process(), b = new_process(), c = new_process(), d = new_process();
	pid32 e = new_process(), f = new_process();

	assert(insertd(a, q, 10) == OK);
	assert(holds(q, LIST({ a, 10 })));
	assert(insertd(b, q, 25) == OK); /* at the end */
	assert(holds(q, LIST({ a, 10 }, { b, 25 })));
	assert(insertd(c, q, 4) == OK); /* at the front */
	assert(holds(q, LIST({ c, 4 }, { a, 10 }, { b, 25 })));
	assert(insertd(d, q, 12) == OK); /* in the middle */
	assert(holds(q, LIST({ c, 4 }, { a, 10 }, { d, 12 }, { b, 25 })));
	assert(insertd(e, q, 10) == OK); /* behind one that is due at the same tick */
	assert(holds(q, LIST({ c, 4 }, { a, 10 }, { e, 10 }, { d, 12 }, { b, 25 })));

	assert(insertd(-1, q, 5) == SYSERR);
	assert(insertd(INT_MIN, q, 5) == SYSERR);
	assert(insertd(NPROC, q, 5) == SYSERR);
	assert(insertd(NPROC - 1, q, 5) == SYSERR); /* there is no such process */
	assert(insertd(f, -1, 5) == SYSERR);
	assert(insertd(f, NQENT, 5) == SYSERR);

	assert(insertd(f, q, MAXKEY) == OK);
	assert(holds(q, LIST({ c, 4 }, { a, 10 }, { e, 10 }, { d, 12 }, { b, 25 }, { f, MAXKEY })));
	while (nonempty(q))
		kill(dequeue(q));
	restore(mask);
	return OK;
}
