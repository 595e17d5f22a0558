/* Two processes fill the registers with different values, and switch back and forth. */
#include "probe.h"

#define ROUNDS 5

static pid32 main_pid;
static int partners_rounds;

static void switch_and_compare(pid32 next, struct registers before)
{
	struct registers after = switch_to(next, before);

	assert(after.ebx == before.ebx);
	assert(after.esi == before.esi);
	assert(after.edi == before.edi);
	assert(after.ebp == before.ebp);
}

static void partner(void)
{
	for (;;) {
		partners_rounds++;
		switch_and_compare(main_pid, partners_registers);
	}
}

process main(void)
{
	pid32 pid = create(partner, 4096, 20, "partner", 0);

	main_pid = getpid();
	for (int round = 0; round < ROUNDS; round++)
		switch_and_compare(pid, mains_registers);
	assert(partners_rounds == ROUNDS);
	kill(pid);
	return OK;
}
