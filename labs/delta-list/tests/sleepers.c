/* All three functions, with the real clock. */
#include <assert.h>
#include <xinu.h>

#define SLACK 3 /* milliseconds that a woken process may need before it runs */

static int woken;

static void sleeper(int32 milliseconds)
{
	intmask mask = disable();
	int32 start = ctr1000, slept;

	sleepms(milliseconds);
	slept = ctr1000 - start;
	if (slept < milliseconds || slept > milliseconds + SLACK)
		kprintf("sleepms(%d) took %d ms\n", milliseconds, slept);
	assert(slept >= milliseconds && slept <= milliseconds + SLACK);
	woken++;
	restore(mask);
}

static void receiver(int32 milliseconds, umsg32 expected)
{
	assert(recvtime(milliseconds) == expected);
	woken++;
}

static pid32 start(void *function, int32 milliseconds, umsg32 message)
{
	pid32 pid = create(function, 4096, 30, "sleeper", 2, milliseconds, message);

	resume(pid);
	return pid;
}

process main(void)
{
	pid32 victim, listener;

	start(sleeper, 90, 0);
	start(sleeper, 30, 0);
	victim = start(sleeper, 50, 0);
	listener = start(receiver, 70, 'm');
	start(receiver, 100, TIMEOUT);
	sleeper(10);
	start(sleeper, 50, 0);
	kill(victim);
	send(listener, 'm');
	sleeper(110);
	assert(woken == 7 && isempty(sleepq));
	return OK;
}
