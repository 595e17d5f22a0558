/* Correct uses of locals and globals, as students write them. */
#include <assert.h>
#include <mutex.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <xinu.h>

struct point {
	int x, y;
};

struct record {
	char kind;
	int number;
	char name[10];
	double score;
	struct point at;
};

static struct record half_filled(int number)
{
	struct record record;

	record.number = number;
	return record;
}

static struct point half_point(int x)
{
	struct point point;

	point.x = x;
	return point;
}

static int number_of(struct record record)
{
	return record.number;
}

static int x_of(struct point point)
{
	return point.x;
}

struct record kept;

static void structs_by_value(void)
{
	struct record one = half_filled(3), all[2], *spare = malloc(sizeof one);
	struct point point = half_point(4), other;
	struct {
		int only;
	} single, copy;

	copy = single;
	all[1] = one;
	*spare = kept = all[1];
	memcpy(&all[0], spare, sizeof one);
	other = point;
	one.at = other;
	assert(number_of(all[0]) == 3 && x_of(one.at) == 4 && half_point(5).x == 5);
	(void)copy;
	free(spare);
}

static void unions_and_bit_fields(void)
{
	union {
		int whole;
		char bytes[4];
		short half;
	} word, copy;
	struct {
		unsigned ready : 1, count : 5, big : 20;
	} flags, *heap = malloc(sizeof flags);

	word.bytes[0] = 1;
	copy = word;
	assert(copy.bytes[0] == 1);
	word.whole = 0x01020304;
	flags.ready = heap->ready = 1;
	flags.count = 3;
	flags.count++;
	assert(word.half == 0x0304 && flags.ready && heap->ready && flags.count == 4);
	free(heap);
}

static void bit_field_with_the_value_of_poison(void)
{
	struct {
		unsigned ready : 1, rest : 31;
	} flags;
	struct {
		unsigned char low : 1, high : 7;
	} small;

	flags.ready = small.low = 1;
	assert(flags.ready && small.low);
}

static void every_byte_is_a_value(void)
{
	unsigned char bytes[256], scalar, *heap = malloc(256);
	int sum = 0;

	for (int i = 0; i < 256; i++) {
		if (i >= 0)
			scalar = i;
		heap[i] = bytes[255 - i] = scalar;
	}
	for (int i = 0; i < 256; i++)
		sum += bytes[i] - heap[i];
	for (int i = 0xf0; i < 0x100; i++) {
		char four[4];

		memset(four, i, 4);
		sum += four[0] + four[1] - four[2] - four[3];
	}
	assert(sum == 0);
	free(heap);
}

static void strings(void)
{
	char line[40], word[8], rest[8], *token, exact[3] = { 'a', 'b', 'c' };
	int number, count = 0;

	sprintf(line, "%d %s %.3s", 12, "apples", exact);
	assert(sscanf(line, "%d %7s %7s", &number, word, rest) == 3 && number == 12);
	strncpy(rest, word, sizeof rest);
	strcat(strcpy(line, word), " and pears");
	for (token = strtok(line, " "); token != NULL; token = strtok(NULL, " "))
		count += strlen(token);
	kprintf("%s %.*s %5.2f %lld %s\n", rest, 2, exact, 1.5, 1LL << 40, word);
	printf("%s %c\n", rest, word[0]);
	write(CONSOLE, exact, 3);
	assert(count == 14);
}

static int by_number(const void *a, const void *b)
{
	return ((const struct record *)a)->number - ((const struct record *)b)->number;
}

static void sorting(void)
{
	struct record records[5], key, held;

	for (int i = 0; i < 5; i++)
		records[i].number = i * 3 % 5;
	held = records[0];
	records[0] = records[4];
	records[4] = held;
	qsort(records, 5, sizeof key, by_number);
	key.number = 3;
	assert(bsearch(&key, records, 5, sizeof key, by_number) == &records[3]);
}

static int trace_of(int n, int square[n][n])
{
	int sum = 0;

	for (int i = 0; i < n; i++)
		sum += square[i][i];
	return sum;
}

static void variable_lengths(int n)
{
	for (int size = 1; size <= n; size++) {
		int square[size][size];
		char text[size + 1], *more = __builtin_alloca(size);

		for (int i = 0; i < size; i++)
			square[i][i] = text[i] = more[i] = 1;
		text[size] = '\0';
		assert(trace_of(size, square) == (int)strlen(text) && more[0]);
	}
}

static bool8 divide(int a, int b, int *quotient, long long *wide, char *sign)
{
	if (b == 0)
		return FALSE;
	*wide = *quotient = a / b;
	*sign = a < 0 ? '-' : '+';
	return TRUE;
}

static void out_parameters(void)
{
	int quotient;
	long long wide;
	char sign, *end;

	if (divide(1, 0, &quotient, &wide, &sign) || divide(7, 2, &quotient, &wide, &sign))
		assert(quotient == 3 && wide == 3 && sign == '+');
	assert(strtol("12x", &end, 10) == 12 && *end == 'x');
}

static int set_on_some_paths(int choice)
{
	int value, previous;
	double real;

	switch (choice) {
	case 0:
		value = 1;
		break;
	case 1:
		value = 2;
		break;
	case 2:
	case 3:
	case 4:
		real = 3;
		value = 0;
		break;
	default:
		return 0;
	}
	for (int i = 0; i < 3; i++) {
		if (i > 0)
			value += previous;
		previous = i;
	}
	return choice < 2 ? value : real;
}

static int sum_of(int count, ...)
{
	va_list args;
	int sum = 0;

	va_start(args, count);
	while (count-- > 0)
		sum += va_arg(args, int);
	va_end(args);
	return sum;
}

struct scope {
	int depth;
	struct scope *outer;
} * innermost;

static int nested(int depth)
{
	struct scope scope = { depth, innermost };
	int sum = 0, *parameter = &depth;

	innermost = &scope;
	if (*parameter < 3)
		sum = nested(depth + 1);
	else
		for (struct scope *each = innermost; each != NULL; each = each->outer)
			sum += each->depth;
	innermost = scope.outer;
	return sum;
}

int table[2][3] = { { 1, 2, 3 }, { 4, 5, 6 } };
const char *const names[] = { "a", "bc" };

static void ends_of_arrays(void)
{
	static int counts[3];
	int digits[3] = { 1, 2, 3 }, sum = 0, n = 3;

	for (int *each = &digits[n]; each != &digits[0];)
		sum += *--each;
	for (int *each = &table[0][0]; each < &table[0][0] + 6; each++)
		counts[*each % 3]++;
	assert(sum == 6 && counts[2] == 2 && names[1][2] == '\0' && &table[n - 1] > table);
	assert(((int[]){ 1, 2, 3 })[n - 1] == 3);
}

static int no_result_that_is_used(int quiet)
{
	if (!quiet)
		return 1;
}

static int *remembered(void)
{
	static int value = 5;

	return &value;
}

static uint32 stack_position(void)
{
	int here, *pointer = &here;

	return (uint32)pointer;
}

static void copy_bytes(void *to, const void *from, int count)
{
	for (int i = 0; i < count; i++)
		((char *)to)[i] = ((const char *)from)[i];
}

static int incremented(int number)
{
	int *pointer = &number;

	++*pointer;
	return number;
}

static void low_level_habits(void)
{
	struct record record = half_filled(1), copy;

	copy_bytes(&copy, &record, sizeof copy);
	assert(incremented(copy.number) == 2 && (uint32)&copy - stack_position() < 1000);
}

struct job {
	mutex_t lock;
	int input, output;
	sid32 done;
};

static process worker(struct job *job)
{
	mutex_lock(&job->lock);
	job->output = 2 * job->input;
	mutex_unlock(&job->lock);
	signal(job->done);
}

static void lends_its_frame(void)
{
	struct job job;
	char name[8];

	mutex_init(&job.lock, "lock", 0);
	job.input = 4;
	job.done = semcreate(0);
	sprintf(name, "w%d", 1);
	resume(create(worker, 4096, 20, name, 1, &job));
	wait(job.done);
	assert(job.output == 8);
}

process main(void)
{
	structs_by_value();
	unions_and_bit_fields();
	bit_field_with_the_value_of_poison();
	every_byte_is_a_value();
	strings();
	sorting();
	variable_lengths(3);
	out_parameters();
	for (int choice = 0; choice < 6; choice++)
		set_on_some_paths(choice);
	assert(sum_of(3, 1, 2, 3) == 6 && nested(1) == 6 && *remembered() == 5);
	ends_of_arrays();
	no_result_that_is_used(1);
	low_level_habits();
	lends_its_frame();
	return OK;
}
