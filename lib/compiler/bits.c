/* What GCC calls to count, find and reorder bits. In these names, si means 32 bits and di 64.
 *
 * GCC turns a loop that it recognizes into a call of one of these functions, even inside that
 * function. So they are built from the 32-bit builtins that the i686 has instructions for.
 */

typedef unsigned long long wide;

static unsigned low(wide value)
{
	return (unsigned)value;
}

static unsigned high(wide value)
{
	return (unsigned)(value >> 32);
}

int __clzsi2(unsigned value)
{
	return value != 0 ? __builtin_clz(value) : 32;
}

int __clzdi2(wide value)
{
	return high(value) != 0 ? __clzsi2(high(value)) : 32 + __clzsi2(low(value));
}

int __ctzsi2(unsigned value)
{
	return value != 0 ? __builtin_ctz(value) : 32;
}

int __ctzdi2(wide value)
{
	return low(value) != 0 ? __ctzsi2(low(value)) : 32 + __ctzsi2(high(value));
}

int __ffsdi2(wide value)
{
	return value != 0 ? __ctzdi2(value) + 1 : 0;
}

int __ffssi2(unsigned value)
{
	return __ffsdi2(value);
}

/* How many of the bits after the sign bit are equal to it. */
int __clrsbdi2(long long value)
{
	return __clzdi2(value < 0 ? ~value : value) - 1;
}

int __clrsbsi2(int value)
{
	return __clrsbdi2(value) - 32;
}

/* The i686 has no instruction for this one. GCC cannot recognize a table. */
int __popcountdi2(wide value)
{
	static const char ones_in[16] = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 };
	int count = 0;

	for (; value != 0; value >>= 4)
		count += ones_in[value & 15];
	return count;
}

int __popcountsi2(unsigned value)
{
	return __popcountdi2(value);
}

int __paritydi2(wide value)
{
	return __popcountdi2(value) & 1;
}

int __paritysi2(unsigned value)
{
	return __paritydi2(value);
}

unsigned __bswapsi2(unsigned value)
{
	return __builtin_bswap32(value);
}

wide __bswapdi2(wide value)
{
	return (wide)__bswapsi2(low(value)) << 32 | __bswapsi2(high(value));
}
