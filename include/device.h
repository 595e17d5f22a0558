/* Devices, and the calls that reach their drivers. */
#pragma once

#include <kernel.h>

/* An operation may be NULL: init, open and close then succeed, and the others give SYSERR. */
struct dentry {
	int32 dvnum;
	int32 dvminor;
	char *dvname;
	devcall (*dvinit)(struct dentry *);
	devcall (*dvopen)(struct dentry *, const char *, const char *);
	devcall (*dvclose)(struct dentry *);
	devcall (*dvread)(struct dentry *, char *, int32);
	devcall (*dvwrite)(struct dentry *, const char *, int32);
	devcall (*dvseek)(struct dentry *, uint32);
	devcall (*dvgetc)(struct dentry *);
	devcall (*dvputc)(struct dentry *, char);
	devcall (*dvcntl)(struct dentry *, int32, int32, int32);
	void *dvcsr;
	byte dvirq;
};

extern struct dentry devtab[NDEVS];

#define isbaddev(device) ((uint32)(device) >= NDEVS)

syscall init(did32 device);
syscall open(did32 device, const char *name, const char *mode);
syscall close(did32 device);

/* Both return the number of bytes moved, and both may block. read returns EOF at the end of input.
 */
syscall read(did32 device, char *buffer, uint32 count);
syscall write(did32 device, const char *buffer, uint32 count);

syscall getc(did32 device);
syscall putc(did32 device, char ch);
syscall seek(did32 device, uint32 position);
syscall control(did32 device, int32 function, int32 arg1, int32 arg2);
