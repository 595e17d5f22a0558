/* The C library, and names that Xinu has for other things. It must print the same on the host. */
#include <err.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

enum {
	OK = 5,
	SYSERR,
	TRUE
};
int ready, queue[3], resume, currpid, process, local, status;

static int create(void)
{
	return OK;
}

int yield(int send, int receive)
{
	return send + receive;
}

static void *endless()
{
	for (;;)
		sleep(1);
}

static void say_goodbye(void)
{
	puts("goodbye");
}

static void read_options(int argc, char *argv[])
{
	for (int option; (option = getopt(argc, argv, "vn:")) != -1;)
		printf("option %c %s\n", option, option == 'n' ? optarg : "");
	for (; optind < argc; optind++)
		printf("word [%s]\n", argv[optind]);
}

static void read_input(void)
{
	char line[20], *whole = NULL;
	size_t size;
	double real;
	int number;

	printf("%d ", scanf("%d %lf", &number, &real));
	printf("%d %.2f\n", number, real);
	ungetc(getc(stdin), stdin);
	printf("%d ", (int)getline(&whole, &size, stdin));
	fputs(whole, stdout);
	free(whole);
	while (fgets(line, sizeof line, stdin) != NULL)
		fputs(line, stdout);
	printf("%d %d %d\n", getchar() == EOF, scanf("%d", &number), sscanf("", "%d", &number));
	printf("%d\n", !!feof(stdin));
}

static void compute(void)
{
	for (int i = 0; i < 7; i++) {
		double x = 0.75 * (1 << i) - 3.25;

		printf("%g %g %g %g %g %ld\n", floor(x), ceil(x), round(x), trunc(x), fabs(x),
		       lround(x));
		printf("%.11g %.11g %.11g %.11g %.11g\n", exp(x), sin(x), cos(x), tan(x), atan(x));
		printf("%.11g %.11g %.11g %.11g\n", pow(x, 3), pow(1.5, x), fmod(x, 0.7), cbrt(x));
		printf("%.11g %.11g %g %g\n", atan2(x, -2), hypot(x, 2), fmin(x, 1), fmax(x, 1));
		if (x > 0)
			printf("%.11g %.11g %.11g %.11g\n", sqrt(x), log(x), log2(x), log10(x));
	}
	printf("%d %d %d %.11g %.11g\n", (int)pow(10, 2), (int)log10(1000), !!isnan(sqrt(-1)),
	       asin(0.3), acos(-0.3));
}

static void tell_time(void)
{
	struct timeval start, end, passed;
	time_t moment = 1709211909;
	char text[80];

	gettimeofday(&start, NULL);
	nanosleep(&(struct timespec){ 0, 10000000 }, NULL);
	clock_nanosleep(CLOCK_MONOTONIC, 0, &(struct timespec){ 0, 20000000 }, NULL);
	clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &(struct timespec){ 1000 }, NULL);
	gettimeofday(&end, NULL);
	timersub(&end, &start, &passed);
	printf("%d %d\n", passed.tv_sec > 0 || passed.tv_usec >= 30000, time(NULL) > moment / 2);
	strftime(text, sizeof text, "%F %T %A %B %I%p %%", gmtime(&moment));
	printf("%s %s", text, asctime(gmtime(&moment)));
	fputs(asctime_r(gmtime(&moment), text), stdout);
}

int main(int argc, char *argv[])
{
	static unsigned seeds[] = { 3, 3 };
	int large[500000];
	pthread_t thread;

	atexit(say_goodbye);
	pthread_create(&thread, NULL, endless, NULL);
	read_options(argc, argv);
	read_input();
	compute();
	tell_time();
	memset(large, 1, sizeof large);
	printf("%d %d %x\n", yield(create(), SYSERR), rand_r(&seeds[0]) == rand_r(&seeds[1]),
	       large[0]);
	printf("%" PRId64 " %" PRIu32 " %d\n", INT64_MIN, UINT32_MAX, EOF);
	printf("%d %d\n", syscall(SYS_gettid) == getpid(), MIN(get_nprocs(), 1));
	if (argc < 2)
		errx(1, "give %d words", 6);
	fflush(stdout);
	fwrite("two\n", 2, 2, stdout);
	fflush(stdout);
	printf("%d\n", (int)write(STDOUT_FILENO, "one\n", 4));
	errno = EINVAL;
	perror("trouble");
	fprintf(stderr, "%200d\n", 1);
	return false;
}
