/* verdict: assertion
 * The lock is let go between the read and the write, among calls of many kinds.
 */
#include <assert.h>
#include <mutex.h>
#include <stdlib.h>
#include <string.h>
#include <xinu.h>

mutex_t lock;
int32 port, total;

process add(char *name)
{
	char *copy = strdup(name);
	int32 seen;

	sleepms(1);
	mutex_lock(&lock);
	seen = total;
	mutex_unlock(&lock);
	printf("%s saw %d\n", copy, seen);
	free(copy);
	mutex_lock(&lock);
	total = seen + 1;
	mutex_unlock(&lock);
	return ptsend(port, seen);
}

process main(void)
{
	mutex_init(&lock, "lock", 0);
	port = ptcreate(2);
	resume(create(add, 4096, 20, "first", 1, "first"));
	resume(create(add, 4096, 20, "second", 1, "second"));
	ptrecv(port);
	ptrecv(port);
	assert(total == 2);
	return OK;
}
