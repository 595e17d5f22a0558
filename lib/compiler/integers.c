/* The rest of GCC's integer functions. For the i686, GCC expands each operator below in place,
 * so none of these calls itself. */

typedef unsigned long long wide;

wide __ashldi3(wide value, int count)
{
	return value << count;
}

long long __ashrdi3(long long value, int count)
{
	return value >> count;
}

wide __lshrdi3(wide value, int count)
{
	return value >> count;
}

wide __muldi3(wide left, wide right)
{
	return left * right;
}

wide __negdi2(wide value)
{
	return -value;
}

/* These two return 0 for less, 1 for equal and 2 for greater. */
int __cmpdi2(long long left, long long right)
{
	return (left >= right) + (left > right);
}

int __ucmpdi2(wide left, wide right)
{
	return (left >= right) + (left > right);
}

/* With -ftrapv, signed arithmetic goes through these functions, and an overflow is a fault. */
#define TRAPPING(name, type, overflows) \
	type name(type left, type right) \
	{ \
		type result; \
\
		if (overflows(left, right, &result)) \
			__builtin_trap(); \
		return result; \
	}

TRAPPING(__addvsi3, int, __builtin_add_overflow)
TRAPPING(__subvsi3, int, __builtin_sub_overflow)
TRAPPING(__mulvsi3, int, __builtin_mul_overflow)
TRAPPING(__addvdi3, long long, __builtin_add_overflow)
TRAPPING(__subvdi3, long long, __builtin_sub_overflow)
TRAPPING(__mulvdi3, long long, __builtin_mul_overflow)

int __negvsi2(int value)
{
	return __subvsi3(0, value);
}

long long __negvdi2(long long value)
{
	return __subvdi3(0, value);
}

int __absvsi2(int value)
{
	return value < 0 ? __negvsi2(value) : value;
}

long long __absvdi2(long long value)
{
	return value < 0 ? __negvdi2(value) : value;
}
