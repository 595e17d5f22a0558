/* The 16550 serial port. Its FIFOs stay off: turning them on discards a byte typed during boot. */
#include <driver/hardware.h>
#include <x86/cpu.h>

enum {
	DATA = 0,
	INTERRUPT_ENABLE = 1,
	INTERRUPT_CAUSE = 2,
	LINE_CONTROL = 3,
	MODEM_CONTROL = 4,
	LINE_STATUS = 5,
	DIVISOR_LOW = 0,
	DIVISOR_HIGH = 1,
};

#define SELECT_DIVISOR 0x80
#define EIGHT_BITS_NO_PARITY 0x03
#define READY_WITH_INTERRUPTS 0x0b
#define NO_INTERRUPT 0x01
#define DATA_READY 0x01
#define TRANSMITTER_EMPTY 0x20
#define NO_CHIP 0xff

static uint16 base = 0x3f8; /* COM1, so that a panic can be printed before uart_init */
static byte enabled_causes;

void uart_init(uint16 port)
{
	base = port;
	outb(base + LINE_CONTROL, SELECT_DIVISOR);
	outb(base + DIVISOR_LOW, 1); /* 115200 baud */
	outb(base + DIVISOR_HIGH, 0);
	outb(base + LINE_CONTROL, EIGHT_BITS_NO_PARITY);
	outb(base + MODEM_CONTROL, READY_WITH_INTERRUPTS);
	outb(base + INTERRUPT_ENABLE, 0);
}

void uart_set_interrupt(enum uart_interrupt cause, bool enabled)
{
	byte causes = enabled ? enabled_causes | cause : enabled_causes & ~cause;

	if (causes != enabled_causes)
		outb(base + INTERRUPT_ENABLE, enabled_causes = causes);
}

bool uart_is_interrupting(void)
{
	return !(inb(base + INTERRUPT_CAUSE) & NO_INTERRUPT);
}

bool uart_is_sending(void)
{
	return enabled_causes & UART_SENT;
}

bool uart_is_present(void)
{
	return inb(base + LINE_STATUS) != NO_CHIP;
}

bool uart_can_send(void)
{
	return inb(base + LINE_STATUS) & TRANSMITTER_EMPTY;
}

bool uart_has_byte(void)
{
	return inb(base + LINE_STATUS) & DATA_READY;
}

void uart_send(byte value)
{
	while (!uart_can_send())
		continue;
	outb(base + DATA, value);
}

byte uart_receive(void)
{
	while (!uart_has_byte())
		continue;
	return inb(base + DATA);
}
