/* The console: a serial line, mirrored on the screen and keyboard when there are any. */
#include <boot.h>
#include <driver/hardware.h>
#include <driver/tty.h>
#include <interrupts.h>
#include <semaphore.h>
#include <tty.h>
#include <x86/mask.h>

static void ttyhandler(void)
{
	/* The interrupt controller notices only a new request, so repeat until the chip has none
	 * left. */
	do {
		tty_receive();
		tty_transmit();
	} while (uart_is_interrupting());
}

devcall ttyinit(struct dentry *device)
{
	if (tty.osem != tty.isem)
		return OK; /* done already */
	tty.hosted = boot_flag("hosted");
	tty.plain = boot_flag("plain");
	tty.piped = boot_flag("piped");
	tty.lockstep = tty.piped && boot_option("seed") != NULL;
	tty.isem = semcreate(0);
	tty.osem = semcreate(TTY_QUEUE_SIZE);
	uart_init((uint32)device->dvcsr);
	tty.serial = uart_is_present();
	tty.screen = !tty.hosted;
	if (tty.screen) {
		vga_init();
		keyboard_init(tty_arrive);
	}
	if (tty.serial)
		irq_attach_builtin(device->dvirq, ttyhandler);
	uart_set_interrupt(UART_RECEIVED, !tty.lockstep);
	return OK;
}

devcall ttycontrol(struct dentry *device, int32 function, int32 arg1, int32 arg2)
{
	intmask mask = disable();
	devcall result = OK;

	switch (function) {
	case TC_MODER:
	case TC_MODEC:
	case TC_MODEK:
		tty_set_mode(function);
		break;
	case TC_ECHO:
	case TC_NOECHO:
		tty.echo = function == TC_ECHO;
		break;
	case TC_NEXTC:
		result = tty_peek();
		break;
	case TC_ICHARS:
		result = tty_characters_ready() + tty_bytes_waiting();
		break;
	default:
		result = SYSERR;
	}
	restore(mask);
	return result;
}
