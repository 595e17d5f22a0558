/* POSIX's types. Pointers, long and time_t have 32 bits. */
#pragma once

typedef __SIZE_TYPE__ size_t;
typedef int ssize_t;
typedef int pid_t;
typedef int clockid_t;
typedef int key_t;
typedef long clock_t;
typedef long off_t;
typedef long suseconds_t;
typedef long time_t;
typedef unsigned mode_t;
typedef unsigned useconds_t;
typedef unsigned long pthread_t;

/* Not POSIX's, but Linux has them. */
typedef unsigned short ushort;
typedef unsigned int uint;
typedef unsigned long ulong;
typedef unsigned char u_int8_t;
typedef unsigned short u_int16_t;
typedef unsigned int u_int32_t;
typedef unsigned long long u_int64_t;

#ifndef NULL
#define NULL ((void *)0)
#endif
