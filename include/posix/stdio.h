/* Formatted input and output. The three streams of the console are the only ones. */
#pragma once

#include <stdarg.h>

typedef __SIZE_TYPE__ size_t;
typedef struct __stream FILE;

#ifndef NULL
#define NULL ((void *)0)
#endif
#define EOF (-1)
#define BUFSIZ 1024
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

extern FILE *const stdin, *const stdout, *const stderr;

#define __FORMAT(style, place) __attribute__((__format__(style, place, place + 1)))
int printf(const char *format, ...) __FORMAT(__printf__, 1);
int fprintf(FILE *stream, const char *format, ...) __FORMAT(__printf__, 2);
int sprintf(char *buffer, const char *format, ...) __FORMAT(__printf__, 2);
int snprintf(char *buffer, size_t size, const char *format, ...) __FORMAT(__printf__, 3);
int scanf(const char *format, ...) __FORMAT(__scanf__, 1);
int fscanf(FILE *stream, const char *format, ...) __FORMAT(__scanf__, 2);
int sscanf(const char *text, const char *format, ...) __FORMAT(__scanf__, 2);

int vprintf(const char *format, va_list args);
int vfprintf(FILE *stream, const char *format, va_list args);
int vsprintf(char *buffer, const char *format, va_list args);
int vsnprintf(char *buffer, size_t size, const char *format, va_list args);

int putchar(int ch);
int putc(int ch, FILE *stream);
int fputc(int ch, FILE *stream);
int puts(const char *text);
int fputs(const char *text, FILE *stream);
size_t fwrite(const void *items, size_t size, size_t count, FILE *stream);
void perror(const char *text);

int getchar(void);
int getc(FILE *stream);
int fgetc(FILE *stream);
int ungetc(int ch, FILE *stream);
char *fgets(char *buffer, int size, FILE *stream);
int getline(char **line, size_t *size, FILE *stream);
size_t fread(void *items, size_t size, size_t count, FILE *stream);

int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
int fileno(FILE *stream);
void flockfile(FILE *stream);
void funlockfile(FILE *stream);

/* Nothing is buffered, so these have nothing to do. */
int fflush(FILE *stream);
void setbuf(FILE *stream, char *buffer);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);
