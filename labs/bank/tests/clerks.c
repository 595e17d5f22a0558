/* Three clerks make one call each. WORK chooses the calls. */
#include "bank.h"
#include <assert.h>
#include <xinu.h>

enum {
	DEPOSITS,
	WITHDRAWALS,
	TRANSFERS,
	OVERDRAFTS,
	AUDIT
};

#define WORK DEPOSITS
#define CLERKS 3

static const int work = WORK;
static int receipts[ACCOUNTS], succeeded[CLERKS];
static sid32 done;

/* If this is called without the account's lock, check finds a race. */
void print_receipt(int account)
{
	receipts[account]++;
}

static void clerk(int number)
{
	if (work == DEPOSITS && number < 2)
		deposit(0, 10);
	else if (work == DEPOSITS)
		assert(transfer(0, 1, 5));
	else if (work == WITHDRAWALS)
		succeeded[number] = number < 2 ? withdraw(0, 60) : withdraw(0, 50);
	else if (work == TRANSFERS)
		assert(transfer(number, (number + 1) % ACCOUNTS, 10));
	else if (work == OVERDRAFTS)
		succeeded[number] = transfer(1, number == 0 ? 0 : 2, 60);
	else if (number < 2)
		assert(transfer(2 * number, 1, 10));
	else
		assert(total() == 300);
	signal(done);
}

process main(void)
{
	bank_init(100);
	done = semcreate(0);
	for (int number = 0; number < CLERKS; number++)
		resume(create(clerk, 4096, 20, "clerk", 1, number));
	for (int number = 0; number < CLERKS; number++)
		wait(done);
	if (work == DEPOSITS)
		assert(balance(0) == 115 && balance(1) == 105);
	else if (work == WITHDRAWALS)
		assert(succeeded[0] + succeeded[1] + succeeded[2] == 1 && balance(0) >= 40);
	else if (work == OVERDRAFTS)
		assert(succeeded[0] + succeeded[1] + succeeded[2] == 1 && balance(1) == 40);
	else
		assert(total() == 300);
	return OK;
}
