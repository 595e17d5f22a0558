/* The console's state, which all parts of the driver share. */
#include <driver/tty.h>
#include <semaphore.h>
#include <tty.h>

struct tty tty = { .mode = TC_MODEC, .echo = true };

bool console_is_terminal(void)
{
	return !tty.plain;
}

bool console_is_interactive(void)
{
	return !tty.piped;
}

bool console_has_waiters(void)
{
	return semtab[tty.isem].scount < 0 || semtab[tty.osem].scount < 0;
}

const char *console_semaphore_role(sid32 sem)
{
	if (sem == tty.isem)
		return "console input";
	return sem == tty.osem ? "console output" : NULL;
}
