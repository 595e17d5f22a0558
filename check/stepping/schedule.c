/* A schedule is a list of segments: who runs, and past how many hooks, or whose sleep ends.
 *
 * Its token is a checksum of five characters, a letter for the verdict, a digit for the version of
 * the format, a dash, and the segments. The checksum covers the rest, the host's fingerprint of
 * the source, and any --cmd lines. A segment is a pid as a letter (a is 1, and each z before it
 * adds 25), in capitals for the end of a sleep, with the number of hooks if the process is then
 * preempted. A dot and a number give the result of a choice. What follows _ repeats. After a + come
 * the pids that are stuck.
 *
 * With store buffers, a t stands before the dash. Then =, a pid and a number say that so many of
 * that process's writes reach memory.
 *
 * People keep tokens, so they hold no address, and within a version what counts as a hook must not
 * change. Version 1 has no digit. It counts the hooks inside printing, but not those that come
 * while rescheduling is deferred, and the program is compiled for it without the memory checks.
 */
#include <boot.h>
#include <check/stepping/positions.h>
#include <check/stepping/schedule.h>
#include <ctype.h>
#include <lib/posix/thread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECKSUM_LENGTH 5
#define TOKEN_SIZE 30000

static const char verdict_letters[] = "oafdxlsrw";

static uint32 mix(uint32 hash, const char *text)
{
	while (*text != '\0')
		hash = (hash ^ (byte)*text++) * 16777619;
	return hash;
}

static void write_checksum(char *checksum, const char *rest)
{
	uint32 hash = mix(1, boot_option("program") ?: "");

	for (int32 i = 0; boot_option_at("cmd", i) != NULL; i++)
		hash = mix(mix(hash, boot_option_at("cmd", i)), "\n");
	hash = mix(hash, rest);
	for (int32 i = 0; i < CHECKSUM_LENGTH; i++, hash <<= 5)
		checksum[i] = "0123456789abcdefghjkmnpqrstvwxyz"[hash >> 27];
}

void clear_schedule(struct schedule *schedule)
{
	schedule->length = 0;
	schedule->loop_start = -1;
	schedule->has_buffers = options.has_buffers;
	memset(schedule->is_stuck, 0, sizeof schedule->is_stuck);
	memset(schedule->settled, 0, sizeof schedule->settled);
}

/* What a process did unseen is put off until it next runs, which keeps the schedule short. */
void add_segment(struct schedule *schedule, move choice, uint32 hooks)
{
	struct segment *last = &schedule->segments[schedule->length - 1];

	if (choice >= 0 && choice < FIRST_CHOICE && schedule->settled[choice] > 0) {
		hooks += hooks != UNTIL_IT_STOPS ? schedule->settled[choice] - 1 : 0;
		schedule->settled[choice] = 0;
	}
	if (schedule->length > 0 && schedule->length != schedule->loop_start && choice >= 0 &&
	    last->choice == choice && last->hooks != UNTIL_IT_STOPS)
		last->hooks = hooks != UNTIL_IT_STOPS ? last->hooks + hooks : hooks;
	else if (schedule->length < MAX_SEGMENTS)
		schedule->segments[schedule->length++] = (struct segment){ choice, hooks };
}

/* Stops putting it off, but does not cut into the turn that another process is having. A thread may
 * have been created in that very turn, so among threads it has to. */
void show_settling(struct schedule *schedule, pid32 pid, pid32 before)
{
	struct segment last = schedule->segments[schedule->length - 1];
	bool is_in_turn =
		last.choice == before && last.hooks != UNTIL_IT_STOPS && unjoined_threads == 0;

	schedule->length -= is_in_turn;
	add_segment(schedule, pid, 0);
	if (is_in_turn)
		add_segment(schedule, last.choice, last.hooks);
}

const struct segment *next_turn_after(const struct schedule *schedule,
				      const struct segment *segment)
{
	while (++segment < &schedule->segments[schedule->length]) {
		if (!is_flush(segment->choice))
			return segment;
	}
	return NULL;
}

const char *token_of(const struct schedule *schedule)
{
	static char token[TOKEN_SIZE + 100];
	char *end = token + CHECKSUM_LENGTH;

	*end++ = (options.any_priority ? toupper : tolower)(verdict_letters[schedule->verdict]);
	if (options.token_version > 1)
		*end++ = (char)('0' + options.token_version);
	if (schedule->has_buffers)
		*end++ = 't';
	*end++ = '-';
	for (int32 i = 0; i <= schedule->length && end < token + TOKEN_SIZE; i++) {
		const struct segment *segment = &schedule->segments[i];
		pid32 pid = segment->choice < 0 ? ~segment->choice : segment->choice;

		if (i == schedule->loop_start)
			*end++ = '_';
		if (i == schedule->length)
			break;
		if (is_flush(segment->choice)) {
			*end++ = '=';
			pid -= FIRST_FLUSH;
		} else if (segment->choice >= FIRST_CHOICE) {
			end += sprintf(end, ".%d", segment->choice - FIRST_CHOICE);
			continue;
		}
		for (; pid > 25; pid -= 25)
			*end++ = 'z';
		*end++ = (char)((segment->choice < 0 ? 'A' : 'a') + pid - 1);
		if (segment->hooks != UNTIL_IT_STOPS)
			end += sprintf(end, "%u", segment->hooks);
	}
	for (pid32 pid = 1; pid < NPROC && end < token + TOKEN_SIZE; pid++) {
		if (schedule->is_stuck[pid])
			end += sprintf(end, "+%d", pid);
	}
	*end = '\0';
	write_checksum(token, token + CHECKSUM_LENGTH);
	return token;
}

const char *read_token(const char *token, struct schedule *schedule)
{
	const char *next = token + CHECKSUM_LENGTH, *letter;
	char checksum[CHECKSUM_LENGTH];

	if (strlen(token) < CHECKSUM_LENGTH + 2 || strchr(next, '-') == NULL ||
	    (letter = strchr(verdict_letters, tolower(*next))) == NULL)
		return "that is not a token from turnstile check";
	write_checksum(checksum, next);
	if (memcmp(checksum, token, CHECKSUM_LENGTH) != 0)
		return "that token is from a different program or --cmd, or it was copied "
		       "wrongly.\n"
		       "If you have changed the code, leave out --replay and check again";
	options.is_tso = options.has_buffers = options.token_version > 1 && next[2] == 't';
	clear_schedule(schedule);
	schedule->verdict = letter - verdict_letters;
	options.any_priority = isupper(*next);
	if (options.token_version > LATEST_TOKEN_VERSION)
		return "that token is from a later release of Turnstile";
	for (next = strchr(next, '-') + 1; *next != '\0' && schedule->length < MAX_SEGMENTS;) {
		struct segment *segment = &schedule->segments[schedule->length];
		pid32 pid = 1;
		bool flushes = *next == '=' && schedule->has_buffers;

		if (*next == '_') {
			schedule->loop_start = schedule->length;
			next++;
			continue;
		}
		if (*next == '+' && isdigit(next[1])) {
			schedule->is_stuck[strtoul(next + 1, (char **)&next, 10) % NPROC] = true;
			continue;
		}
		if (*next == '.' && isdigit(next[1])) {
			segment->choice = (move)(FIRST_CHOICE +
						 strtoul(next + 1, (char **)&next, 10) % NPROC);
			segment->hooks = UNTIL_IT_STOPS;
			schedule->length++;
			continue;
		}
		for (next += flushes; *next == 'z'; next++)
			pid += 25;
		pid += tolower(*next) - 'a';
		if (!isalpha(*next) || pid >= NPROC)
			return "that is not a token from turnstile check";
		segment->choice = flushes ? FIRST_FLUSH + pid : isupper(*next) ? ~pid : pid;
		next++;
		segment->hooks =
			isdigit(*next) ? strtoul(next, (char **)&next, 10) : UNTIL_IT_STOPS;
		schedule->length++;
	}
	return NULL;
}
