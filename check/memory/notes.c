/* Finds the notes about a place in the program's code. */
#include <check/memory/notes.h>
#include <check/states/store.h>
#include <stdlib.h>

static const struct note **of_kind[NOTE_KINDS];
static uint32 counts[NOTE_KINDS];

static int by_address(const struct note **a, const struct note **b)
{
	return (int)((*a)->address - (*b)->address);
}

void notes_init(void)
{
	for (enum note_kind kind = 0; kind < NOTE_KINDS; kind++)
		of_kind[kind] = allocate((memory_notes_end - memory_notes_start) * sizeof(void *));
	for (const struct note *note = memory_notes_start; note < memory_notes_end; note++)
		of_kind[note->kind][counts[note->kind]++] = note;
	for (enum note_kind kind = 0; kind < NOTE_KINDS; kind++)
		qsort(of_kind[kind], counts[kind], sizeof(void *), by_address);
}

const struct note *note_at(enum note_kind kind, uint32 code)
{
	for (uint32 low = 0, high = counts[kind]; low < high;) {
		uint32 middle = (low + high) / 2;
		const struct note *note = of_kind[kind][middle];

		if (code < note->address)
			high = middle;
		else if (code - note->address >= note->size)
			low = middle + 1;
		else
			return note;
	}
	return NULL;
}
