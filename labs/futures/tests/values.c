/* No call has to block here. */
#include <assert.h>
#include <future.h>
#include <limits.h>
#include <x86/cpu.h>
#include <xinu.h>

static bool8 is_masked(void)
{
	return !(read_eflags() & EFLAGS_INTERRUPTS);
}

static void assert_refused(fid32 future)
{
	int32 value = 77;

	assert(future_set(future, 1) == SYSERR);
	assert(future_get(future, &value) == SYSERR && value == 77);
	assert(future_delete(future) == SYSERR);
}

/* The values include SYSERR, 0 and OK. */
static void use_every_future(void)
{
	fid32 futures[NFUTURES];
	int32 value;

	for (int32 i = 0; i < NFUTURES; i++) {
		futures[i] = future_create();
		assert(futures[i] >= 0 && futures[i] < NFUTURES);
	}
	assert(future_create() == SYSERR);
	assert_refused(-1);
	assert_refused(NFUTURES);
	assert_refused(INT_MIN);
	assert_refused(0x10000);
	for (int32 i = 0; i < NFUTURES; i++) {
		assert(future_get(futures[i], NULL) == SYSERR);
		assert(future_set(futures[i], i - 3) == OK);
		assert(future_set(futures[i], 99) == SYSERR);
	}
	for (int32 i = 0; i < NFUTURES; i++) {
		assert(future_get(futures[i], &value) == OK && value == i - 3);
		value = 77;
		assert(future_get(futures[i], &value) == OK && value == i - 3);
		assert(future_get(futures[i], NULL) == SYSERR);
		assert(future_delete(futures[i]) == OK);
		assert_refused(futures[i]);
	}
}

static void keep_whole(int32 value)
{
	fid32 future = future_create();
	int32 copy;

	assert(future_set(future, value) == OK);
	assert(future_get(future, &copy) == OK && copy == value);
	assert(future_delete(future) == OK);
}

process main(void)
{
	intmask mask;

	assert_refused(0);
	keep_whole(INT_MIN);
	keep_whole(INT_MAX);
	for (int32 round = 0; round < 50; round++)
		use_every_future();
	assert(!is_masked());
	mask = disable();
	use_every_future();
	assert(is_masked());
	restore(mask);
	return OK;
}
