/* Conversions, sorting, random numbers, allocation and the end of the program. */
#pragma once

#include "sys/types.h"

#define RAND_MAX 32767
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1

int abs(int value);
long labs(long value);
long long llabs(long long value);
int atoi(const char *text);
long atol(const char *text);
long long atoll(const char *text);
double atof(const char *text);
long strtol(const char *text, char **end, int base);
long long strtoll(const char *text, char **end, int base);
unsigned long strtoul(const char *text, char **end, int base);
unsigned long long strtoull(const char *text, char **end, int base);
double strtod(const char *text, char **end);

void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *));
void *bsearch(const void *key, const void *base, size_t count, size_t size,
	      int (*compare)(const void *, const void *));

int rand(void);
void srand(unsigned seed);
int rand_r(unsigned *state);

/* All of these draw from rand, whose values the checker can follow. */
#define random() ((long)rand())
#define srandom(seed) srand(seed)
#define drand48() ((rand() * (RAND_MAX + 1.0) + rand()) / (RAND_MAX + 1.0) / (RAND_MAX + 1.0))
#define lrand48() ((long)rand() << 16 ^ rand())
#define srand48(seed) srand(seed)

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

/* There is no environment, so the result is NULL. */
char *getenv(const char *name);

/* These end every thread. */
void exit(int status) __attribute__((__noreturn__));
void _Exit(int status) __attribute__((__noreturn__));
void abort(void) __attribute__((__noreturn__));
int atexit(void (*function)(void));
