/* What GCC calls for whole powers, and to convert between integers and floating point.
 * In these names, sf means float, df double and xf long double, which is what the x87 works in. */

typedef unsigned long long wide;

#define TOP_BIT (1ULL << 63)

static long double power(long double base, int exponent)
{
	unsigned rest = exponent < 0 ? -(unsigned)exponent : (unsigned)exponent;
	long double result = 1;

	for (; rest != 0; rest /= 2) {
		if (rest % 2 == 1)
			result *= base;
		base *= base;
	}
	return exponent < 0 ? 1 / result : result;
}

/* The x87 converts only signed integers, so the top bit is handled apart. */
static wide to_unsigned(long double value)
{
	if (value < TOP_BIT)
		return (long long)value;
	return (long long)(value - TOP_BIT) + TOP_BIT;
}

static long double from_unsigned(wide value)
{
	return (long double)(long long)(value & ~TOP_BIT) + (value & TOP_BIT ? 0x1p63L : 0);
}

#define FUNCTIONS_FOR(type, mode) \
	type __powi##mode##2(type base, int exponent) \
	{ \
		return (type)power(base, exponent); \
	} \
	long long __fix##mode##di(type value) \
	{ \
		return (long long)value; \
	} \
	wide __fixuns##mode##di(type value) \
	{ \
		return to_unsigned(value); \
	} \
	unsigned __fixuns##mode##si(type value) \
	{ \
		return (unsigned)to_unsigned(value); \
	} \
	type __floatdi##mode(long long value) \
	{ \
		return (type)value; \
	} \
	type __floatundi##mode(wide value) \
	{ \
		return (type)from_unsigned(value); \
	}

FUNCTIONS_FOR(float, sf)
FUNCTIONS_FOR(double, df)
FUNCTIONS_FOR(long double, xf)
