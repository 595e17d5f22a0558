/* Stops the other processors, so that a final report sees a machine that does not change. */
#include <x86/cpu.h>
#include <x86/smp.h>

static volatile int32 freezer = NO_CPU;
static struct trap_frame frozen_frames[MAX_CPUS];
static volatile bool is_frozen[MAX_CPUS];

void stop_if_frozen(const struct trap_frame *trap)
{
	if (freezer == NO_CPU || freezer == this_cpu)
		return;
	frozen_frames[this_cpu] = *trap;
	is_frozen[this_cpu] = true;
	for (;;)
		__asm__ volatile("hlt");
}

void freeze_other_processors(void)
{
	if (!__sync_bool_compare_and_swap(&freezer, NO_CPU, this_cpu)) {
		while (freezer != this_cpu)
			pause_briefly();
		return;
	}
	for (int32 cpu = 0; cpu < cpu_count; cpu++) {
		if (cpu == this_cpu)
			continue;
		send_nmi(cpu);
		while (!is_frozen[cpu])
			pause_briefly();
	}
	seize_kernel_lock();
}

const struct trap_frame *frame_when_frozen(int32 cpu)
{
	return &frozen_frames[cpu];
}
