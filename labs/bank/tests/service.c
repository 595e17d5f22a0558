/* One clerk is held at the printer with account 0, while main works with the other two.
 * Every call that uses account 0 must wait for that clerk. */
#include "bank.h"
#include <assert.h>
#include <xinu.h>

static sid32 paper;
static volatile int receipts[ACCOUNTS];

void print_receipt(int account)
{
	receipts[account]++;
	if (account == 0 && getprio(getpid()) == 30)
		wait(paper);
}

static void assert_blocks(const char *name, void *call, int first, int second, int third)
{
	pid32 pid = create(call, 4096, 40, name, 3, first, second, third);

	resume(create(deposit, 4096, 30, "clerk", 2, 0, 5));
	resume(pid);
	if (proctab[pid].prstate != PR_WAIT)
		printf("%s did not wait for the receipt of account 0\n", name);
	assert(proctab[pid].prstate == PR_WAIT);
	signal(paper);
	assert(proctab[pid].prstate == PR_FREE);
}

process main(void)
{
	paper = semcreate(0);
	bank_init(100);
	resume(create(deposit, 4096, 30, "clerk", 2, 0, 5));
	assert(receipts[0] == 1);

	deposit(1, 20);
	assert(withdraw(2, 30));
	assert(transfer(1, 2, 120));
	assert(balance(1) == 0 && balance(2) == 190);
	assert(receipts[1] == 2 && receipts[2] == 2);

	signal(paper);
	assert(balance(0) == 105 && total() == 295);

	assert_blocks("balance", balance, 0, 0, 0);
	assert_blocks("total", total, 0, 0, 0);
	assert_blocks("deposit", deposit, 0, 100000, 0);
	assert_blocks("withdraw", withdraw, 0, 20, 0);
	assert_blocks("transfer", transfer, 0, 1, 30);
	assert_blocks("transfer", transfer, 2, 0, 40);
	assert(balance(0) == 100125 && total() == 100305);
	return OK;
}
