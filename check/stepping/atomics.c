/* What the compiler turns __atomic and __sync builtins into when it instruments a program.
 * Nothing runs between a hook and the next, so plain C is atomic here. */
#include <kernel.h>
#include <stdbool.h>

void before_atomic(const volatile void *address, uint32 size);

#define UPDATE(bits, type, name, result) \
	type __tsan_atomic##bits##_##name(volatile type *place, type value, int order) \
	{ \
		type old; \
		before_atomic(place, sizeof old); \
		old = *place; \
		*place = (type)(result); \
		return old; \
	}

#define COMPARE(bits, type, name) \
	bool __tsan_atomic##bits##_##name(volatile type *place, type *expected, type value, \
					  int order, int failure_order) \
	{ \
		bool equal; \
		before_atomic(place, sizeof value); \
		equal = *place == *expected; \
		*expected = *place; \
		if (equal) \
			*place = value; \
		return equal; \
	}

#define ATOMICS(bits, type) \
	type __tsan_atomic##bits##_load(const volatile type *place, int order) \
	{ \
		__tsan_volatile_read##bits##_bits(place); \
		return *place; \
	} \
	UPDATE(bits, type, store, value) \
	UPDATE(bits, type, exchange, value) \
	UPDATE(bits, type, fetch_add, old + value) \
	UPDATE(bits, type, fetch_sub, old - value) \
	UPDATE(bits, type, fetch_and, old &value) \
	UPDATE(bits, type, fetch_or, old | value) \
	UPDATE(bits, type, fetch_xor, old ^ value) \
	UPDATE(bits, type, fetch_nand, ~(old & value)) \
	COMPARE(bits, type, compare_exchange_strong) \
	COMPARE(bits, type, compare_exchange_weak)

/* The hooks for reads are named by bytes, and these by bits. */
void __tsan_volatile_read8_bits(const volatile void *) __asm__("__tsan_volatile_read1");
void __tsan_volatile_read16_bits(const volatile void *) __asm__("__tsan_volatile_read2");
void __tsan_volatile_read32_bits(const volatile void *) __asm__("__tsan_volatile_read4");
void __tsan_volatile_read64_bits(const volatile void *) __asm__("__tsan_volatile_read8");

ATOMICS(8, uint8)
ATOMICS(16, uint16)
ATOMICS(32, uint32)
ATOMICS(64, uint64)

/* Memory is sequentially consistent here anyway. */
void __tsan_atomic_thread_fence(int order)
{
}

void __tsan_atomic_signal_fence(int order)
{
}
