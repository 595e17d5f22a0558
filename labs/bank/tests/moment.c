/* main asks for the total, while one clerk works on the first account and the last. */
#include "bank.h"
#include <assert.h>
#include <xinu.h>

#define LAST (ACCOUNTS - 1)

static sid32 done;

void print_receipt(int account)
{
}

/* Each comment is the total after that call. */
static void clerk(void)
{
	transfer(0, LAST, 10); /* 300 */
	deposit(0, 1);	       /* 301 */
	deposit(LAST, 2);      /* 303 */
	deposit(0, 4);	       /* 307 */
	withdraw(LAST, 8);     /* 299 */
	withdraw(0, 16);       /* 283 */
	withdraw(LAST, 32);    /* 251 */
	signal(done);
}

static bool8 was_ever_the_total(int sum)
{
	return sum == 300 || sum == 301 || sum == 303 || sum == 307 || sum == 299 || sum == 283 ||
	       sum == 251;
}

process main(void)
{
	int sum;

	bank_init(100);
	done = semcreate(0);
	resume(create(clerk, 4096, 20, "clerk", 0));
	sum = total();
	assert(was_ever_the_total(sum) && "total acts at one moment");
	wait(done);
	return OK;
}
