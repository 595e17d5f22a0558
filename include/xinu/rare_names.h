/* Names from the textbook that few programs use.
 * One name stands on each line, so that a program can have its own (tools/host/optional_names.py).
 */
#pragma once

#include <device.h>

#define MAXPRIO 0x7fff
#define INITRET userret
#define NULLSTK 16384 /* the size of the null process's stack */
#define CONTEXT 64    /* more than the bytes that ctxsw saves */
#define PT_MSGS 100   /* for ptinit */
#define NOTADEV NULLDEV

#define CLKTICKS_PER_SEC 1000
extern volatile uint32 count1000; /* milliseconds since clktime last changed */
void clkhandler(void);

/* Ends the caller. A process comes here when its function returns. */
void userret(void);

/* Both stop the machine. */
void halt(void);
void xdone(void);

/* Does nothing until the next interrupt has come. */
void pause(void);

/* Gives the vector (0 to 251) to a handler in assembly that ends in iret. The handler starts with
 * interrupts masked. The vector of a device is IRQBASE plus its IRQ, and that IRQ is enabled. */
int32 set_evec(uint32 vector, uint32 handler);
#define IRQBASE 32

/* Prints the calls that the process is in, innermost first. Returns SYSERR for a bad pid. */
syscall stacktrace(pid32 pid);

/* Returns the number of the device with that name, or SYSERR. */
did32 getdev(const char *name);

/* For a device table: an operation that fails, and one that does nothing. */
devcall ioerr();
devcall ionull();

/* The processor's I/O ports. */
int32 inb(int32 port);
int32 inw(int32 port);
int32 inl(int32 port);
void outb(int32 port, int32 value);
void outw(int32 port, int32 value);
void outl(int32 port, int32 value);

/* Between this processor's byte order and that of networks. */
#define htons(value) __builtin_bswap16(value)
#define ntohs(value) __builtin_bswap16(value)
#define htonl(value) __builtin_bswap32(value)
#define ntohl(value) __builtin_bswap32(value)

/* See shell.h. */
process shell();
#define SHELL_EXIT (-3)
#define SHELL_CMDPRIO 20
#define SHELL_CMDSTK 65536
#define SHELL_BUFLEN 1024
#define SHELL_MAXTOK 128
#define SHELL_ARGLEN 1152
#define SHELL_PROMPT "xsh $ "

/* The console's queues, and the characters that mean something to a terminal. */
#define Ntty 1
#define TY_IBUFLEN 4096
#define TY_OBUFLEN 4096
#define TY_BACKSP '\b'
#define TY_BELL '\a'
#define TY_BLANK ' '
#define TY_EOFCH '\004'
#define TY_KILLCH '\025'
#define TY_NEWLINE '\n'
#define TY_RETURN '\r'
#define TY_STOPCH '\023'
#define TY_STRTCH '\021'
#define TY_UPARROW '^'

/* Where the parts of the image begin and end. They have addresses, and no values. */
extern const void text __asm__("image_start");
extern const void etext;
extern const void data __asm__("data_start");
extern const void edata;
extern const void bss __asm__("program_data_end");
extern const void ebss;
extern const void end;
extern const void _end;
