/* The exact decimal digits of a double, found with integers alone. */
#include <format.h>
#include <string.h>

#define FRACTION_BITS 52
#define EXPONENT_BIAS 1075 /* for a fraction that is read as a whole number */

static void multiply_add(struct decimal *number, int factor, int carry)
{
	for (int i = number->count; i-- > 0; carry /= 10) {
		carry += number->digits[i] * factor;
		number->digits[i] = (char)(carry % 10);
	}
	if (carry != 0) {
		memmove(number->digits + 1, number->digits, number->count++);
		number->digits[0] = (char)carry;
		number->point++;
	}
}

void decimal_from_bits(struct decimal *number, unsigned long long bits)
{
	unsigned long long fraction = bits & ((1ULL << FRACTION_BITS) - 1);
	int exponent = (int)(bits >> FRACTION_BITS & 0x7ff);

	if (exponent != 0)
		fraction |= 1ULL << FRACTION_BITS;
	exponent = (exponent != 0 ? exponent : 1) - EXPONENT_BIAS;
	number->count = 0;
	number->point = fraction == 0;
	if (fraction == 0)
		return;
	for (; fraction % 2 == 0; fraction /= 2)
		exponent++;
	for (int bit = FRACTION_BITS; bit >= 0; bit--)
		multiply_add(number, 2, (int)(fraction >> bit & 1));
	for (; exponent > 0; exponent--)
		multiply_add(number, 2, 0);
	for (; exponent < 0; exponent++) {
		multiply_add(number, 5, 0); /* a half is five tenths */
		number->point--;
	}
}

static bool rounds_up(const struct decimal *number, int keep)
{
	if (number->digits[keep] != 5)
		return number->digits[keep] > 5;
	for (int i = keep + 1; i < number->count; i++) {
		if (number->digits[i] != 0)
			return true;
	}
	return keep > 0 && number->digits[keep - 1] % 2 != 0;
}

void decimal_round(struct decimal *number, int keep)
{
	if (keep < number->count) {
		bool up = keep >= 0 && rounds_up(number, keep);

		number->count = keep > 0 ? keep : 0;
		multiply_add(number, 1, up);
	}
	while (number->count > 0 && number->digits[number->count - 1] == 0)
		number->count--;
}
