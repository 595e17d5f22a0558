/* What GCC calls to multiply and divide complex numbers.
 *
 * C counts a number as infinite if either part is. The usual formulas can turn such a number
 * into two NaNs, and then the answer is worked out again from the number's direction.
 */
#include <stdbool.h>

#define INFINITE __builtin_infl()

struct number {
	long double real, imaginary;
};

static bool is_infinite(struct number z)
{
	return __builtin_isinf(z.real) || __builtin_isinf(z.imaginary);
}

static bool is_finite(struct number z)
{
	return __builtin_isfinite(z.real) && __builtin_isfinite(z.imaginary);
}

static bool is_lost(struct number z)
{
	return __builtin_isnan(z.real) && __builtin_isnan(z.imaginary);
}

static long double direction_part(long double part, bool of_infinite_number)
{
	if (of_infinite_number || __builtin_isnan(part))
		return __builtin_copysignl(__builtin_isinf(part) ? 1 : 0, part);
	return part;
}

/* A finite number that points the same way as z. */
static struct number direction(struct number z)
{
	return (struct number){ direction_part(z.real, is_infinite(z)),
				direction_part(z.imaginary, is_infinite(z)) };
}

static struct number scaled(struct number z, long double factor)
{
	return (struct number){ z.real * factor, z.imaginary * factor };
}

static struct number plain_product(struct number x, struct number y)
{
	return (struct number){ x.real * y.real - x.imaginary * y.imaginary,
				x.real * y.imaginary + x.imaginary * y.real };
}

static struct number product(struct number x, struct number y)
{
	struct number result = plain_product(x, y);

	if (is_lost(result) && (is_infinite(x) || is_infinite(y)))
		return scaled(plain_product(direction(x), direction(y)), INFINITE);
	return result;
}

/* Multiplies above and below by y's conjugate, shrunk so that no square of a part overflows. */
static struct number plain_quotient(struct number x, struct number y)
{
	struct number conjugate = __builtin_fabsl(y.real) >= __builtin_fabsl(y.imaginary)
					  ? (struct number){ 1, -y.imaginary / y.real }
					  : (struct number){ y.real / y.imaginary, -1 };
	struct number above = plain_product(x, conjugate);
	long double below = plain_product(y, conjugate).real;

	return (struct number){ above.real / below, above.imaginary / below };
}

static struct number quotient(struct number x, struct number y)
{
	struct number result = plain_quotient(x, y);

	if (!is_lost(result))
		return result;
	if (y.real == 0 && y.imaginary == 0)
		return scaled(x, __builtin_copysignl(INFINITE, y.real));
	if (is_infinite(x) && is_finite(y))
		return scaled(plain_quotient(direction(x), y), INFINITE);
	if (is_finite(x) && is_infinite(y))
		return scaled(plain_quotient(x, direction(y)), 0);
	return result;
}

/* Each takes a + bi and c + di. */
#define OPERATION(name, type, operation) \
	type _Complex name(type a, type b, type c, type d) \
	{ \
		struct number z = operation((struct number){ a, b }, (struct number){ c, d }); \
\
		return __builtin_complex((type)z.real, (type)z.imaginary); \
	}

OPERATION(__mulsc3, float, product)
OPERATION(__muldc3, double, product)
OPERATION(__mulxc3, long double, product)
OPERATION(__divsc3, float, quotient)
OPERATION(__divdc3, double, quotient)
OPERATION(__divxc3, long double, quotient)
