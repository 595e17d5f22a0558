/* Shell commands that misbehave. */
#include <xinu.h>

sid32 left, right;

static void spin(void)
{
	for (;;)
		continue;
}

static void take(sid32 first, sid32 second)
{
	wait(first);
	sleepms(2);
	wait(second);
}

shellcmd xsh_hog(int32 nargs, char *args[])
{
	resume(create(spin, 1024, 10, "child", 0));
	chprio(getpid(), 30000);
	if (nargs > 1)
		resched_cntl(DEFER_START);
	kprintf("hogging\n");
	spin();
	return 0;
}

shellcmd xsh_knot(int32 nargs, char *args[])
{
	left = semcreate(1);
	right = semcreate(1);
	resume(create(take, 1024, 20, "one", 2, left, right));
	resume(create(take, 1024, 20, "two", 2, right, left));
	if (nargs > 1)
		receive();
	sleepms(10);
	return 0;
}

shellcmd xsh_crash(int32 nargs, char *args[])
{
	return strlen(NULL);
}

shellcmd xsh_ask(int32 nargs, char *args[])
{
	char line[20];

	printf("name? ");
	printf("hello %s", fgets(line, sizeof line, stdin));
	return 0;
}
