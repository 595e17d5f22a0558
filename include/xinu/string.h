/* The part of <string.h> that the textbook has. */
#pragma once

void *memcpy(void *to, const void *from, __SIZE_TYPE__ count);
void *memset(void *to, int value, __SIZE_TYPE__ count);
int memcmp(const void *a, const void *b, __SIZE_TYPE__ count);
__SIZE_TYPE__ strlen(const char *text);
__SIZE_TYPE__ strnlen(const char *text, __SIZE_TYPE__ limit);
char *strcpy(char *to, const char *from);
char *strncpy(char *to, const char *from, __SIZE_TYPE__ count);
char *strncat(char *to, const char *from, __SIZE_TYPE__ count);
int strcmp(const char *a, const char *b);
int strncmp(const char *a, const char *b, __SIZE_TYPE__ count);
char *strchr(const char *text, int ch);
char *strrchr(const char *text, int ch);
char *strstr(const char *text, const char *part);
