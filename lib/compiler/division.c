/* What GCC calls to divide 64-bit integers. This folder stands in for libgcc, GCC's own library,
 * of which many systems have no 32-bit build. */
#include <stddef.h>

typedef unsigned long long wide;

wide __udivmoddi4(wide dividend, wide divisor, wide *remainder)
{
	wide quotient = 0;

	/* The processor's own division, which also makes dividing by zero trap. */
	if (divisor == 0 || (dividend | divisor) >> 32 == 0) {
		volatile unsigned narrow =
			(unsigned)divisor; /* or the compiler traps its own way */

		quotient = (unsigned)dividend / narrow; /* NOLINT(clang-analyzer-core.DivideZero) */
		dividend = (unsigned)dividend % narrow;
	} else {
		for (int bit = 63; bit >= 0; bit--) {
			if (dividend >> bit >= divisor) {
				dividend -= divisor << bit;
				quotient |= 1ULL << bit;
			}
		}
	}
	if (remainder != NULL)
		*remainder = dividend;
	return quotient;
}

static wide negated_if(int negative, wide value)
{
	return negative ? -value : value;
}

long long __divmoddi4(long long dividend, long long divisor, long long *remainder)
{
	wide rest, quotient = __udivmoddi4(negated_if(dividend < 0, dividend),
					   negated_if(divisor < 0, divisor), &rest);

	if (remainder != NULL)
		*remainder = (long long)negated_if(dividend < 0, rest);
	return (long long)negated_if((dividend < 0) != (divisor < 0), quotient);
}

wide __udivdi3(wide dividend, wide divisor)
{
	return __udivmoddi4(dividend, divisor, NULL);
}

long long __divdi3(long long dividend, long long divisor)
{
	return __divmoddi4(dividend, divisor, NULL);
}

wide __umoddi3(wide dividend, wide divisor)
{
	wide remainder;

	__udivmoddi4(dividend, divisor, &remainder);
	return remainder;
}

long long __moddi3(long long dividend, long long divisor)
{
	long long remainder;

	__divmoddi4(dividend, divisor, &remainder);
	return remainder;
}
