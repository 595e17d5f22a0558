/* Pseudo-random numbers. */
#include <random.h>
#include <stdlib.h>

/* The checker saves it by this name. */
unsigned __rand_state = 1;

/* The constants are the textbook's, so that programs see the same sequence. */
int rand(void)
{
	__rand_state = __rand_state * 1103515245 + 12345;
	return (int)(__rand_state >> 16 & RAND_MAX);
}

void srand(unsigned seed)
{
	__rand_state = seed;
}

/* A counter, scrambled so that neighbouring seeds have nothing in common. */
unsigned random_below(unsigned *state, unsigned limit)
{
	unsigned bits = *state += 0x9e3779b9;

	bits = (bits ^ bits >> 16) * 0x85ebca6b;
	bits = (bits ^ bits >> 13) * 0xc2b2ae35;
	return (unsigned)((unsigned long long)(bits ^ bits >> 16) * limit >> 32);
}
