/* The core's functions as the textbook's algorithms have them: they use only the textbook's tables
 * and announce nothing. test_textbook_core.py puts each in the place of ours. */
#include <stdarg.h>
#include <xinu.h>

syscall wait(sid32 sem)
{
	intmask mask = disable();
	bool8 valid = !isbadsem(sem) && semtab[sem].sstate != S_FREE;

	if (valid && --semtab[sem].scount < 0) {
		proctab[currpid].prstate = PR_WAIT;
		proctab[currpid].prsem = sem;
		enqueue(currpid, semtab[sem].squeue);
		resched();
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall signal(sid32 sem)
{
	intmask mask = disable();
	bool8 valid = !isbadsem(sem) && semtab[sem].sstate != S_FREE;

	if (valid && semtab[sem].scount++ < 0)
		ready(dequeue(semtab[sem].squeue));
	restore(mask);
	return valid ? OK : SYSERR;
}

sid32 semcreate(int32 count)
{
	static sid32 next;
	intmask mask = disable();
	sid32 found = SYSERR;

	for (int32 tried = 0; count >= 0 && found == SYSERR && tried < NSEM; tried++) {
		if (semtab[next].sstate == S_FREE) {
			found = next;
			semtab[found].sstate = S_USED;
			semtab[found].scount = count;
		}
		next = (next + 1) % NSEM;
	}
	restore(mask);
	return found;
}

syscall semdelete(sid32 sem)
{
	intmask mask = disable();
	bool8 valid = !isbadsem(sem) && semtab[sem].sstate != S_FREE;

	if (valid) {
		semtab[sem].sstate = S_FREE;
		resched_cntl(DEFER_START);
		while (semtab[sem].scount++ < 0)
			ready(getfirst(semtab[sem].squeue));
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

status ready(pid32 pid)
{
	if (isbadpid(pid))
		return SYSERR;
	proctab[pid].prstate = PR_READY;
	insert(pid, readylist, proctab[pid].prprio);
	resched();
	return OK;
}

syscall send(pid32 pid, umsg32 message)
{
	intmask mask = disable();
	bool8 valid = !isbadpid(pid) && !proctab[pid].prhasmsg;

	if (valid) {
		proctab[pid].prmsg = message;
		proctab[pid].prhasmsg = TRUE;
		if (proctab[pid].prstate == PR_RECV) {
			ready(pid);
		} else if (proctab[pid].prstate == PR_RECTIM) {
			unsleep(pid);
			ready(pid);
		}
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall kill(pid32 pid)
{
	intmask mask = disable();
	uint16 state;

	if (isbadpid(pid) || pid == NULLPROC) {
		restore(mask);
		return SYSERR;
	}
	prcount--;
	send(proctab[pid].prparent, pid);
	freestk(proctab[pid].prstkbase, proctab[pid].prstklen);
	state = proctab[pid].prstate;
	if (state == PR_SLEEP || state == PR_RECTIM)
		unsleep(pid);
	if (state == PR_WAIT)
		semtab[proctab[pid].prsem].scount++;
	if (state == PR_WAIT || state == PR_READY)
		getitem(pid);
	proctab[pid].prstate = PR_FREE;
	if (state == PR_CURR)
		resched();
	restore(mask);
	return OK;
}

pid32 create(void *function, uint32 ssize, pri16 priority, const char *name, uint32 nargs, ...)
{
	intmask mask = disable();
	uint32 size = (uint32)roundmb(ssize < MINSTK ? MINSTK : ssize);
	pid32 pid = priority >= 1 ? newpid() : SYSERR;
	uint32 *word = (uint32 *)(pid != SYSERR ? getstk(size) : (char *)SYSERR);
	struct procent *child;
	va_list args;

	if (word == (uint32 *)SYSERR) {
		restore(mask);
		return SYSERR;
	}
	prcount++;
	child = &proctab[pid];
	child->prstate = PR_SUSP;
	child->prprio = priority;
	child->prstkbase = (char *)word;
	child->prstklen = size;
	strncpy(child->prname, name, PNMLEN - 1);
	child->prsem = -1;
	child->prparent = getpid();
	child->prhasmsg = FALSE;
	child->prdesc[0] = child->prdesc[1] = child->prdesc[2] = CONSOLE;

	*word = STACKMAGIC;
	word -= nargs;
	va_start(args, nargs);
	for (uint32 i = 0; i < nargs; i++)
		word[i] = va_arg(args, uint32);
	va_end(args);
	*--word = (uint32)INITRET;
	*--word = (uint32)function;
	*--word = (uint32)child->prstkbase; /* ebp */
	*--word = 0x200;		    /* the flags, with interrupts enabled */
	word -= 8;
	memset(word, 0, 8 * sizeof *word);
	child->prstkptr = (char *)word;
	restore(mask);
	return pid;
}

void userret(void)
{
	kill(getpid());
}

pid32 getitem(pid32 pid)
{
	queuetab[queuetab[pid].qprev].qnext = queuetab[pid].qnext;
	queuetab[queuetab[pid].qnext].qprev = queuetab[pid].qprev;
	return pid;
}

pid32 enqueue(pid32 pid, qid16 q)
{
	if (isbadqid(q) || isbadpid(pid))
		return SYSERR;
	queuetab[pid].qnext = queuetail(q);
	queuetab[pid].qprev = lastid(q);
	queuetab[lastid(q)].qnext = pid;
	lastid(q) = pid;
	return pid;
}

status insert(pid32 pid, qid16 q, int32 key)
{
	qid16 next;

	if (isbadqid(q) || isbadpid(pid))
		return SYSERR;
	for (next = firstid(q); queuetab[next].qkey >= key; next = queuetab[next].qnext)
		continue;
	queuetab[pid] = (struct qentry){ key, .qnext = next, .qprev = queuetab[next].qprev };
	queuetab[queuetab[next].qprev].qnext = pid;
	queuetab[next].qprev = pid;
	return OK;
}

syscall unsleep(pid32 pid)
{
	intmask mask = disable();
	bool8 asleep = !isbadpid(pid) &&
		       (proctab[pid].prstate == PR_SLEEP || proctab[pid].prstate == PR_RECTIM);

	if (asleep) {
		if (queuetab[pid].qnext < NPROC)
			queuetab[queuetab[pid].qnext].qkey += queuetab[pid].qkey;
		getitem(pid);
	}
	restore(mask);
	return asleep ? OK : SYSERR;
}

syscall semreset(sid32 sem, int32 count)
{
	intmask mask = disable();
	bool8 valid = count >= 0 && !isbadsem(sem) && semtab[sem].sstate != S_FREE;

	if (valid) {
		resched_cntl(DEFER_START);
		while (nonempty(semtab[sem].squeue))
			ready(getfirst(semtab[sem].squeue));
		semtab[sem].scount = count;
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall suspend(pid32 pid)
{
	intmask mask = disable();
	syscall priority = SYSERR;

	if (!isbadpid(pid) && pid != NULLPROC &&
	    (proctab[pid].prstate == PR_CURR || proctab[pid].prstate == PR_READY)) {
		if (pid != currpid)
			getitem(pid);
		proctab[pid].prstate = PR_SUSP;
		if (pid == currpid)
			resched();
		priority = proctab[pid].prprio;
	}
	restore(mask);
	return priority;
}

syscall signaln(sid32 sem, int32 count)
{
	intmask mask = disable();
	bool8 valid = count >= 0 && !isbadsem(sem) && semtab[sem].sstate != S_FREE;

	if (valid) {
		resched_cntl(DEFER_START);
		while (count-- > 0) {
			if (semtab[sem].scount++ < 0)
				ready(dequeue(semtab[sem].squeue));
		}
		resched_cntl(DEFER_STOP);
	}
	restore(mask);
	return valid ? OK : SYSERR;
}

syscall yield(void)
{
	intmask before = disable();

	resched();
	restore(before);
	return OK;
}

pri16 resume(pid32 pid)
{
	intmask mask = disable();
	bool8 valid = !isbadpid(pid) && proctab[pid].prstate == PR_SUSP;
	pri16 priority = valid ? proctab[pid].prprio : SYSERR;

	if (valid)
		ready(pid);
	restore(mask);
	return priority;
}

pri16 chprio(pid32 pid, pri16 priority)
{
	intmask mask = disable();
	pri16 former = isbadpid(pid) ? SYSERR : proctab[pid].prprio;

	if (!isbadpid(pid))
		proctab[pid].prprio = priority;
	restore(mask);
	return former;
}

umsg32 receive(void)
{
	intmask mask = disable();
	umsg32 message;

	if (proctab[currpid].prhasmsg == FALSE) {
		proctab[currpid].prstate = PR_RECV;
		resched();
	}
	message = proctab[currpid].prmsg;
	proctab[currpid].prhasmsg = FALSE;
	restore(mask);
	return message;
}

umsg32 recvtime(int32 milliseconds)
{
	intmask mask = disable();
	umsg32 message = SYSERR;

	if (milliseconds >= 0 && !proctab[currpid].prhasmsg &&
	    insertd(currpid, sleepq, milliseconds) != SYSERR) {
		proctab[currpid].prstate = PR_RECTIM;
		resched();
	}
	if (milliseconds >= 0) {
		message = proctab[currpid].prhasmsg ? proctab[currpid].prmsg : (umsg32)TIMEOUT;
		proctab[currpid].prhasmsg = FALSE;
	}
	restore(mask);
	return message;
}

syscall sleepms(int32 milliseconds)
{
	intmask mask;
	syscall result;

	if (milliseconds <= 0)
		return milliseconds == 0 ? yield() : SYSERR;
	mask = disable();
	result = insertd(currpid, sleepq, milliseconds);
	if (result != SYSERR) {
		proctab[currpid].prstate = PR_SLEEP;
		resched();
	}
	restore(mask);
	return result;
}

static void wakeup(void)
{
	resched_cntl(DEFER_START);
	while (!isempty(sleepq) && queuetab[firstid(sleepq)].qkey <= 0)
		ready(dequeue(sleepq));
	resched_cntl(DEFER_STOP);
}

void clkhandler(void)
{
	static uint32 until_next_second = 1000;

	if (--until_next_second == 0) {
		until_next_second = 1000;
		clktime++;
	}
	if (!isempty(sleepq) && --queuetab[firstid(sleepq)].qkey <= 0)
		wakeup();
	if (--preempt <= 0) {
		preempt = QUANTUM;
		resched();
	}
}

pid32 getfirst(qid16 q)
{
	return isempty(q) ? EMPTY : getitem(queuetab[queuehead(q)].qnext);
}

pid32 dequeue(qid16 q)
{
	pid32 first = isbadqid(q) ? SYSERR : getfirst(q);

	if (first >= 0)
		queuetab[first].qprev = queuetab[first].qnext = EMPTY;
	return first;
}

status insertd(pid32 pid, qid16 q, int32 key)
{
	qid16 previous = queuehead(q), next;

	if (isbadqid(q) || isbadpid(pid))
		return SYSERR;
	for (next = firstid(q); next != queuetail(q) && queuetab[next].qkey <= key;
	     next = queuetab[next].qnext) {
		key -= queuetab[next].qkey;
		previous = next;
	}
	queuetab[pid] = (struct qentry){ key, .qnext = next, .qprev = previous };
	queuetab[previous].qnext = queuetab[next].qprev = pid;
	if (next != queuetail(q))
		queuetab[next].qkey -= key;
	return OK;
}

char *getmem(uint32 nbytes)
{
	intmask mask = disable();
	uint32 size = (uint32)roundmb(nbytes);
	struct memblk **link = &memlist.mnext, *found;

	while (*link != NULL && (*link)->mlength < size)
		link = &(*link)->mnext;
	found = nbytes > 0 ? *link : NULL;
	if (found != NULL && found->mlength == size) {
		*link = found->mnext;
	} else if (found != NULL) {
		*link = (struct memblk *)((uint32)found + size);
		(*link)->mnext = found->mnext;
		(*link)->mlength = found->mlength - size;
	}
	if (found != NULL)
		memlist.mlength -= size;
	restore(mask);
	return found != NULL ? (char *)found : (char *)SYSERR;
}

syscall freemem(char *block, uint32 nbytes)
{
	intmask mask = disable();
	uint32 size = (uint32)roundmb(nbytes), lower_end;
	struct memblk *freed = (struct memblk *)block, *lower = &memlist;

	while (lower->mnext != NULL && lower->mnext < freed)
		lower = lower->mnext;
	lower_end = lower == &memlist ? 0 : (uint32)lower + lower->mlength;
	if (nbytes == 0 || block < (char *)minheap || block > (char *)maxheap ||
	    lower_end > (uint32)block ||
	    (lower->mnext != NULL && block + size > (char *)lower->mnext)) {
		restore(mask);
		return SYSERR;
	}
	memlist.mlength += size;
	if (lower_end == (uint32)block) {
		lower->mlength += size;
		freed = lower;
	} else {
		*freed = (struct memblk){ lower->mnext, size };
		lower->mnext = freed;
	}
	if ((char *)freed + freed->mlength == (char *)freed->mnext) {
		freed->mlength += freed->mnext->mlength;
		freed->mnext = freed->mnext->mnext;
	}
	restore(mask);
	return OK;
}
