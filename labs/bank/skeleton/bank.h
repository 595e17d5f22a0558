/* Accounts that many processes use at once. The grader uses its own copy of this file. */
#pragma once

#define ACCOUNTS 3

/* Called once, first. Every account starts with that amount. */
void bank_init(int amount);

void deposit(int account, int amount);

/* These two return FALSE, and change nothing, if the account has less than the amount.
 * In a transfer, the two accounts differ. */
int withdraw(int account, int amount);
int transfer(int from, int to, int amount);

int balance(int account);

/* All the money in the bank. */
int total(void);

/* The bank's user supplies this. The bank calls it once for each change to an account. The change
 * and its receipt are one step: other calls on that account wait until both are done. */
void print_receipt(int account);
