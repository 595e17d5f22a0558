/* One clerk is held at the printer with account 0, while main works with the other two. */
#include "bank.h"
#include <assert.h>
#include <xinu.h>

static sid32 paper;
static volatile int receipts[ACCOUNTS];

void print_receipt(int account)
{
	receipts[account]++;
	if (account == 0)
		wait(paper);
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
	return OK;
}
