/* Types, results, interrupt masking and polled output. */
#pragma once

#include <conf.h>

typedef unsigned char byte;
typedef unsigned char uint8;
typedef short int16;
typedef unsigned short uint16;
typedef int int32;
typedef unsigned int uint32;
typedef unsigned long long uint64;

typedef byte bool8;
typedef uint32 intmask; /* whether interrupts were enabled, as disable() found it */
typedef int32 pid32;	/* index into proctab */
typedef int32 sid32;	/* index into semtab */
typedef int16 qid16;	/* index into queuetab */
typedef int32 did32;	/* index into devtab */
typedef int32 bpid32;	/* index into buftab */
typedef int16 pri16;
typedef uint32 umsg32;

/* Return types that say what kind of function this is. */
typedef int32 syscall;
typedef int32 devcall;
typedef int32 shellcmd;
typedef int32 process;
typedef int32 status;
typedef void interrupt;
#define local static

#undef NULL
#define NULL 0
#define NULLCH '\0'
#define NULLSTR ""
#define FALSE 0
#define TRUE 1

#define OK 1
#define SYSERR (-1)
#define EOF (-2)
#define TIMEOUT (-3)

/* What a shell command returns. */
#define SHELL_OK 0
#define SHELL_ERROR 1

/* Masks interrupts and returns the former state, for restore(). Pairs may nest. */
intmask disable(void);
void restore(intmask mask);

/* Unmasks interrupts, however many calls of disable() came before. Prefer restore(). */
void enable(void);

/* Polled console I/O: never blocks, so handlers may call it. One kprintf is never interleaved. */
syscall kprintf(const char *format, ...) __attribute__((__format__(__printf__, 1, 2)));
syscall kputc(byte ch);
syscall kgetc(void);

/* Prints the message with a backtrace and stops the machine with status 1. */
void panic(const char *message) __attribute__((__noreturn__));
