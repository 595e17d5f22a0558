/* The device table. A device number is an index into it. */
#include <driver/pipe.h>
#include <driver/tty.h>
#include <xinu.h>

/* Has no data to give, and discards what it is given. */
static devcall null_read(struct dentry *device, char *buffer, int32 count)
{
	return EOF;
}

static devcall null_write(struct dentry *device, const char *buffer, int32 count)
{
	return count;
}

static devcall null_getc(struct dentry *device)
{
	return EOF;
}

static devcall null_putc(struct dentry *device, char ch)
{
	return OK;
}

struct dentry devtab[NDEVS] = {
	[CONSOLE] = {
		.dvnum = CONSOLE,
		.dvname = "CONSOLE",
		.dvinit = ttyinit,
		.dvread = ttyread,
		.dvwrite = ttywrite,
		.dvgetc = ttygetc,
		.dvputc = ttyputc,
		.dvcntl = ttycontrol,
		.dvcsr = (void *)0x3f8,
		.dvirq = 4,
	},
	[NULLDEV] = {
		.dvnum = NULLDEV,
		.dvname = "NULLDEV",
		.dvread = null_read,
		.dvwrite = null_write,
		.dvgetc = null_getc,
		.dvputc = null_putc,
	},
	[PIPE0 ... PIPE0 + 2 * NPIPES - 1] = {
		.dvinit = pipe_init,
		.dvclose = pipe_close,
		.dvread = pipe_read,
		.dvwrite = pipe_write,
		.dvgetc = pipe_getc,
		.dvputc = pipe_putc,
	},
};
