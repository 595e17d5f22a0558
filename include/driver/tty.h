/* What the files of the console's driver offer each other. */
#pragma once

#include <console.h>
#include <device.h>

/* For the device table. */
devcall ttyinit(struct dentry *device);
devcall ttyread(struct dentry *device, char *buffer, int32 count);
devcall ttywrite(struct dentry *device, const char *buffer, int32 count);
devcall ttygetc(struct dentry *device);
devcall ttyputc(struct dentry *device, char ch);
devcall ttycontrol(struct dentry *device, int32 function, int32 arg1, int32 arg2);

struct tty {
	sid32 isem; /* counts bytes that have arrived */
	sid32 osem; /* counts free places in the output queue */
	int32 mode; /* TC_MODEC, TC_MODEK or TC_MODER */
	bool echo;
	bool serial, screen; /* which of them the machine has */

	/* From the boot command line. */
	bool hosted;   /* the turnstile command is on the serial line; there is no screen */
	bool plain;    /* the output is not a terminal */
	bool piped;    /* the input is not a terminal */
	bool lockstep; /* input arrives only while a reader waits, so that a run repeats */

	/* If set, output goes here instead, and there is no input. For the checker. */
	void (*capture)(char ch);
};

extern struct tty tty;

#define CONTROL(letter) ((letter)&0x1f)
#define TTY_QUEUE_SIZE 4096

/* When the turnstile command is on the serial line, this byte starts a message. As data, it is sent
 * twice. */
#define HOST_ESCAPE 0xff
#define HOST_WANT_INPUT 'R'
#define HOST_END_OF_INPUT 'E'
#define HOST_NOTICE_BEGINS '('
#define HOST_NOTICE_ENDS ')'
#define HOST_FIELD_BEGINS '['
#define HOST_FIELD_ENDS ']'
#define HOST_WINDING_DOWN 'W'

/* The rest need interrupts masked. From output.c: */
void tty_transmit(void);
void tty_flush(void);
void tty_put_polled(char ch);
void tty_put_uncaptured(char ch);
uint32 tty_bytes_printed(void); /* since boot, with those that are still queued */
void tty_tell_host(char message);

/* From input.c: */
void tty_receive(void);
void tty_arrive(byte ch);
int32 tty_next_byte(void);
int32 tty_bytes_waiting(void);

/* From discipline.c: */
int32 tty_peek(void);
int32 tty_characters_ready(void);
void tty_set_mode(int32 mode);
