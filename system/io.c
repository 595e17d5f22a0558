/* Device-independent I/O: each call finds the device's driver in devtab and passes it on. */
#include <xinu.h>

/* The driver's result, or otherwise if it lacks the operation. */
#define DISPATCH(device, operation, otherwise, ...) \
	(isbaddev(device) ? SYSERR \
	 : devtab[device].operation == NULL \
		 ? (otherwise) \
		 : devtab[device].operation(&devtab[device], ##__VA_ARGS__))

syscall init(did32 device)
{
	return DISPATCH(device, dvinit, OK);
}

syscall open(did32 device, const char *name, const char *mode)
{
	return DISPATCH(device, dvopen, device, name, mode);
}

syscall close(did32 device)
{
	return DISPATCH(device, dvclose, OK);
}

syscall read(did32 device, char *buffer, uint32 count)
{
	return (int32)count < 0 ? SYSERR : DISPATCH(device, dvread, SYSERR, buffer, count);
}

syscall write(did32 device, const char *buffer, uint32 count)
{
	return (int32)count < 0 ? SYSERR : DISPATCH(device, dvwrite, SYSERR, buffer, count);
}

syscall getc(did32 device)
{
	return DISPATCH(device, dvgetc, SYSERR);
}

syscall putc(did32 device, char ch)
{
	return DISPATCH(device, dvputc, SYSERR, ch);
}

syscall seek(did32 device, uint32 position)
{
	return DISPATCH(device, dvseek, SYSERR, position);
}

syscall control(did32 device, int32 function, int32 arg1, int32 arg2)
{
	return DISPATCH(device, dvcntl, SYSERR, function, arg1, arg2);
}

did32 getdev(const char *name)
{
	for (did32 device = 0; device < NDEVS; device++) {
		if (devtab[device].dvname != NULL && strcmp(devtab[device].dvname, name) == 0)
			return device;
	}
	return SYSERR;
}

devcall ioerr(void)
{
	return SYSERR;
}

devcall ionull(void)
{
	return OK;
}
