/* The chips of a PC. */
#pragma once

#include <kernel.h>

#define IRQ_COUNT 16
#define IRQ_CLOCK 0
#define IRQ_KEYBOARD 1

/* Leaves every line masked. */
void pic_init(void);
void pic_unmask(int32 irq);
bool8 pic_is_unmasked(int32 irq);
bool8 pic_is_pending(int32 irq);

/* Raises IRQ_CLOCK at that interval, counting from now. */
void pit_start(int32 milliseconds);

/* How much of the present interval has passed. */
int32 pit_microseconds(void);

/* The processor's own timer raises TRAP_LOCAL_TIMER once, after that many nanoseconds of QEMU's
 * virtual time. 0 stops it. Its handler calls apic_acknowledge(). */
#define APIC_ADDRESS 0xfee00000
void apic_init(void);
void apic_take_devices(void); /* their interrupts come to this processor */
void apic_set_timer(uint32 nanoseconds);
void apic_acknowledge(void);

/* Makes the timer interrupt repeatedly, at that interval. */
void apic_start_ticking(uint32 nanoseconds);
void apic_send(byte apic_id, uint32 command);

/* Real time. The counter wraps round every 40 seconds, so call this more often than that. */
#define HPET_ADDRESS 0xfed00000
void hpet_start(void);
uint32 hpet_milliseconds(void);

/* Ends QEMU, passing on the status if it was started with an isa-debug-exit device. */
void power_off(int32 exit_status) __attribute__((noreturn));
