/* Prints a digest for each of GCC's helper functions. On the host it comes from the operator or
 * builtin that the helper stands for. In the kernel it comes from that, and from the helper too. */
#include <stdio.h>

typedef unsigned long long wide;
typedef long long big;

#define ROUNDS 600

#if __STDC_HOSTED__
#define HELPER(type, name, parameters, arguments, meaning) (meaning)
#else
#define HELPER(type, name, parameters, arguments, meaning) \
	({ \
		extern type name parameters; \
		name arguments; \
	})
#endif

#define CASE(type, name, parameters, arguments, meaning, as_bits) \
	do { \
		state = digest = 1; \
		for (int round = 0; round < ROUNDS; round++) { \
			draw(); \
			mix(as_bits((type)(meaning))); \
			mix(as_bits((type)HELPER(type, name, parameters, arguments, meaning))); \
		} \
		printf("%s %llx\n", #name, digest); \
	} while (0)
#define WHOLE(...) CASE(__VA_ARGS__, (wide))

static wide state, digest, x, y;
static unsigned word;
static int count, small, other;
static float a, b, c, d;

static wide random_bits(void)
{
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;
	return state ^ state >> 29;
}

/* Never zero, and with runs of equal bits at both ends. */
static wide random_number(void)
{
	wide value = random_bits() | 1;

	value <<= random_bits() % 64;
	value = value >> random_bits() % 64 ?: 1;
	return random_bits() % 4 == 0 && ~value != 0 ? ~value : value;
}

static float random_part(void)
{
	static const float parts[] = {
		0, 1, -2, 3, 0.5f, -7, __builtin_inff(), -__builtin_inff(), __builtin_nanf("")
	};

	return parts[random_bits() % (sizeof parts / sizeof parts[0])];
}

static void draw(void)
{
	x = random_number();
	y = random_bits() % 8 == 0 ? x : random_number();
	word = (unsigned)x ?: 1;
	count = (int)(random_bits() % 64);
	small = (int)(random_bits() % 2001) - 1000;
	other = (int)(random_bits() % 13) - 6;
	a = random_part();
	b = random_part();
	c = random_part();
	d = random_part();
}

static void mix(wide value)
{
	digest = (digest ^ value ^ digest >> 31) * 1099511628211ULL;
}

static wide real_bits(double value)
{
	volatile union {
		double real;
		wide bits;
	} both = { value };

	return both.bits;
}

/* The last digits of a quotient depend on the method, so they are left out. */
static wide rounded(double part)
{
	if (__builtin_isnan(part))
		return 1;
	return __builtin_isinf(part) ? 2 + (part > 0) : 4 * (big)(part * 64 + 10000.37);
}

static wide complex_bits(double _Complex z)
{
	return rounded(__real__ z) * 1000003 + rounded(__imag__ z);
}

static void bits(void)
{
	WHOLE(int, __clzsi2, (unsigned), (word), __builtin_clz(word));
	WHOLE(int, __clzdi2, (wide), (x), __builtin_clzll(x));
	WHOLE(int, __ctzsi2, (unsigned), (word), __builtin_ctz(word));
	WHOLE(int, __ctzdi2, (wide), (x), __builtin_ctzll(x));
	WHOLE(int, __ffssi2, (unsigned), (x), __builtin_ffs((int)x));
	WHOLE(int, __ffsdi2, (wide), (x ^ y), __builtin_ffsll(x ^ y));
	WHOLE(int, __clrsbsi2, (int), (x), __builtin_clrsb((int)x));
	WHOLE(int, __clrsbdi2, (big), (x ^ y), __builtin_clrsbll(x ^ y));
	WHOLE(int, __popcountsi2, (unsigned), (word), __builtin_popcount(word));
	WHOLE(int, __popcountdi2, (wide), (x), __builtin_popcountll(x));
	WHOLE(int, __paritysi2, (unsigned), (word), __builtin_parity(word));
	WHOLE(int, __paritydi2, (wide), (x), __builtin_parityll(x));
	WHOLE(unsigned, __bswapsi2, (unsigned), (word), __builtin_bswap32(word));
	WHOLE(wide, __bswapdi2, (wide), (x), __builtin_bswap64(x));
}

static void integers(void)
{
	WHOLE(wide, __udivdi3, (wide, wide), (x, y), x / y);
	WHOLE(wide, __umoddi3, (wide, wide), (x, y), x % y);
	WHOLE(big, __divdi3, (big, big), (x | 1, y), (big)(x | 1) / (big)y);
	WHOLE(big, __moddi3, (big, big), (x | 1, y), (big)(x | 1) % (big)y);
	WHOLE(wide, __udivmoddi4, (wide, wide, wide *), (x, y, NULL), x / y);
	WHOLE(big, __divmoddi4, (big, big, big *), (x | 1, y, NULL), (big)(x | 1) / (big)y);
	WHOLE(wide, __ashldi3, (wide, int), (x, count), x << count);
	WHOLE(big, __ashrdi3, (big, int), (x, count), (big)x >> count);
	WHOLE(wide, __lshrdi3, (wide, int), (x, count), x >> count);
	WHOLE(wide, __muldi3, (wide, wide), (x, y), x * y);
	WHOLE(wide, __negdi2, (wide), (x), -x);
	WHOLE(int, __cmpdi2, (big, big), (x, y), (big)x < (big)y ? 0 : 1 + (x != y));
	WHOLE(int, __ucmpdi2, (wide, wide), (x, y), x < y ? 0 : 1 + (x != y));
}

#define TRAPPING(type, mode, value) \
	WHOLE(type, __addv##mode##3, (type, type), (value, other), value + other); \
	WHOLE(type, __subv##mode##3, (type, type), (value, other), value - other); \
	WHOLE(type, __mulv##mode##3, (type, type), (value, other), value *other); \
	WHOLE(type, __negv##mode##2, (type), (value), -value); \
	WHOLE(type, __absv##mode##2, (type), (value), value < 0 ? -value : value)

/* A number that fills 64 bits, and that a float holds exactly. */
#define EXACT(type) ((type)(unsigned)(x >> 44) * 0x1p44f)
#define PAIR(type, real, imaginary) __builtin_complex((type)real, (type)imaginary)

#define FLOATING(type, mode, pair) \
	CASE(type, __powi##mode##2, (type, int), (count % 2 ? -2 : 0.25, other), \
	     __builtin_powil(count % 2 ? -2 : 0.25, other), real_bits); \
	WHOLE(big, __fix##mode##di, (type), (EXACT(type) / -4), EXACT(type) / -4); \
	WHOLE(wide, __fixuns##mode##di, (type), (EXACT(type)), EXACT(type)); \
	WHOLE(unsigned, __fixuns##mode##si, (type), (EXACT(type) / 0x1p32f), \
	      EXACT(type) / 0x1p32f); \
	CASE(type, __floatdi##mode, (big), (x >> 44 << 44), (big)(x >> 44 << 44), real_bits); \
	CASE(type, __floatundi##mode, (wide), (x >> 44 << 44), x >> 44 << 44, real_bits); \
	CASE(type _Complex, __mul##pair##3, (type, type, type, type), (a, b, c, d), \
	     PAIR(type, a, b) * PAIR(type, c, d), complex_bits); \
	CASE(type _Complex, __div##pair##3, (type, type, type, type), (a, b, c, d), \
	     PAIR(type, a, b) / PAIR(type, c, d), complex_bits)

int main(void)
{
	bits();
	integers();
	TRAPPING(int, si, small);
	TRAPPING(big, di, ((big)x / 16));
	FLOATING(float, sf, sc);
	FLOATING(double, df, dc);
	FLOATING(long double, xf, xc);
	return 0;
}
