/* Those of GCC's built-in functions that programs use and tcc lacks. It precedes every program. */
#pragma once

#define __LONG_LONG_MAX__ 0x7fffffffffffffffLL
#define __builtin_offsetof(type, member) ((__SIZE_TYPE__) & ((type *)0)->member)
#define __builtin_trap() ({ __asm__ volatile("ud2"); })
#define __builtin_unreachable() __builtin_trap()

/* lib/compiler has these. */
int __builtin_clz(unsigned) __asm__("__clzsi2");
int __builtin_clzll(unsigned long long) __asm__("__clzdi2");
int __builtin_ctz(unsigned) __asm__("__ctzsi2");
int __builtin_ctzll(unsigned long long) __asm__("__ctzdi2");
int __builtin_ffs(int) __asm__("__ffssi2");
int __builtin_ffsll(long long) __asm__("__ffsdi2");
int __builtin_popcount(unsigned) __asm__("__popcountsi2");
int __builtin_popcountll(unsigned long long) __asm__("__popcountdi2");
int __builtin_parity(unsigned) __asm__("__paritysi2");
int __builtin_parityll(unsigned long long) __asm__("__paritydi2");
unsigned __builtin_bswap32(unsigned) __asm__("__bswapsi2");
unsigned long long __builtin_bswap64(unsigned long long) __asm__("__bswapdi2");
#define __builtin_clzl __builtin_clz
#define __builtin_ctzl __builtin_ctz
#define __builtin_popcountl __builtin_popcount
#define __builtin_bswap16(value) ((unsigned short)(__builtin_bswap32(value) >> 16))

/* The page's machine has one processor, so masking interrupts makes a change atomic. The last
 * two expressions may use __old and __given. */
#define __atomically(pointer, operand, new_value, result) \
	({ \
		__typeof__(&*(pointer)) __place = (pointer); \
		__typeof__(*__place) __given = (operand); \
		unsigned __flags; \
		__asm__ volatile("pushfl; popl %0; cli" : "=r"(__flags)); \
		__typeof__(*__place) __old = *__place; \
		*__place = (new_value); \
		__asm__ volatile("pushl %0; popfl" : : "r"(__flags)); \
		(__typeof__(*__place))(result); \
	})
#define __sync_fetch_and_add(pointer, value) __atomically(pointer, value, __old + __given, __old)
#define __sync_fetch_and_sub(pointer, value) __atomically(pointer, value, __old - __given, __old)
#define __sync_fetch_and_or(pointer, value) __atomically(pointer, value, __old | __given, __old)
#define __sync_fetch_and_and(pointer, value) __atomically(pointer, value, (__old & __given), __old)
#define __sync_add_and_fetch(pointer, value) \
	__atomically(pointer, value, __old + __given, __old + __given)
#define __sync_sub_and_fetch(pointer, value) \
	__atomically(pointer, value, __old - __given, __old - __given)
#define __sync_lock_test_and_set(pointer, value) __atomically(pointer, value, __given, __old)
#define __sync_lock_release(pointer) ((void)(*(pointer) = 0))
#define __sync_synchronize() ((void)0)
#define __compare_and_swap(pointer, expected, value, result) \
	({ \
		__typeof__(*(pointer)) __expected = (expected); \
		__typeof__(*(pointer)) __found = __atomically( \
			pointer, value, __old == __expected ? __given : __old, __old); \
		result; \
	})
#define __sync_val_compare_and_swap(pointer, expected, value) \
	__compare_and_swap(pointer, expected, value, __found)
#define __sync_bool_compare_and_swap(pointer, expected, value) \
	__compare_and_swap(pointer, expected, value, __found == __expected)
