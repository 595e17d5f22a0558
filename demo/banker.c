/* The banker's algorithm, on a state from the command line. Each row is a real process. */
#include <demo.h>
#include <resources.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *total_text, *maximum_text, *held_text, *request_text;

struct table {
	int32 rows, kinds;
	int32 amounts[MAX_CLIENTS][MAX_RESOURCE_KINDS];
	int32 asker[MAX_CLIENTS]; /* for requests */
};

static struct table total, maximum, held, requests;
static resources_t bank;
static pid32 customers[MAX_CLIENTS];
static sid32 answered;
static syscall answer;

/* Asks the bank for whatever amounts it is sent. */
static void customer(int32 me)
{
	answer = resources_declare(&bank, maximum.amounts[me]);
	for (;;) {
		signal(answered);
		answer = resources_timedrequest(&bank, (const int32 *)receive(), 0);
	}
}

static syscall ask(int32 who, const int32 amounts[])
{
	send(customers[who], (umsg32)amounts);
	wait(answered);
	return answer;
}

/* Commas separate the rows, and slashes separate the kinds of resource. A request starts with its
 * process and a colon. */
static void parse(struct table *table, const char *option, const char *text)
{
	const char *next = text;

	*table = (struct table){ 0 };
	for (int32 kind = 0;; next++) {
		char *end;
		long number = strtol(next, &end, 10);

		if (end == next || number < 0 || number > 1000000 || !strchr(",/:", *end) ||
		    (*end == ':' && (table != &requests || kind > 0)))
			demo_refuse("--%s: \"%s\" is not a list of amounts; try --help", option,
				    text);
		if (table->rows == MAX_CLIENTS || kind == MAX_RESOURCE_KINDS)
			demo_refuse("--%s: the limits are %d rows and %d kinds", option,
				    MAX_CLIENTS, MAX_RESOURCE_KINDS);
		next = end;
		if (*end == ':') {
			table->asker[table->rows] = number;
			continue;
		}
		table->amounts[table->rows][kind++] = number;
		if (*end == '/')
			continue;
		table->kinds = kind;
		if (kind != total.kinds)
			demo_refuse("--%s: each row needs %d amounts, like --total", option,
				    total.kinds);
		table->rows++;
		kind = 0;
		if (*end == '\0')
			return;
	}
}

static const char *show(const int32 amounts[], const int32 less[])
{
	static char text[MAX_RESOURCE_KINDS * 9];
	char *end = text;

	for (int32 k = 0; k < total.kinds; k++)
		end += sprintf(end, k > 0 ? "/%d" : "%d",
			       amounts[k] - (less != NULL ? less[k] : 0));
	return text;
}

static void print_state(void)
{
	for (int32 who = 0; who < maximum.rows; who++) {
		printf("   P%-2d holds %-8s", who, show(held.amounts[who], NULL));
		printf(" of at most %-8s", show(maximum.amounts[who], NULL));
		printf(" and may need %s\n", show(maximum.amounts[who], held.amounts[who]));
	}
}

static char summary[RESULT_SIZE];

#define SAY(...) snprintf(summary + strlen(summary), sizeof summary - strlen(summary), __VA_ARGS__)

static void say_safe_sequence(void)
{
	pid32 sequence[MAX_CLIENTS];
	int32 length = resources_safe_sequence(&bank, sequence);

	SAY("safe sequence");
	for (int32 i = 0; i < length; i++)
		SAY(" %s", proctab[sequence[i]].prname);
}

/* Returns whether the state is safe. */
static bool open_bank(void)
{
	resources_init(&bank, "bank", DETECT_DEADLOCK, total.kinds, total.amounts[0]);
	answered = demo_semaphore(0, "answered");
	for (int32 who = 0; who < maximum.rows; who++) {
		customers[who] = demo_spawn(customer, INITPRIO, "P%d", who);
		wait(answered);
		if (answer != OK)
			demo_refuse("P%d's maximum is more than the total", who);
		if (ask(who, held.amounts[who]) != OK)
			demo_refuse("P%d holds more than its maximum, or than there is", who);
	}
	/* The initial holdings were granted without a test. From here on, the banker's algorithm
	 * decides. */
	bank.policy = AVOID_DEADLOCK;
	return resources_safe_sequence(&bank, (pid32[MAX_CLIENTS]){ 0 }) == maximum.rows;
}

static void consider(int32 who, const int32 amounts[])
{
	size_t start;

	if (who >= maximum.rows)
		demo_refuse("--request: there is no process P%d", who);
	SAY("%s", summary[0] != '\0' ? "; " : "");
	start = strlen(summary);
	SAY("P%d asking for %s is ", who, show(amounts, NULL));
	switch (ask(who, amounts)) {
	case OK:
		SAY("granted, ");
		say_safe_sequence();
		break;
	case REQUEST_UNSAFE:
		SAY("refused as unsafe");
		break;
	case REQUEST_UNAVAILABLE:
		SAY("refused for lack of units");
		break;
	default:
		SAY("beyond its maximum");
	}
	printf("   %s\n", summary + start);
}

static void run(void)
{
	total.kinds = 1;
	for (const char *next = total_text; *next != '\0'; next++)
		total.kinds += *next == '/';
	parse(&total, "total", total_text);
	parse(&maximum, "max", maximum_text);
	parse(&held, "held", held_text);
	parse(&requests, "request", request_text);
	if (total.rows != 1 || held.rows != maximum.rows)
		demo_refuse("--total needs one row, and --held as many as --max");
	summary[0] = '\0';
	if (!open_bank()) {
		print_state();
		demo_result("the state is unsafe to begin with");
		return;
	}
	print_state();
	say_safe_sequence();
	printf("   %s available; %s\n", show(bank.available, NULL), summary);
	summary[0] = '\0';
	for (int32 i = 0; i < requests.rows; i++)
		consider(requests.asker[i], requests.amounts[i]);
	demo_result("%s", summary);
}

DEMO(banker, "banker", "the banker's algorithm, on a state that you give",
     "A request is granted only if, afterwards, there is an order in which every\n"
     "process could get its maximum and finish. Separate processes with commas,\n"
     "and kinds of resource with slashes: --total 10/5/7 --max 7/5/3,3/2/2.",
     VARIANTS({ .run = run }),
     OPTIONS({ "total", .summary = "the units that exist", &total_text, "10" },
	     { "max", .summary = "each process's maximum", &maximum_text, "6,5,8" },
	     { "held", .summary = "what each holds", &held_text, "1,2,3" },
	     { "request", .summary = "PROCESS:AMOUNTS, in turn", &request_text, "0:3,0:1" }));
