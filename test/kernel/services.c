#include "harness.h"
#include <limits.h>
#include <random.h>
#include <stdlib.h>

static int32 port;

static void port_receiver(int32 unused)
{
	int32 message = (int32)ptrecv(port);

	tell(message == SYSERR ? '!' : message);
}

static void a_killed_receiver_leaves_its_message(void)
{
	pid32 first;

	port = ptcreate(1);
	first = START(port_receiver, LOW, 0);
	START(port_receiver, LOW, 0);
	sleepms(1);
	EQUAL(ptcount(port), -2);
	ptsend(port, 'x');
	kill(first);
	sleepms(1);
	STORY("x");
	ptdelete(port, NULL);
}

static void port_sender(int32 letter)
{
	ptsend(port, letter);
}

static void a_port_counts_its_blocked_senders_and_keeps_their_order(void)
{
	port = ptcreate(2);
	for (int32 i = 0; i < 5; i++)
		START(port_sender, HIGH, 'a' + i);
	for (int32 left = 5; left > 0; left--) {
		EQUAL(ptcount(port), left);
		port_receiver(0);
	}
	STORY("abcde");
	ptdelete(port, NULL);
}

static int32 dispose(int32 message)
{
	tell(message);
	return OK;
}

static void a_reset_cancels_a_message_that_was_handed_over(void)
{
	port = ptcreate(2);
	START(port_receiver, LOW, 0);
	sleepms(1);
	ptsend(port, 'x');
	EQUAL(ptreset(port, dispose), OK);
	ptsend(port, 'y');
	sleepms(1);
	STORY("x!");
	EQUAL(ptrecv(port), 'y');
	ptdelete(port, dispose);
	CHECK(ptcreate(-1) == SYSERR && ptcreate(INT_MAX) == SYSERR && ptcount(port) == SYSERR);
}

static void buffers_are_freed_once(void)
{
	bpid32 pool = mkbufpool(9, 2);
	char *a = getbuf(pool), *b = getbuf(pool);

	keeps_resources = true;
	CHECK(a != b && (uint32)a % 4 == 0 && (uint32)b % 4 == 0);
	CHECK(freebuf(a + 4) == SYSERR && freebuf(NULL) == SYSERR);
	CHECK(freebuf(a) == OK);
	CHECK(freebuf(a) == SYSERR);
	CHECK(mkbufpool(1, 1) == SYSERR && mkbufpool(8, 0) == SYSERR);
}

static void buffer_taker(bpid32 pool)
{
	tell(freebuf(getbuf(pool)) == OK ? 'b' : '!');
}

static void a_killed_taker_leaves_its_buffer(void)
{
	bpid32 pool = mkbufpool(8, 1);
	char *buffer = getbuf(pool);
	pid32 first = START(buffer_taker, LOW, pool);

	keeps_resources = true;
	START(buffer_taker, LOW, pool);
	sleepms(1);
	freebuf(buffer);
	kill(first);
	sleepms(1);
	STORY("b");

	/* The next process in that slot has no buffer to leave. */
	create_with_pid(first, tell, LOW, 0);
	kill(first);
	EQUAL(semcount(buftab[pool].bpsem), 1);
}

static void random_blocks_never_overlap(void)
{
	static struct {
		char *start;
		uint32 size;
	} blocks[40];
	uint32 state = 1;

	for (int32 round = 0; round < 3000 + 40; round++) {
		int32 i = round < 3000 ? (int32)random_below(&state, 40) : round - 3000;

		if (blocks[i].size > 0) {
			CHECK(blocks[i].start[0] == i && blocks[i].start[blocks[i].size - 1] == i);
			EQUAL(freemem(blocks[i].start, blocks[i].size), OK);
			EQUAL(freemem(blocks[i].start, blocks[i].size), SYSERR);
			blocks[i].size = 0;
		} else if (round < 3000) {
			uint32 size = blocks[i].size = 1 + random_below(&state, 300);

			blocks[i].start =
				round % 2 ? getmem(size) : getstk(size) + 4 - (uint32)roundmb(size);
			memset(blocks[i].start, i, size);
		}
	}
	EQUAL(memlist.mnext->mlength, memlist.mlength);
	CHECK(getmem(-1) == (char *)SYSERR && getstk(0) == (char *)SYSERR);
	CHECK(freemem(NULL, 8) == SYSERR && freemem((char *)SYSERR, 8) == SYSERR);
	EQUAL(freestk(getstk(100), 100), OK);
}

static void malloc_and_its_kin(void)
{
	char *text = strdup("abc");
	int32 *zeros = calloc(10, sizeof *zeros);

	text = realloc(text, 1000);
	CHECK(strcmp(text, "abc") == 0 && zeros[9] == 0);
	free(text);
	free(zeros);
	free(NULL);
	text = malloc(0x7fffffff);
	CHECK(text == NULL);
	free(text);
}

static void devices_answer_or_refuse(void)
{
	char ch;

	CHECK(write(NULLDEV, "abc", 3) == 3 && read(NULLDEV, &ch, 1) == EOF);
	CHECK(getc(NULLDEV) == EOF && open(NULLDEV, "", "") == NULLDEV && close(NULLDEV) == OK);
	CHECK(putc(NDEVS, 'x') == SYSERR && getc(-1) == SYSERR && seek(CONSOLE, 0) == SYSERR);
	CHECK(control(CONSOLE, 99, 0, 0) == SYSERR && write(CONSOLE, "", -1) == SYSERR);
}

static int32 written;

static void flood(int32 unused)
{
	/* With interrupts masked nothing is sent, so the queue fills and the process blocks. */
	intmask mask = disable();

	for (written = 0; written < 100000; written++)
		putc(CONSOLE, written % 80 == 79 ? '\n' : '.');
	restore(mask);
}

/* Returns how many characters the output queue took before the writer blocked. */
static int32 fill_the_queue_and_kill_the_writer(bool after_its_wakeup)
{
	intmask mask = disable();
	pid32 writer = START(flood, HIGH, 0);
	uint16 state;

	if (after_its_wakeup) {
		chprio(writer, LOW);
		enable();
		for (int32 ms = 0; ms < 100 && proctab[writer].prstate == PR_WAIT; ms++)
			spin_for(1);
	}
	state = proctab[writer].prstate;
	kill(writer);
	restore(mask);
	printf("\n");
	sleepms(100);
	EQUAL(state, after_its_wakeup ? PR_READY : PR_WAIT);
	return written;
}

static void killing_a_writer_loses_no_room(void)
{
	int32 room = fill_the_queue_and_kill_the_writer(false);

	CHECK(room > 0);
	EQUAL(fill_the_queue_and_kill_the_writer(true), room);
	EQUAL(fill_the_queue_and_kill_the_writer(false), room);
}

static void the_audit_notices_damage(void)
{
	sid32 sem = semcreate(0);

	semtab[sem].scount = -1;
	CHECK(strstr(audit(), "count -1, but 0") != NULL);
	semtab[sem].scount = 0;
	semdelete(sem);
	memlist.mlength += 8;
	CHECK(strstr(audit(), "add up") != NULL);
	memlist.mlength -= 8;
	proctab[NULLPROC].prstate = PR_SUSP;
	CHECK(strstr(audit(), "process 0") != NULL);
	proctab[NULLPROC].prstate = PR_READY;
}

process main(void)
{
	RUN(a_killed_receiver_leaves_its_message);
	RUN(a_port_counts_its_blocked_senders_and_keeps_their_order);
	RUN(a_reset_cancels_a_message_that_was_handed_over);
	RUN(random_blocks_never_overlap);
	RUN(buffers_are_freed_once);
	RUN(a_killed_taker_leaves_its_buffer);
	RUN(malloc_and_its_kin);
	RUN(devices_answer_or_refuse);
	RUN(killing_a_writer_loses_no_room);
	RUN(the_audit_notices_damage);
	return kprintf("done\n");
}
