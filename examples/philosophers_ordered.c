/* verdict: ok
 * Taking the lower-numbered fork first leaves no cycle to wait in.
 */
#include <assert.h>
#include <xinu.h>

#define N 5

static sid32 forks[N];
static bool8 eating[N];

static process philosopher(int32 me)
{
	int32 left = me, right = (me + 1) % N;

	while (TRUE) {
		wait(forks[left < right ? left : right]);
		wait(forks[left < right ? right : left]);
		eating[me] = TRUE;
		assert(!eating[(me + 1) % N]);
		eating[me] = FALSE;
		signal(forks[right]);
		signal(forks[left]);
	}
}

process main(void)
{
	static const char *const names[N] = { "P0", "P1", "P2", "P3", "P4" };

	for (int32 i = 0; i < N; i++)
		forks[i] = semcreate(1);
	for (int32 i = 0; i < N; i++)
		resume(create(philosopher, 4096, 20, names[i], 1, i));
	return OK;
}
