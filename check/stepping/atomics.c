/* What the compiler turns __atomic and __sync builtins into when it instruments a program.
 * Nothing runs between a hook and the next, so plain C is atomic here. */
#include <check/options.h>

#define ORDER_BITS 0xff /* GCC keeps flags above them */

void before_atomic(const volatile void *address, uint32 size);

/* On x86 these are plain moves. Any other atomic store is a locked instruction. */
static inline bool is_plain_store(int order)
{
	return options.is_tso && ((order & ORDER_BITS) == __ATOMIC_RELAXED ||
				  (order & ORDER_BITS) == __ATOMIC_RELEASE);
}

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
	void __tsan_atomic##bits##_store(volatile type *place, type value, int order) \
	{ \
		if (is_plain_store(order)) \
			__tsan_volatile_write##bits##_bits(place); \
		else \
			before_atomic(place, sizeof value); \
		*place = value; \
	} \
	UPDATE(bits, type, exchange, value) \
	UPDATE(bits, type, fetch_add, old + value) \
	UPDATE(bits, type, fetch_sub, old - value) \
	UPDATE(bits, type, fetch_and, old &value) \
	UPDATE(bits, type, fetch_or, old | value) \
	UPDATE(bits, type, fetch_xor, old ^ value) \
	UPDATE(bits, type, fetch_nand, ~(old & value)) \
	COMPARE(bits, type, compare_exchange_strong) \
	COMPARE(bits, type, compare_exchange_weak)

/* The hooks for reads and writes are named by bytes, and these by bits. */
void __tsan_volatile_read8_bits(const volatile void *) __asm__("__tsan_volatile_read1");
void __tsan_volatile_read16_bits(const volatile void *) __asm__("__tsan_volatile_read2");
void __tsan_volatile_read32_bits(const volatile void *) __asm__("__tsan_volatile_read4");
void __tsan_volatile_read64_bits(const volatile void *) __asm__("__tsan_volatile_read8");
void __tsan_volatile_write8_bits(volatile void *) __asm__("__tsan_volatile_write1");
void __tsan_volatile_write16_bits(volatile void *) __asm__("__tsan_volatile_write2");
void __tsan_volatile_write32_bits(volatile void *) __asm__("__tsan_volatile_write4");
void __tsan_volatile_write64_bits(volatile void *) __asm__("__tsan_volatile_write8");

ATOMICS(8, uint8)
ATOMICS(16, uint16)
ATOMICS(32, uint32)
ATOMICS(64, uint64)

/* A fence is a locked instruction on no memory. On x86 the weaker ones are no instruction. */
void __tsan_atomic_thread_fence(int order)
{
	if (options.has_buffers && (order & ORDER_BITS) == __ATOMIC_SEQ_CST)
		before_atomic(NULL, 0);
}

void __tsan_atomic_signal_fence(int order)
{
}
