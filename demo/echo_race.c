/* A shared routine with a shared variable. */
#include <demo.h>

static sid32 mutex;
static bool guarded;
static volatile char input;

static char echo(char typed)
{
	char output;

	if (guarded)
		wait(mutex);
	input = typed;
	demo_linger();
	output = input;
	if (guarded)
		signal(mutex);
	return output;
}

static const char *const texts[] = { "abcdefgh", "12345678" };
static char echoed[2][16];

static void typist(int32 me)
{
	for (int32 i = 0; texts[me][i] != '\0'; i++)
		echoed[me][i] = echo(texts[me][i]);
}

static void run(void)
{
	int32 wrong = 0, total = 0;

	guarded = demo_is("semaphore");
	mutex = demo_semaphore(1, "mutex");
	demo_spawn(typist, INITPRIO, "typist%d", 0);
	demo_spawn(typist, INITPRIO, "typist%d", 1);
	demo_join();
	for (int32 me = 0; me < 2; me++) {
		printf("   typist%d typed %s and saw %s\n", me, texts[me], echoed[me]);
		for (int32 i = 0; texts[me][i] != '\0'; i++, total++)
			wrong += echoed[me][i] != texts[me][i];
	}
	demo_result("%d of %d characters wrong", wrong, total);
}

DEMO(echo_race, "echo-race", "two processes share an echo routine's input variable",
     "echo stores a character in a global, and later prints the global. A process\n"
     "that is preempted in between prints what the other one typed.",
     VARIANTS({ "shared", "no mutual exclusion", run },
	      { "semaphore", "one process in echo at a time", run }));
