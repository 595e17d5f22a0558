/* The two 8259A interrupt controllers. */
#include <x86/cpu.h>
#include <x86/machine.h>
#include <x86/trap.h>

#define MASTER 0x20
#define SLAVE 0xa0
#define DATA 1 /* offset of the second port */

#define START_INITIALIZATION 0x11
#define CASCADE_IRQ 2
/* The controller ends each interrupt by itself. So a handler that switches to another process, or
 * is killed, does not block later interrupts. */
#define MODE_8086_AUTOMATIC_END 0x03

static void program(uint16 chip, byte first_vector, byte cascade)
{
	outb(chip, START_INITIALIZATION);
	outb(chip + DATA, first_vector);
	outb(chip + DATA, cascade);
	outb(chip + DATA, MODE_8086_AUTOMATIC_END);
	outb(chip + DATA, 0xff);
}

static uint16 chip_of(int32 irq)
{
	return irq < 8 ? MASTER : SLAVE;
}

void pic_init(void)
{
	/* The firmware's timer is running. Slow it first, so that no tick is left pending. */
	pit_start(50);
	program(MASTER, TRAP_FIRST_IRQ, 1 << CASCADE_IRQ);
	program(SLAVE, TRAP_FIRST_IRQ + 8, CASCADE_IRQ);
	pic_unmask(CASCADE_IRQ);
}

void pic_unmask(int32 irq)
{
	uint16 port = chip_of(irq) + DATA;

	outb(port, inb(port) & ~(1 << irq % 8));
}

bool8 pic_is_unmasked(int32 irq)
{
	return irq != CASCADE_IRQ && !(inb(chip_of(irq) + DATA) >> irq % 8 & 1);
}

bool8 pic_is_pending(int32 irq)
{
	return inb(chip_of(irq)) >> irq % 8 & 1;
}
