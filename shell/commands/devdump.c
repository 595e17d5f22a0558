/* The device table. */
#include <pager.h>
#include <shell.h>
#include <xinu.h>

static shellcmd devdump(int32 nargs, char *args[])
{
	struct pager pager = { 0 };

	pager_printf(&pager, "%3s %-10s %5s %5s %3s  %s\n", "dev", "name", "minor", "port", "irq",
		     "operations");
	for (const struct dentry *device = devtab; device < devtab + NDEVS; device++) {
		pager_printf(&pager, "%3d %-10s %5d %5x %3d %s%s%s%s%s%s%s%s%s\n", device->dvnum,
			     device->dvname, device->dvminor, (uint32)device->dvcsr, device->dvirq,
			     device->dvinit ? " init" : "", device->dvopen ? " open" : "",
			     device->dvclose ? " close" : "", device->dvread ? " read" : "",
			     device->dvwrite ? " write" : "", device->dvseek ? " seek" : "",
			     device->dvgetc ? " getc" : "", device->dvputc ? " putc" : "",
			     device->dvcntl ? " control" : "");
	}
	return SHELL_OK;
}

COMMAND(devdump, NULL, "list the devices", devdump);
