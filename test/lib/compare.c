/* Runs lib/ on the host, beside the host's C library, on seeded random input.
 * The test's build gives each of our functions the prefix our_. */
#include <ctype.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define ROUNDS 20000
#define OURS(name) extern __typeof__(name) our_##name
#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define PICK(array) (array)[random_bits() % COUNT(array)]

OURS(snprintf);
OURS(sscanf);
OURS(strtol);
OURS(strtoull);
OURS(strtod);
OURS(qsort);
OURS(bsearch);
OURS(memmove);
OURS(memcmp);
OURS(memchr);
OURS(strncpy);
OURS(strncat);
OURS(strcmp);
OURS(strncmp);
OURS(strcasecmp);
OURS(strstr);
OURS(strchr);
OURS(strrchr);
OURS(strspn);
OURS(strcspn);
OURS(strtok_r);
OURS(strtok);
OURS(strcat);
OURS(strpbrk);
OURS(strnlen);
OURS(strncasecmp);
OURS(bzero);
OURS(strtoul);
OURS(atoll);
OURS(labs);
OURS(isalpha), our_isascii, our_isblank, our_isdigit, our_isgraph, our_islower, our_isupper,
	our_tolower;
OURS(isalnum), our_isspace, our_ispunct, our_isxdigit, our_iscntrl, our_isprint, our_toupper;
long long our___divdi3(long long, long long), our___moddi3(long long, long long);
unsigned long long our___udivdi3(unsigned long long, unsigned long long);

static const char *test;
static int complaints;

static void expect(int condition, const char *input, const char *ours)
{
	if (!condition && complaints++ < 5)
		printf("FAIL %s on \"%s\": %s\n", test, input, ours);
}

static uint64_t random_bits(void)
{
	static uint64_t state = 1;

	state ^= state << 13;
	state ^= state >> 7;
	return state ^= state << 17;
}

static long long random_integer(void)
{
	uint64_t bits = random_bits();

	return (long long)bits >> random_bits() % 64;
}

static void random_text(char *text, size_t longest, const char *alphabet)
{
	size_t length = random_bits() % (longest + 1);

	for (size_t i = 0; i < length; i++)
		text[i] = alphabet[random_bits() % strlen(alphabet)];
	text[length] = '\0';
}

static void random_format(char *format, const char *flag_letters, const char *conversion)
{
	static const char *const widths[] = { "", "", "1", "7", "30" };
	static const char *const precisions[] = { "", "", ".", ".1", ".4", ".17", ".40" };
	char flags[4];

	random_text(flags, 3, flag_letters);
	sprintf(format, "<%%%s%s%s%s>%%%%", flags, PICK(widths), PICK(precisions), conversion);
}

#define SAME_PRINT(format, value) \
	do { \
		char ours[500] = "", theirs[500] = ""; \
		size_t room = random_bits() % 4 ? sizeof ours : random_bits() % 8; \
		int length = our_snprintf(ours, room, format, value); \
		expect(length == snprintf(theirs, room, format, value) && !strcmp(ours, theirs), \
		       format, ours); \
	} while (0)

static void printing_integers(void)
{
	static const char *const narrow[] = { "d", "i", "u", "x", "X", "o", "hd", "hhu", "hhd" };
	static const char *const wide[] = { "lld", "llu", "llx", "ld", "zu" };
	long long value = random_integer();
	char format[32];

	random_format(format, "-+ 0#", PICK(narrow));
	SAME_PRINT(format, (int)value);
	random_format(format, "-+ 0#", PICK(wide));
	SAME_PRINT(format, value);
}

static void printing_text(void)
{
	char format[32], text[12];

	random_text(text, 10, "ab%\xe9");
	random_format(format, "-", "s");
	SAME_PRINT(format, text);
	SAME_PRINT("%3c", 'x');
	SAME_PRINT("%p", (void *)text);
}

static void printing_doubles(void)
{
	static const char *const conversions[] = { "f", "e", "g", "E", "G" };
	static const double special[] = { 0.0, -0.0, 0.5, 2.5, 9.9999999, 1e-5, 1e100, 1 / 0.0 };
	uint64_t bits = random_bits();
	double value = (double)(random_integer() % 100000) / 1000;
	char format[32];

	if (bits % 64 == 0)
		memcpy(&value, &bits, sizeof value);
	else if (bits % 4 == 0)
		value = PICK(special);
	random_format(format, "-+ 0#", PICK(conversions));
	SAME_PRINT(format, value);
}

static void scanning(void)
{
	static const char *const formats[] = { "%d %d",	  "%u,%o",   "%3d%2d", "%s %s",
					       "%c%2c",	  "%*d %hd", "a%da%n", "%[a-c1]%[^,]",
					       "%2s%lld", " %c , %d" };
	long long ours[2][4] = { 0 }, theirs[2][4] = { 0 };
	const char *format = PICK(formats);
	char text[10];
	int found, wanted;

	random_text(text, 9, "01239  -,ab");
	/* C libraries disagree about a %2c that finds only one character. */
	if (strcmp(format, "%c%2c") == 0 && strlen(text) == 2)
		return;
	found = our_sscanf(text, format, ours[0], ours[1]);
	wanted = sscanf(text, format, theirs[0], theirs[1]);
	/* The textbook's EOF is -2. */
	expect(found == (wanted == EOF ? -2 : wanted) && !memcmp(ours, theirs, sizeof ours), text,
	       format);
}

static void reading_numbers(void)
{
	static const int bases[] = { 0, 2, 8, 10, 16, 36 };
	char text[32], *ours, *theirs;
	int base = PICK(bases);
	double difference;

	random_text(text, 24, random_bits() % 2 ? "0123456789" : "0011279 -+xfF");
	expect(our_strtol(text, &ours, base) == strtol(text, &theirs, base) && ours == theirs, text,
	       "strtol");
	expect(our_strtoull(text, NULL, base) == strtoull(text, NULL, base), text, "strtoull");
	expect(our_strtoul(text, NULL, base) == strtoul(text, NULL, base), text, "strtoul");
	text[15] = '\0';
	expect(our_atoll(text) == atoll(text) && our_labs(atol(text)) == labs(atol(text)), text,
	       "atoll");
	random_text(text, 4, "0123456789..-e");
	difference = our_strtod(text, &ours) - strtod(text, &theirs);
	expect(ours == theirs && difference * difference <= 1e-30 * atof(text) * atof(text), text,
	       "strtod");
}

static int sign(int value)
{
	return (value > 0) - (value < 0);
}

#define SAME(call, ...) expect(our_##call(__VA_ARGS__) == call(__VA_ARGS__), a, #call)
#define SAME_SIGN(call, ...) \
	expect(sign(our_##call(__VA_ARGS__)) == sign(call(__VA_ARGS__)), a, #call)

static void strings(void)
{
	char a[12] = "", b[12] = "", ours[32] = "seed", theirs[32] = "seed", *our_rest, *their_rest;
	size_t count = random_bits() % 10;
	const char *our_token, *their_token;

	random_text(a, 10, "abA,\xe9");
	random_text(b, 3, "abA,\xe9");
	SAME_SIGN(strcmp, a, b);
	SAME_SIGN(strncmp, a, b, count);
	SAME_SIGN(strcasecmp, a, b);
	SAME_SIGN(memcmp, a, b, count);
	SAME(strstr, a, b);
	SAME(strchr, a, b[0]);
	SAME(strrchr, a, b[0]);
	SAME(memchr, a, b[0], count);
	SAME(strspn, a, b);
	SAME(strcspn, a, b);
	SAME(strpbrk, a, b);
	SAME(strnlen, a, count);
	SAME_SIGN(strncasecmp, a, b, count);
	our_strcat(ours, b), strcat(theirs, b);
	our_strncat(ours, a, count), strncat(theirs, a, count);
	our_strncpy(ours + 2, b, count / 2), strncpy(theirs + 2, b, count / 2);
	our_memmove(ours + count, ours + 4, 6), memmove(theirs + count, theirs + 4, 6);
	our_token = our_strtok_r(ours, b, &our_rest);
	their_token = strtok_r(theirs, b, &their_rest);
	expect(!memcmp(ours, theirs, sizeof ours) && !our_token == !their_token, a, "copying");
}

static void tokens(void)
{
	char ours[24] = "", theirs[24];
	const char *our_token, *their_token;

	random_text(ours, 20, "ab, ");
	memcpy(theirs, ours, sizeof ours);
	our_bzero(ours + 15, 2), bzero(theirs + 15, 2);
	for (int i = 0; i < 12; i++) {
		our_token = our_strtok(i == 0 ? ours : NULL, ", ");
		their_token = strtok(i == 0 ? theirs : NULL, ", ");
		expect(our_token == (their_token ? ours + (their_token - theirs) : NULL), theirs,
		       "strtok");
	}
	expect(memcmp(ours, theirs, sizeof ours) == 0, theirs, ours);
}

#define SAME_CLASS(test) (!our_##test(ch) == !test(ch))

static void character_classes(void)
{
	int ch = (int)(random_bits() % 257) - 1;

	expect(SAME_CLASS(isalnum) && SAME_CLASS(isspace) && SAME_CLASS(ispunct) &&
		       SAME_CLASS(isxdigit) && SAME_CLASS(iscntrl) && SAME_CLASS(isprint) &&
		       SAME_CLASS(isalpha) && SAME_CLASS(isascii) && SAME_CLASS(isblank) &&
		       SAME_CLASS(isdigit) && SAME_CLASS(isgraph) && SAME_CLASS(islower) &&
		       SAME_CLASS(isupper) && our_toupper(ch) == toupper(ch) &&
		       our_tolower(ch) == tolower(ch),
	       (char[]){ (char)ch, '\0' }, "");
}

static int compare_bytes(const void *a, const void *b)
{
	return *(const char *)a - *(const char *)b;
}

static void sorting(void)
{
	char ours[40], theirs[40];

	random_text(ours, 39, "abcdefghijklm");
	memcpy(theirs, ours, sizeof ours);
	our_qsort(ours, strlen(ours), 1, compare_bytes);
	qsort(theirs, strlen(theirs), 1, compare_bytes);
	expect(!strcmp(ours, theirs), theirs, ours);
	expect(!our_bsearch("g", ours, strlen(ours), 1, compare_bytes) == !strchr(ours, 'g'), ours,
	       "bsearch");
}

static void long_division(void)
{
	long long a = random_integer(), b = random_integer() | 1;

	expect(our___divdi3(a, b) == a / b && our___moddi3(a, b) == a % b &&
		       our___udivdi3(a, b) == (unsigned long long)a / b,
	       "", "");
}

static void run(void (*round)(void), const char *name)
{
	test = name;
	complaints = 0;
	for (int i = 0; i < ROUNDS; i++)
		round();
	printf("ok %s\n", name);
}

#define RUN(round) run(round, #round)

int main(void)
{
	RUN(printing_integers);
	RUN(printing_text);
	RUN(printing_doubles);
	RUN(scanning);
	RUN(reading_numbers);
	RUN(strings);
	RUN(tokens);
	RUN(character_classes);
	RUN(sorting);
	RUN(long_division);
	printf("done\n");
	return 0;
}
