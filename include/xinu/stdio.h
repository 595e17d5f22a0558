/* The part of <stdio.h> that the textbook has. A stream is a device number. */
#pragma once

#include <process.h>

#define stdin (proctab[currpid].prdesc[0])
#define stdout (proctab[currpid].prdesc[1])
#define stderr (proctab[currpid].prdesc[2])

int printf(const char *format, ...) __attribute__((__format__(__printf__, 1, 2)));
int fprintf(int device, const char *format, ...) __attribute__((__format__(__printf__, 2, 3)));
int sprintf(char *buffer, const char *format, ...) __attribute__((__format__(__printf__, 2, 3)));
int scanf(const char *format, ...) __attribute__((__format__(__scanf__, 1, 2)));
int fscanf(int device, const char *format, ...) __attribute__((__format__(__scanf__, 2, 3)));
int sscanf(const char *text, const char *format, ...) __attribute__((__format__(__scanf__, 2, 3)));
int fgetc(int device);
char *fgets(char *buffer, int size, int device);
int fputc(int ch, int device);
int fputs(const char *text, int device);
int getchar(void);
int putchar(int ch);
