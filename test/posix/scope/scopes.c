/* Every kind of POSIX object, among threads of both scopes. argv[1] is the concurrency. In argv[2],
 * each letter is the scope of one thread in turn: p for process, s for system. */
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define THREADS 6
#define ROUNDS 40

static const char *scopes;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_spinlock_t spin;
static pthread_barrier_t barrier;
static pthread_key_t key;
static sem_t unit, never;
static int total, turn, inits, destructions;
static __thread int mine = 7;

static pthread_t start(void *(*function)(void *), int me)
{
	pthread_attr_t attributes;
	pthread_t thread;

	pthread_attr_init(&attributes);
	pthread_attr_setscope(&attributes, scopes[me % strlen(scopes)] == 'p'
						   ? PTHREAD_SCOPE_PROCESS
						   : PTHREAD_SCOPE_SYSTEM);
	assert(pthread_create(&thread, &attributes, function, (void *)me) == 0);
	return thread;
}

static void run(const char *name, void *(*function)(void *), int expected_total)
{
	pthread_t threads[THREADS];
	void *result;

	total = 0;
	for (int i = 0; i < THREADS; i++)
		threads[i] = start(function, i);
	for (int i = 0; i < THREADS; i++)
		assert(pthread_join(threads[i], &result) == 0 && (int)result == i);
	printf("%s %s\n", total == expected_total ? "ok" : "FAIL", name);
}

static void add_slowly(void)
{
	int seen = total;

	sched_yield();
	total = seen + 1;
}

static void count(void)
{
	__sync_fetch_and_add(&total, 1);
}

static void *exclusion(void *me)
{
	for (int i = 0; i < 4 * ROUNDS; i++) {
		if (i % 4 == 0) {
			pthread_mutex_lock(&lock);
			add_slowly();
			pthread_mutex_unlock(&lock);
		} else if (i % 4 == 1) {
			sem_wait(&unit);
			add_slowly();
			sem_post(&unit);
		} else if (i % 4 == 2) {
			pthread_rwlock_wrlock(&rwlock);
			add_slowly();
			pthread_rwlock_unlock(&rwlock);
		} else if (i == 3) {
			pthread_spin_lock(&spin);
			add_slowly();
			pthread_spin_unlock(&spin);
		}
		pthread_barrier_wait(&barrier);
	}
	return me;
}

static void *take_turns(void *me)
{
	for (int i = 0; i < ROUNDS; i++) {
		pthread_mutex_lock(&lock);
		while (turn % THREADS != (int)me)
			pthread_cond_wait(&changed, &lock);
		turn++;
		total++;
		pthread_cond_broadcast(&changed);
		pthread_mutex_unlock(&lock);
	}
	return me;
}

static void destroy(void *value)
{
	__sync_fetch_and_add(&destructions, 1);
}

static void initialize(void)
{
	usleep(2000);
	inits++;
	pthread_key_create(&key, destroy);
}

static void *own_data(void *me)
{
	pthread_t self = pthread_self();

	pthread_once(&once, initialize);
	pthread_setspecific(key, &self);
	mine += (int)me;
	for (int i = 0; i < ROUNDS; i++) {
		errno = (int)me;
		sched_yield();
		assert(errno == (int)me && mine == 7 + (int)me && self == pthread_self());
		assert(pthread_getspecific(key) == &self && inits == 1);
	}
	return me;
}

static struct timespec after(int milliseconds)
{
	struct timespec time;

	clock_gettime(CLOCK_REALTIME, &time);
	time.tv_nsec += milliseconds * 1000000;
	time.tv_sec += time.tv_nsec / 1000000000;
	time.tv_nsec %= 1000000000;
	return time;
}

static void *time_out(void *me)
{
	struct timespec limit = after(3 * (THREADS - (int)me)), now;

	assert(sem_timedwait(&never, &limit) == -1 && errno == ETIMEDOUT);
	now = after(0);
	assert(now.tv_sec > limit.tv_sec || now.tv_nsec >= limit.tv_nsec);
	limit = after(2);
	pthread_mutex_lock(&lock);
	assert(pthread_cond_timedwait(&changed, &lock, &limit) == ETIMEDOUT);
	pthread_mutex_unlock(&lock);
	count();
	return me;
}

static void clean_up(void *unused)
{
	count();
}

static void *victim(void *me)
{
	pthread_cleanup_push(clean_up, NULL);
	if ((int)me % 2 == 0)
		sem_wait(&never);
	else
		sleep(1000);
	pthread_cleanup_pop(0);
	return me;
}

static void *cancel_a_child(void *me)
{
	pthread_t child = start(victim, (int)me + (int)me / 2);
	void *result;

	usleep(3000);
	pthread_cancel(child);
	assert(pthread_join(child, &result) == 0 && result == PTHREAD_CANCELED);
	return me;
}

static void *change_concurrency(void *me)
{
	for (int i = 0; i < ROUNDS; i++) {
		pthread_setconcurrency((i + (int)me) % 5);
		count();
		pthread_barrier_wait(&barrier);
	}
	return me;
}

int main(int argc, char *argv[])
{
	assert(pthread_setconcurrency(-1) == EINVAL && pthread_getconcurrency() == 0);
	pthread_setconcurrency(atoi(argv[1]));
	scopes = argv[2];
	sem_init(&unit, 0, 1);
	sem_init(&never, 0, 0);
	pthread_spin_init(&spin, 0);
	pthread_barrier_init(&barrier, NULL, THREADS);
	run("exclusion", exclusion, THREADS * (3 * ROUNDS + 1));
	run("conditions", take_turns, THREADS * ROUNDS);
	run("own_data", own_data, 0);
	printf("%s destructors\n", destructions == THREADS ? "ok" : "FAIL");
	run("timeouts", time_out, THREADS);
	run("cancellation", cancel_a_child, THREADS);
	run("concurrency", change_concurrency, THREADS * ROUNDS);
	printf("done\n");
	return 0;
}
