/* verdict: ok
 * A producer and a consumer that never stop. The items go round, so the states are finite.
 */
#include <assert.h>
#include <xinu.h>

#define SLOTS 3

static sid32 empty, full;
static int32 buffer[SLOTS];

static process producer(void)
{
	for (int32 in = 0, item = 0;; in = (in + 1) % SLOTS, item = (item + 1) % 10) {
		wait(empty);
		buffer[in] = item;
		signal(full);
	}
}

static process consumer(void)
{
	for (int32 out = 0, due = 0;; out = (out + 1) % SLOTS, due = (due + 1) % 10) {
		wait(full);
		assert(buffer[out] == due);
		signal(empty);
	}
}

process main(void)
{
	empty = semcreate(SLOTS);
	full = semcreate(0);
	resume(create(producer, 4096, 20, "producer", 0));
	resume(create(consumer, 4096, 20, "consumer", 0));
	return OK;
}
