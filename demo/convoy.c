/* The lock convoy. */
#include <demo.h>
#include <mutex.h>

#define LETTERS_A_LINE 72
#define SAMPLE_SIZE 66
#define LETTER_LIMIT 10000

static int32 think_time, hold_time, letters_wanted;
static sid32 mutex;
static mutex_t barging;

static bool more_to_print(void);
static void print_letter(char letter);

static void printer(int32 letter)
{
	while (more_to_print()) {
		demo_work_about(think_time);
		wait(mutex);
		print_letter((char)letter);
		signal(mutex);
	}
}

/* The cure: unlocking hands over neither the lock nor the processor. */
static void cured_printer(int32 letter)
{
	while (more_to_print()) {
		demo_work_about(think_time);
		mutex_lock(&barging);
		print_letter((char)letter);
		mutex_unlock(&barging);
	}
}

/* The rest of this file only measures what the processes do. */

static struct tally {
	int32 letters, runs, switches;
	char latest[SAMPLE_SIZE]; /* a ring of letters */
} tallies[2], *tally;

/* The tallies before and after the holder was first preempted. */
static const struct tally *const before = &tallies[0], *const after = &tallies[1];

static bool on_screen; /* a terminal gets a sample of the letters, afterwards */
static char last_letter, preempted;
static uint32 start, preempted_at;

static bool more_to_print(void)
{
	return tallies[1].letters < letters_wanted && tallies[0].letters < LETTER_LIMIT;
}

static void print_letter(char letter)
{
	demo_work(hold_time);
	if (on_screen)
		tally->latest[tally->letters % SAMPLE_SIZE] = letter;
	else
		kputc(letter);
	tally->runs += letter != last_letter;
	last_letter = letter;
	tally->letters++;
	if ((tallies[0].letters + tallies[1].letters) % LETTERS_A_LINE == 0 && !on_screen)
		kputc('\n');
}

static void count_switch(enum event event, pid32 old, pid32 new)
{
	/* No process waits until a holder is preempted, so a count of 0 means that the running
	 * process holds the mutex. */
	if (preempted == '\0' && (semtab[mutex].scount == 0 || barging.owner == old) &&
	    proctab[old].prstate == PR_READY) {
		preempted = proctab[old].prname[0];
		preempted_at = ctr1000 - start;
		tally = &tallies[1];
	}
	tally->switches++;
}

static struct listener listener = { .events = EVENT_SWITCH, .hear = count_switch };

/* For "%d.%02d". */
#define RATIO(a, b) (a) / ((b) ?: 1), 100 * (a) / ((b) ?: 1) % 100

static void print_tally(const char *when, const struct tally *part)
{
	printf("   %s %5d letters in runs of %d.%02d, %d.%02d switches a letter\n", when,
	       part->letters, RATIO(part->letters, part->runs),
	       RATIO(part->switches, part->letters));
}

static void print_tallies(void)
{
	printf("\n");
	print_tally("before:", before);
	if (preempted != '\0')
		print_tally("after: ", after);
}

static void draw_sample(const char *when, const struct tally *part)
{
	static const int32 colours[] = { 32, 33, 36 };

	printf("   %-6s %s", when, part->letters > SAMPLE_SIZE ? "..." : "");
	for (int32 i = part->letters > SAMPLE_SIZE ? part->letters - SAMPLE_SIZE : 0;
	     i < part->letters; i++) {
		char letter = part->latest[i % SAMPLE_SIZE];

		printf("\033[%dm%c", colours[letter - 'A'], letter);
	}
	printf("\033[0m\n");
}

static void draw_figures(const char *when, const struct tally *part)
{
	printf("   %-6s %7d %13d.%02d %16d.%02d\n", when, part->letters,
	       RATIO(part->letters, part->runs), RATIO(part->switches, part->letters));
}

static void draw_tallies(void)
{
	draw_sample("before", before);
	if (preempted == '\0')
		return;
	printf("          At letter %d (%u ms), %c is preempted while it holds the mutex.\n",
	       before->letters, preempted_at, preempted);
	draw_sample("after", after);
	printf("\n   %-6s %7s %16s %19s\n", "", "letters", "letters a run", "switches a letter");
	draw_figures("before", before);
	draw_figures("after", after);
}

static void report(void)
{
	bool formed = after->letters < 2 * after->runs;

	if (on_screen)
		draw_tallies();
	else
		print_tallies();
	if (preempted == '\0')
		demo_result("no convoy: the holder was not preempted in %d letters",
			    before->letters);
	else if (on_screen)
		demo_result("%s: %d.%02d switches a letter before and %d.%02d after",
			    formed ? "convoy formed" : "no convoy",
			    RATIO(before->switches, before->letters),
			    RATIO(after->switches, after->letters));
	else
		demo_result("%s at letter %d (%u ms) %c was preempted holding the mutex, "
			    "%d.%02d switches a letter before and %d.%02d after",
			    formed ? "convoy formed:" : "no convoy, though", before->letters,
			    preempted_at, preempted, RATIO(before->switches, before->letters),
			    RATIO(after->switches, after->letters));
}

static void run(void)
{
	tallies[0] = tallies[1] = (struct tally){ 0 };
	tally = &tallies[0];
	last_letter = preempted = '\0';
	on_screen = output_is_on_screen();
	start = ctr1000;
	mutex = demo_semaphore(1, "mutex");
	mutex_init(&barging, "barging", MUTEX_BARGING);
	demo_listen(&listener);
	for (char letter = 'A'; letter <= 'C'; letter++)
		demo_spawn(demo_is("barging") ? cured_printer : printer, INITPRIO, "%c", letter);
	demo_join();
	listener_remove(&listener);
	report();
}

DEMO(convoy, "convoy", "one preemption turns a fast lock into a queue that never clears",
     "A, B and C think, then print their letter under one mutex. Each prints a run\n"
     "of letters in its quantum, until the clock preempts one that holds the mutex.\n"
     "From then on every signal hands the mutex to a waiter: watch for ABCABC.",
     VARIANTS({ "semaphore", "signal hands the mutex to the oldest waiter", run },
	      { "barging", "the releaser carries on, and may take it again", run }),
     OPTIONS({ "think", &think_time, 92, 1, 2000, "microseconds outside the mutex" },
	     { "hold", &hold_time, 4, 0, 2000, "microseconds inside, besides printing" },
	     { "letters", &letters_wanted, 200, 10, 5000, "how many to print afterwards" }));
