#include "bank.h"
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
	wait(locks[account]);
	money[account] += amount;
	print_receipt(account);
	signal(locks[account]);
}

int withdraw(int account, int amount)
{
	int is_covered;

	wait(locks[account]);
	is_covered = money[account] >= amount;
	if (is_covered) {
		money[account] -= amount;
		print_receipt(account);
	}
	signal(locks[account]);
	return is_covered;
}

int transfer(int from, int to, int amount)
{
	wait(locks[from < to ? from : to]);
	wait(locks[from < to ? to : from]);
	if (money[from] < amount) {
		signal(locks[to]);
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
		wait(locks[account]);
	for (int account = 0; account < ACCOUNTS; account++) {
		sum += money[account];
		signal(locks[account]);
	}
	return sum;
}
