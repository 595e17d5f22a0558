/* verdict: ok
 * The first reader locks the writers out, and the last lets them back in.
 */
#include <assert.h>
#include <xinu.h>

static sid32 mutex, writing;
static int32 readers, a, b;

static process reader(void)
{
	while (TRUE) {
		wait(mutex);
		if (++readers == 1)
			wait(writing);
		signal(mutex);

		assert(a == b);

		wait(mutex);
		if (--readers == 0)
			signal(writing);
		signal(mutex);
	}
}

static process writer(void)
{
	while (TRUE) {
		wait(writing);
		a = 1 - a;
		b = 1 - b;
		signal(writing);
	}
}

process main(void)
{
	mutex = semcreate(1);
	writing = semcreate(1);
	resume(create(reader, 4096, 20, "reader0", 0));
	resume(create(reader, 4096, 20, "reader1", 0));
	resume(create(writer, 4096, 20, "writer", 0));
	return OK;
}
