/* Console input: a bounded buffer between the receive interrupt and the readers. While the buffer
 * is full, the driver does not read the chip. That makes the sender wait, so no input is lost. */
#include <clock.h>
#include <core/scheduler.h>
#include <core/watch.h>
#include <driver/hardware.h>
#include <driver/tty.h>
#include <semaphore.h>
#include <tty.h>
#include <x86/machine.h>

static byte queue[TTY_QUEUE_SIZE];
static uint32 added, removed;
static bool ended;
static bool (*interrupt_handler)(void);

static bool has_room(void)
{
	return added - removed < TTY_QUEUE_SIZE;
}

void console_on_interrupt(bool (*handler)(void))
{
	interrupt_handler = handler;
}

void tty_arrive(byte ch)
{
	if (ch == CONTROL('C') && interrupt_handler != NULL && interrupt_handler())
		return;
	if (has_room()) {
		queue[added++ % TTY_QUEUE_SIZE] = ch;
		signal(tty.isem);
	}
}

/* Waits for one byte of input, or for the host's message that the input has ended. */
static int32 receive_byte(void)
{
	byte ch = uart_receive();

	if (tty.hosted && ch == HOST_ESCAPE && uart_receive() == HOST_END_OF_INPUT)
		return EOF;
	return ch;
}

static void take_in(int32 ch)
{
	if (ch != EOF) {
		tty_arrive(ch);
	} else {
		ended = true;
		semreset(tty.isem, 0);
	}
}

void tty_receive(void)
{
	while (!tty.lockstep && has_room() && uart_has_byte())
		take_in(receive_byte());
	uart_set_interrupt(UART_RECEIVED, !tty.lockstep && has_room());
}

/* Keeps a seeded run repeatable: however long the host takes to send the line, the kernel sees
 * exactly one clock tick. */
static void receive_line_outside_time(void)
{
	uint64 before = getticks();
	int32 ch;

	resched_cntl(DEFER_START);
	do {
		ch = receive_byte();
		take_in(ch);
	} while (ch != EOF && ch != '\n' && ch != '\r' && has_room());
	pit_start(1);
	while (!pic_is_pending(IRQ_CLOCK))
		continue;
	pit_start(1);
	discount_ticks(getticks() - before);
	resched_cntl(DEFER_STOP);
}

/* The host does not read its standard input until a process asks for some. */
static void ask_for_input(void)
{
	ended |= tty.capture != NULL;
	if (ended)
		return;
	if (tty.hosted)
		tty_tell_host(HOST_WANT_INPUT);
	while (tty.lockstep && !ended && added == removed)
		receive_line_outside_time();
}

int32 tty_next_byte(void)
{
	if (added == removed)
		ask_for_input();
	if (!ended)
		claim_unit(tty.isem);
	if (added == removed)
		return EOF;
	uart_set_interrupt(UART_RECEIVED, !tty.lockstep);
	return queue[removed++ % TTY_QUEUE_SIZE];
}

int32 tty_bytes_waiting(void)
{
	static bool asked;

	if (added == removed && (tty.lockstep || !asked))
		ask_for_input();
	asked = true;
	return (int32)(added - removed);
}

syscall kgetc(void)
{
	intmask mask = disable();
	int32 ch;

	ask_for_input();
	if (ended || semtab[tty.isem].scount > 0) {
		ch = tty_next_byte();
	} else {
		ch = receive_byte();
		if (ch == EOF)
			take_in(EOF);
	}
	restore(mask);
	return ch;
}
