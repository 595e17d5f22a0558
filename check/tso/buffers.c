/* All the store buffers share one table, in order of pid, which is part of the state.
 *
 * Laying a buffer over memory exchanges each entry's bytes with those in memory, oldest first, and
 * lifting it does the same, newest first. So the running process needs no help with its reads, of
 * whatever size, and an entry picks up its value when the buffer is lifted.
 */
#include <check/states/store.h>
#include <check/tso/buffers.h>
#include <process.h>
#include <string.h>

#define TABLE_LENGTH 4096

static struct {
	int32 length;
	struct buffered_write writes[TABLE_LENGTH];
} __attribute__((aligned(PIECE_SIZE))) table;

const struct buffer_observer *buffer_observer;

struct buffered_write *buffer_of(pid32 pid, int32 *length)
{
	int32 first = 0, end;

	while (first < table.length && table.writes[first].pid < pid)
		first++;
	for (end = first; end < table.length && table.writes[end].pid == pid;)
		end++;
	*length = end - first;
	return &table.writes[first];
}

int32 buffer_length(pid32 pid)
{
	int32 length;

	buffer_of(pid, &length);
	return length;
}

static void exchange_with_memory(struct buffered_write *write)
{
	byte *memory = (byte *)write->address;

	will_write(memory, write->size);
	will_write(write, sizeof *write);
	for (int32 i = 0; i < write->size; i++) {
		byte old = memory[i];

		memory[i] = write->bytes[i];
		write->bytes[i] = old;
	}
}

void lay_buffer_over_memory(pid32 pid)
{
	int32 length;
	struct buffered_write *writes = buffer_of(pid, &length);

	for (int32 i = 0; i < length; i++)
		exchange_with_memory(&writes[i]);
}

void lift_buffer_off_memory(pid32 pid)
{
	int32 length;
	struct buffered_write *writes = buffer_of(pid, &length);

	if (buffer_observer != NULL)
		buffer_observer->before_lifting();
	while (length > 0)
		exchange_with_memory(&writes[--length]);
}

/* Moves the entries from there on by that many places. Unused places stay zero. */
static void shift_entries(struct buffered_write *from, int32 places)
{
	struct buffered_write *end = &table.writes[table.length];
	struct buffered_write *first_changed = places < 0 ? from + places : from;

	will_write(&table.length, sizeof table.length);
	will_write(first_changed, (end - from + __builtin_abs(places)) * sizeof *from);
	memmove(from + places, from, (end - from) * sizeof *from);
	if (places < 0)
		memset(end + places, 0, -places * sizeof *end);
	table.length += places;
}

struct buffered_write *add_to_buffer(pid32 pid, uint32 address, uint32 size)
{
	int32 length;
	struct buffered_write *write = buffer_of(pid, &length);

	if (table.length == TABLE_LENGTH)
		return NULL;
	write += length;
	shift_entries(write, 1);
	*write = (struct buffered_write){ address, (uint16)pid, (uint16)size };
	memcpy(write->bytes, (const void *)address, size);
	return write;
}

void flush_buffer(pid32 pid, int32 count)
{
	int32 length;
	struct buffered_write *writes = buffer_of(pid, &length);

	count = count < length ? count : length;
	for (int32 i = 0; i < count; i++) {
		if (buffer_observer != NULL)
			buffer_observer->before_flush(&writes[i]);
		/* The running process's writes are in memory already. */
		if (pid != currpid)
			exchange_with_memory(&writes[i]);
	}
	if (count > 0)
		shift_entries(writes + count, -count);
}
