/* How long interrupts stay masked, and how long a sleeper takes to run after its tick.
 *
 * The processor's timer is set to ring every PROBE instructions. How late it rings is how long
 * interrupts were masked, to within that, and where it rings is where they were unmasked.
 */
#include <debug/backtrace.h>
#include <debug/symbols.h>
#include <x86/machine.h>
#include <xinu.h>

#define PROBE 50
#define CROWD 90

static uint32 due, longest, where;
static volatile uint32 last_seen;
static sid32 gate;

static void probe(struct trap_frame *frame)
{
	uint32 late = (uint32)getticks() - due;

	if (late > longest && late < 0x80000000) {
		longest = late;
		where = frame->eip;
	}
	apic_acknowledge();
	due = (uint32)getticks() + PROBE;
	apic_set_timer(PROBE);
}

static void member(int32 number)
{
	sleepms(1 + number % 3);
	wait(gate);
	freemem(getmem(100), 100);
}

static void workload(void)
{
	int32 port = ptcreate(4);

	gate = semcreate(0);
	for (int32 i = 0; i < CROWD; i++)
		resume(create(member, 4096, 21 + i % 7, "member", 1, i));
	sleepms(5);
	semdelete(gate);
	ptsend(port, 1);
	ptdelete(port, NULL);
}

static void print_a_line(void)
{
	kprintf("%s\r%*s\r", "a line of 60 characters, as a program might print it, polled", 0, "");
}

static void find_longest(void (*work)(void), const char *name)
{
	longest = 0;
	due = (uint32)getticks() + PROBE;
	apic_set_timer(PROBE);
	work();
	apic_set_timer(0);
	kprintf("longest masked stretch, %s: %u instructions, ending in %s\n", name, longest,
		function_at(where));
}

static void spinner(void)
{
	for (;;)
		last_seen = getticks();
}

process main(void)
{
	pid32 pid = create(spinner, 1024, 10, "spinner", 0);
	uint32 worst = 0;

	resume(pid);
	for (int32 i = 0; i < 20; i++) {
		uint32 delay;

		sleepms(1);
		delay = (uint32)getticks() - last_seen;
		worst = delay > worst ? delay : worst;
	}
	kill(pid);
	kprintf("clock interrupt to woken process: %u instructions\n", worst);
	trap_handlers[TRAP_LOCAL_TIMER] = probe;
	find_longest(workload, "kernel calls with 90 processes");
	find_longest(print_a_line, "one kprintf of 60 characters");
	return OK;
}
