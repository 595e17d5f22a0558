/* Console output: a bounded buffer between the processes and the transmit interrupt. */
#include <core/scheduler.h>
#include <driver/hardware.h>
#include <driver/tty.h>
#include <format.h>
#include <semaphore.h>
#include <switches.h>
#include <tty.h>

static char queue[TTY_QUEUE_SIZE];
static uint32 added, removed, bytes_sent;
static int32 unsignalled; /* places freed by tty_flush, which must not reschedule */
static bool in_mid_line;

static void send_byte(char ch)
{
	if (tty.screen)
		vga_put(ch);
	if (tty.hosted && (byte)ch == HOST_ESCAPE)
		uart_send(HOST_ESCAPE);
	uart_send(ch);
	bytes_sent += !CHECKING; /* it must not tell two states apart */
}

static void send_character(char ch)
{
	/* The host's terminal adds its own carriage returns. */
	if (ch == '\n' && !tty.hosted && tty.mode != TC_MODER)
		send_byte('\r');
	send_byte(ch);
	in_mid_line = ch != '\n';
}

static void send_oldest(void)
{
	send_character(queue[removed++ % TTY_QUEUE_SIZE]);
	unsignalled++;
}

void tty_transmit(void)
{
	if (removed != added && uart_can_send())
		send_oldest();
	if (unsignalled > 0)
		signaln(tty.osem, unsignalled);
	unsignalled = 0;
	uart_set_interrupt(UART_SENT, removed != added);
}

void tty_flush(void)
{
	while (removed != added)
		send_oldest();
	while (!uart_can_send())
		continue;
}

/* Sends what is queued first, so that kprintf and printf appear in the order of the calls. */
void tty_put_uncaptured(char ch)
{
	if (removed != added)
		tty_flush();
	send_character(ch);
}

void tty_put_polled(char ch)
{
	(tty.capture ?: tty_put_uncaptured)(ch);
}

uint32 tty_bytes_printed(void)
{
	return bytes_sent + (added - removed);
}

void tty_tell_host(char message)
{
	uart_send(HOST_ESCAPE);
	uart_send(message);
}

devcall ttyputc(struct dentry *device, char ch)
{
	intmask mask = disable();
	bool may_block = Defer.ndefers == 0 && !is_null_process(currpid) && tty.capture == NULL;

	if (tty.serial && may_block && claim_unit(tty.osem)) {
		queue[added++ % TTY_QUEUE_SIZE] = ch;
		uart_set_interrupt(UART_SENT, true);
	} else {
		tty_put_polled(ch);
	}
	restore(mask);
	return OK;
}

devcall ttywrite(struct dentry *device, const char *buffer, int32 count)
{
	for (int32 i = 0; i < count; i++)
		ttyputc(device, observed_character(&buffer[i]));
	return count;
}

syscall kputc(byte ch)
{
	intmask mask = disable();

	tty_put_polled((char)ch);
	restore(mask);
	return OK;
}

static void put_polled(void *unused, char ch)
{
	tty_put_polled(ch);
}

syscall kprintf(const char *format, ...)
{
	intmask mask = disable();
	va_list args;

	va_start(args, format);
	format_to(put_polled, NULL, format, args);
	va_end(args);
	restore(mask);
	return OK;
}

void console_fresh_line(void)
{
	intmask mask = disable();

	tty_flush();
	if (in_mid_line)
		tty_put_polled('\n');
	restore(mask);
}

static void put_notice(void *unused, char ch)
{
	if (tty.hosted)
		send_byte(ch);
	else
		send_character(ch);
}

void console_notice(const char *format, ...)
{
	intmask mask = disable();
	va_list args;

	tty_flush();
	if (tty.hosted)
		tty_tell_host(HOST_NOTICE_BEGINS);
	else
		console_fresh_line();
	va_start(args, format);
	format_to(put_notice, NULL, format, args);
	va_end(args);
	if (tty.hosted)
		tty_tell_host(HOST_NOTICE_ENDS);
	restore(mask);
}
