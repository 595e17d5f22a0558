/* What a program with threads needs of <unistd.h>. The only files are the three of the console. */
#pragma once

#include "getopt.h"
#include "sys/types.h"

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define _SC_PAGESIZE 30
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84

unsigned sleep(unsigned seconds);
int usleep(useconds_t microseconds);
pid_t getpid(void);
long syscall(long number, ...);
long sysconf(int name);
ssize_t read(int file, void *buffer, size_t size);
ssize_t write(int file, const void *buffer, size_t size);
#ifdef _GNU_SOURCE /* as on Linux, since many programs define their own */
pid_t gettid(void);
#endif
void _exit(int status) __attribute__((__noreturn__));
