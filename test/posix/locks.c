/* Each kind of lock, and its errors. It must print the same on the host. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define ROUNDS 3000
#define SHOW(call) printf("%s: %s\n", #call, strerror(call))
#define SHOW_ERRNO(call) printf("%s: %s\n", #call, strerror((call) ? errno : 0))

static pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER, recursive, careful;
static pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spin;
static sem_t unit;
static volatile int counts[4];
static atomic_int atomic_count;

static const struct timespec *soon(clockid_t clock)
{
	static struct timespec time;

	clock_gettime(clock, &time);
	time.tv_sec += (time.tv_nsec + 20000000) / 1000000000;
	time.tv_nsec = (time.tv_nsec + 20000000) % 1000000000;
	return &time;
}

static int has_passed(clockid_t clock, struct timespec deadline)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec > deadline.tv_sec ||
	       (now.tv_sec == deadline.tv_sec && now.tv_nsec >= deadline.tv_nsec);
}

static void add_slowly(volatile int *count)
{
	int before = *count;

	if (before % 500 == 0)
		sched_yield();
	*count = before + 1;
}

static void *add(void *unused)
{
	for (int i = 0; i < ROUNDS; i++) {
		pthread_mutex_lock(&plain);
		add_slowly(&counts[0]);
		pthread_mutex_unlock(&plain);
		pthread_rwlock_wrlock(&table);
		add_slowly(&counts[1]);
		pthread_rwlock_unlock(&table);
		pthread_spin_lock(&spin);
		add_slowly(&counts[2]);
		pthread_spin_unlock(&spin);
		sem_wait(&unit);
		add_slowly(&counts[3]);
		sem_post(&unit);
		atomic_fetch_add(&atomic_count, 1);
	}
	return NULL;
}

static void *intrude(void *unused)
{
	SHOW(pthread_mutex_trylock(&recursive));
	SHOW(pthread_mutex_unlock(&recursive));
	SHOW(pthread_mutex_unlock(&careful));
	SHOW(pthread_mutex_timedlock(&careful, soon(CLOCK_REALTIME)));
	SHOW(pthread_mutex_timedlock(&careful, &(struct timespec){ 0, -1 }));
	SHOW(pthread_rwlock_trywrlock(&table));
	SHOW(pthread_rwlock_timedwrlock(&table, soon(CLOCK_REALTIME)));
	SHOW(pthread_rwlock_tryrdlock(&table));
	SHOW(pthread_rwlock_unlock(&table));
	SHOW(pthread_mutex_lock(&plain));
	return NULL;
}

static void make_mutex(pthread_mutex_t *mutex, int type)
{
	pthread_mutexattr_t attributes;

	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_settype(&attributes, type);
	pthread_mutex_init(mutex, &attributes);
	pthread_mutexattr_destroy(&attributes);
}

static void time_out_on(clockid_t clock)
{
	struct timespec deadline = *soon(clock);
	pthread_condattr_t attributes;
	pthread_cond_t condition;

	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, clock);
	pthread_cond_init(&condition, &attributes);
	SHOW(pthread_cond_timedwait(&condition, &careful, &deadline));
	printf("passed: %d\n", has_passed(clock, deadline));
	SHOW(pthread_cond_destroy(&condition));
}

static void use_names(void)
{
	char name[40];
	sem_t *first;
	int value;

	sprintf(name, "/turnstile-test-%d", (int)getpid());
	SHOW_ERRNO(sem_open(name, 0) == SEM_FAILED);
	first = sem_open(name, O_CREAT | O_EXCL, 0600, 2);
	SHOW_ERRNO(sem_open(name, O_CREAT | O_EXCL, 0600, 2) == SEM_FAILED);
	sem_wait(sem_open(name, O_CREAT, 0600, 9));
	SHOW_ERRNO(sem_unlink(name));
	SHOW_ERRNO(sem_unlink(name));
	sem_getvalue(first, &value);
	printf("value %d\n", value);
	SHOW_ERRNO(sem_trywait(first));
	SHOW_ERRNO(sem_trywait(first));
	SHOW_ERRNO(sem_timedwait(first, soon(CLOCK_REALTIME)));
	SHOW_ERRNO(sem_close(first));
}

int main(void)
{
	pthread_t threads[4];

	pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE);
	sem_init(&unit, 0, 1);
	for (int i = 0; i < 4; i++)
		pthread_create(&threads[i], NULL, add, NULL);
	for (int i = 0; i < 4; i++)
		pthread_join(threads[i], NULL);
	printf("%d %d %d %d %d\n", counts[0], counts[1], counts[2], counts[3], atomic_count);

	make_mutex(&recursive, PTHREAD_MUTEX_RECURSIVE);
	make_mutex(&careful, PTHREAD_MUTEX_ERRORCHECK);
	SHOW(pthread_mutex_lock(&recursive));
	SHOW(pthread_mutex_trylock(&recursive));
	SHOW(pthread_mutex_unlock(&recursive));
	SHOW(pthread_mutex_lock(&careful));
	SHOW(pthread_mutex_lock(&careful));
	SHOW(pthread_rwlock_rdlock(&table));
	pthread_create(&threads[0], NULL, intrude, NULL);
	pthread_join(threads[0], NULL);
	SHOW(pthread_mutex_trylock(&plain)); /* its owner has ended */
	time_out_on(CLOCK_REALTIME);
	time_out_on(CLOCK_MONOTONIC);
	SHOW(pthread_mutex_unlock(&careful));
	SHOW(pthread_mutex_unlock(&careful));
	use_names();
}
