/* One process calls ctxsw with interrupts masked, and the other with them enabled. */
#include "probe.h"

static pid32 main_pid;

static void partner(void)
{
	struct registers enabled = partners_registers;

	enabled.eflags |= EFLAGS_INTERRUPTS;
	for (;;) {
		struct registers after = switch_to(main_pid, enabled);

		assert(after.eflags & EFLAGS_INTERRUPTS);
	}
}

process main(void)
{
	pid32 pid = create(partner, 4096, 20, "partner", 0);

	main_pid = getpid();
	for (int round = 0; round < 3; round++) {
		struct registers after = switch_to(pid, mains_registers);

		assert(!(after.eflags & EFLAGS_INTERRUPTS));
	}
	kill(pid);
	return OK;
}
