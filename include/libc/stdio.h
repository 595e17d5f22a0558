/* Formatted input and output. */
#pragma once

#include <stdarg.h>
#include <xinu/stdio.h>

typedef __SIZE_TYPE__ size_t;

int snprintf(char *buffer, size_t size, const char *format, ...)
	__attribute__((__format__(__printf__, 3, 4)));
int vsnprintf(char *buffer, size_t size, const char *format, va_list args);
int vsprintf(char *buffer, const char *format, va_list args);
int vfprintf(int device, const char *format, va_list args);
int vprintf(const char *format, va_list args);
int puts(const char *text);

/* Nothing is buffered, so there is nothing to flush; programs call it out of habit. */
int fflush(int device);
