/* Atomic instructions, through the compiler's builtins so that `turnstile check` sees them. */
#include <atomic.h>

int32 test_and_set(volatile int32 *word)
{
	return atomic_swap(word, 1);
}

int32 atomic_swap(volatile int32 *word, int32 value)
{
	return __atomic_exchange_n(word, value, __ATOMIC_SEQ_CST);
}

int32 compare_and_exchange(volatile int32 *word, int32 expected, int32 value)
{
	return __sync_val_compare_and_swap(word, expected, value);
}

int32 atomic_get(const atomic_t *number)
{
	return __atomic_load_n(&number->value, __ATOMIC_SEQ_CST);
}

void atomic_set(atomic_t *number, int32 value)
{
	__atomic_store_n(&number->value, value, __ATOMIC_SEQ_CST);
}

int32 atomic_add(atomic_t *number, int32 amount)
{
	return __atomic_fetch_add(&number->value, amount, __ATOMIC_SEQ_CST);
}

void memory_barrier(void)
{
	__sync_synchronize();
}
