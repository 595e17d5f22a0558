/* Conversions, sorting, random numbers and allocation. */
#pragma once

typedef __SIZE_TYPE__ size_t;
#ifndef NULL
#define NULL 0
#endif

#define RAND_MAX 32767
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1

int abs(int value);
long labs(long value);
int atoi(const char *text);
long atol(const char *text);
long long atoll(const char *text);
double atof(const char *text);
long strtol(const char *text, char **end, int base);
long long strtoll(const char *text, char **end, int base);
unsigned long strtoul(const char *text, char **end, int base);
unsigned long long strtoull(const char *text, char **end, int base);
double strtod(const char *text, char **end);

void qsort(void *base, size_t count, size_t size, int (*compare)());
void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*compare)());
int rand(void);
void srand(unsigned seed);

/* Built on getmem(), but failure is NULL and free() knows the size. */
void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

/* Both end the calling process; abort() reports it as a fault. */
void exit() __attribute__((__noreturn__));
void abort(void) __attribute__((__noreturn__));
