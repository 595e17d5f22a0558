/* The floating-point unit. It stays off until a program first uses it, so a context switch costs
 * nothing extra. From then on its registers are saved and loaded at every switch. */
#include <driver/hardware.h>
#include <event.h>
#include <x86/cpu.h>
#include <x86/trap.h>

static struct {
	uint32 registers[27];
	bool saved;
} contexts[NPROC];

static void exchange(enum event event, pid32 old, pid32 new)
{
	contexts[old].saved = event == EVENT_SWITCH;
	if (event == EVENT_CREATE)
		return;
	/* fnsave also resets the unit, which is right for a process with nothing saved. */
	__asm__ volatile("fnsave %0" : "=m"(contexts[old].registers));
	if (contexts[new].saved)
		__asm__ volatile("frstor %0" : : "m"(contexts[new].registers));
}

void fpu_turn_on(void)
{
	static struct listener listener = { .events = EVENT_SWITCH | EVENT_CREATE,
					    .hear = exchange };

	write_cr0((read_cr0() & ~CR0_NO_FPU) | CR0_FPU_ERRORS_TRAP);
	__asm__ volatile("fninit");
	listener_add(&listener);
}

static void turn_on(struct trap_frame *frame)
{
	fpu_turn_on();
}

void fpu_init(void)
{
	trap_handlers[TRAP_NO_FPU] = turn_on;
	write_cr0(read_cr0() | CR0_NO_FPU);
}
