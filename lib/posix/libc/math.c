/* The common functions of <math.h>, on the processor's floating-point unit. It works with more
 * bits than a double has, which absorbs most of the rounding in between. */
#include <stdbool.h>

#define ROUND_DOWN 0x0400 /* in the control word */
#define ROUND_UP 0x0800
#define ROUND_TO_ZERO 0x0c00
#define IS_INCOMPLETE 0x0400 /* in the status word, after fprem */
#define LOG2_OF_E 1.442695040888963407359924681001892137L
#define TWO_PI 6.283185307179586476925286766559005768L
#define HUGE_EXPONENT 4096

typedef long double real;

#define UNARY(instruction, x) \
	({ \
		real result_; \
		__asm__(instruction : "=t"(result_) : "0"((real)(x))); \
		result_; \
	})

/* For an instruction that takes x from the top of the stack and y from below it, and pops once. */
#define BINARY(instruction, x, y) \
	({ \
		real result_; \
		__asm__(instruction : "=t"(result_) : "0"((real)(x)), "u"((real)(y)) : "st(1)"); \
		result_; \
	})

/* The checker must not stop a thread in here, since it does not save the unit's registers. */
#define MATH __attribute__((no_sanitize_thread))

MATH static real round_by(real x, unsigned short mode)
{
	unsigned short former, control;

	__asm__ volatile("fnstcw %0" : "=m"(former));
	control = (former & ~ROUND_TO_ZERO) | mode;
	__asm__ volatile("fldcw %1; frndint; fldcw %2" : "+t"(x) : "m"(control), "m"(former));
	return x;
}

static real remainder_of(real x, real y)
{
	unsigned short status;

	do /* NOLINT(bugprone-infinite-loop): the assembly sets status */
		__asm__("fprem; fnstsw %1" : "+t"(x), "=a"(status) : "u"(y));
	while (status & IS_INCOMPLETE);
	return x;
}

static real power_of_two(real x)
{
	real whole, result;

	x = x > HUGE_EXPONENT ? HUGE_EXPONENT : x < -HUGE_EXPONENT ? -HUGE_EXPONENT : x;
	whole = UNARY("frndint", x);
	result = UNARY("f2xm1", x - whole) + 1;
	__asm__("fscale" : "+t"(result) : "u"(whole));
	return result;
}

/* The unit refuses very large angles. */
static real angle(double x)
{
	return x > -0x1p62 && x < 0x1p62 ? x : remainder_of(x, TWO_PI);
}

/* A result is returned in the unit's own width, unless it has been in memory. */
MATH static double narrow(real x)
{
	volatile double stored = (double)x;

	return stored;
}

double posix_sqrt(double x)
{
	return narrow(UNARY("fsqrt", x));
}

double posix_fabs(double x)
{
	return (double)UNARY("fabs", x);
}

double posix_floor(double x)
{
	return (double)round_by(x, ROUND_DOWN);
}

double posix_ceil(double x)
{
	return (double)round_by(x, ROUND_UP);
}

double posix_trunc(double x)
{
	return (double)round_by(x, ROUND_TO_ZERO);
}

double posix_round(double x)
{
	return (double)round_by(x < 0 ? x - 0.5L : x + 0.5L, ROUND_TO_ZERO);
}

double posix_exp(double x)
{
	return narrow(power_of_two(x * LOG2_OF_E));
}

double posix_log(double x)
{
	return narrow(BINARY("fyl2x", x, 1 / LOG2_OF_E));
}

double posix_log2(double x)
{
	return narrow(BINARY("fyl2x", x, 1));
}

double posix_log10(double x)
{
	return narrow(BINARY("fyl2x", x, 1) / BINARY("fyl2x", 10, 1));
}

double posix_sin(double x)
{
	return narrow(UNARY("fsin", angle(x)));
}

double posix_cos(double x)
{
	return narrow(UNARY("fcos", angle(x)));
}

double posix_tan(double x)
{
	return narrow(UNARY("fsin", angle(x)) / UNARY("fcos", angle(x)));
}

double posix_atan(double x)
{
	return narrow(BINARY("fpatan", 1, x));
}

double posix_asin(double x)
{
	return narrow(BINARY("fpatan", UNARY("fsqrt", (1.0L - x) * (1.0L + x)), x));
}

double posix_acos(double x)
{
	return narrow(BINARY("fpatan", x, UNARY("fsqrt", (1.0L - x) * (1.0L + x))));
}

double posix_atan2(double y, double x)
{
	return narrow(BINARY("fpatan", x, y));
}

double posix_fmod(double x, double y)
{
	return (double)remainder_of(x, y);
}

double posix_fmin(double x, double y)
{
	return x < y || __builtin_isnan(y) ? x : y;
}

double posix_fmax(double x, double y)
{
	return x > y || __builtin_isnan(y) ? x : y;
}

double posix_hypot(double x, double y)
{
	return narrow(UNARY("fsqrt", (real)x * x + (real)y * y));
}

long posix_lround(double x)
{
	return (long)posix_round(x);
}

int posix_isnan(double x)
{
	return __builtin_isnan(x);
}

int posix_isinf(double x)
{
	return __builtin_isinf_sign(x);
}

double posix_cbrt(double x)
{
	real root = power_of_two(BINARY("fyl2x", posix_fabs(x), 1) / 3);

	return narrow(x < 0 ? -root : root);
}

/* Multiplying keeps the small powers of integers exact. */
static real whole_power(real x, unsigned exponent)
{
	real result = 1;

	for (; exponent > 0; exponent /= 2, x *= x)
		result *= exponent % 2 ? x : 1;
	return result;
}

double posix_pow(double x, double y)
{
	bool is_whole = posix_trunc(y) == y;
	real size;

	if (x == 1)
		return 1;
	if (is_whole && posix_fabs(y) <= HUGE_EXPONENT)
		return narrow(y < 0 ? 1 / whole_power(x, (unsigned)-y)
				    : whole_power(x, (unsigned)y));
	size = power_of_two(BINARY("fyl2x", is_whole ? posix_fabs(x) : x, y));
	return narrow(x < 0 && is_whole && posix_fabs(posix_fmod(y, 2)) == 1 ? -size : size);
}

/* GCC calls it after arithmetic on an _Atomic double. No exception is ever unmasked. */
void __atomic_feraiseexcept(int exceptions)
{
}
