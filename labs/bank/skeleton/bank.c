#include "bank.h"
#include <assert.h>
#include <xinu.h>

static int money[ACCOUNTS];
static sid32 locks[ACCOUNTS];

void bank_init(int amount)
{
	for (int account = 0; account < ACCOUNTS; account++) {
		money[account] = amount;
		locks[account] = semcreate(1);
	}
}

int balance(int account)
{
	int amount;

	wait(locks[account]);
	amount = money[account];
	signal(locks[account]);
	return amount;
}

void deposit(int account, int amount)
{
	int before = balance(account);

	wait(locks[account]);
	money[account] = before + amount;
	print_receipt(account);
	signal(locks[account]);
}

int withdraw(int account, int amount)
{
	int is_covered = balance(account) >= amount;

	wait(locks[account]);
	if (is_covered) {
		money[account] -= amount;
		print_receipt(account);
	}
	signal(locks[account]);
	return is_covered;
}

int transfer(int from, int to, int amount)
{
	wait(locks[from]);
	wait(locks[to]);
	if (money[from] < amount) {
		signal(locks[from]);
		return FALSE;
	}
	money[from] -= amount;
	money[to] += amount;
	print_receipt(from);
	print_receipt(to);
	signal(locks[to]);
	signal(locks[from]);
	return TRUE;
}

int total(void)
{
	int sum = 0;

	for (int account = 0; account < ACCOUNTS; account++)
		sum += balance(account);
	return sum;
}
