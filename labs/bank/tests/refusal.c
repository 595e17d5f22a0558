/* Requests for too much money change nothing. */
#include "bank.h"
#include <assert.h>
#include <xinu.h>

static int receipts;

void print_receipt(int account)
{
	receipts++;
}

process main(void)
{
	bank_init(100);
	assert(!withdraw(0, 101));
	assert(!transfer(0, 1, 101));
	assert(!transfer(2, 1, 101));
	assert(receipts == 0);
	for (int account = 0; account < ACCOUNTS; account++)
		assert(balance(account) == 100);
	return OK;
}
