/* CPU accounting. The accounts are used only while interrupts are masked. */
#include <accounting.h>
#include <xinu.h>

static struct account {
	int32 running, waiting;
} accounts[NPROC];

void accounting_init(void)
{
	set_evec(CALL_VECTOR, (uint32)call_entry);
}

void open_account(pid32 pid)
{
	accounts[pid] = (struct account){ 0, 0 };
}

void charge_accounts(void)
{
	accounts[currpid].running++;
	for (pid32 pid = 0; pid < NPROC; pid++) {
		if (proctab[pid].prstate == PR_READY)
			accounts[pid].waiting++;
	}
}

syscall handle_call(uint32 number, pid32 pid)
{
	if (isbadpid(pid))
		return SYSERR;
	if (number == CALL_CPU_TIME)
		return accounts[pid].running;
	return number == CALL_READY_TIME ? accounts[pid].waiting : SYSERR;
}

static syscall make_call(uint32 number, pid32 pid)
{
	syscall result;

	__asm__ volatile("int %1" : "=a"(result) : "i"(CALL_VECTOR), "a"(number), "b"(pid));
	return result;
}

syscall cputime(pid32 pid)
{
	return make_call(CALL_CPU_TIME, pid);
}

syscall readytime(pid32 pid)
{
	return make_call(CALL_READY_TIME, pid);
}
