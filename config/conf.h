/* Table sizes and device numbers, under the textbook's names. */
#pragma once

#ifndef NPROC
#define NPROC 128 /* processes, the null process included */
#endif
#ifndef NSEM
#define NSEM 200 /* semaphores; the console uses two, and so does each port */
#endif
#define NPORTS 30
#define NBPOOLS 20
#define QUANTUM 2 /* milliseconds that a process runs before an equal gets its turn */

/* Indexes into devtab, which is in devices.c. */
#define CONSOLE 0
#define NULLDEV 1
#define PIPE0 2 /* each pipe is two devices: its reading end, then its writing end */
#define NPIPES 8
#define NDEVS (PIPE0 + 2 * NPIPES)
