/* Strings and blocks of memory. */
#pragma once

#ifndef NULL
#define NULL ((void *)0)
#endif

#include "../xinu/string.h"

typedef __SIZE_TYPE__ size_t;

void *memmove(void *to, const void *from, size_t count);
void *memchr(const void *block, int ch, size_t count);
void bzero(void *block, size_t count);
char *strcat(char *to, const char *from);
size_t strlcpy(char *to, const char *from, size_t size);
int strcasecmp(const char *a, const char *b);
int strncasecmp(const char *a, const char *b, size_t count);
size_t strspn(const char *text, const char *accept);
size_t strcspn(const char *text, const char *reject);
char *strpbrk(const char *text, const char *accept);
char *strtok(char *text, const char *separators);
char *strtok_r(char *text, const char *separators, char **rest);
char *strdup(const char *text);
char *strerror(int number);
