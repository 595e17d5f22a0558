/* Threads, keys, once, __thread and cancellation. It must print the same on the host. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define MANY 100

static __thread int own = 7;
static _Thread_local char own_text[100];
static pthread_key_t key;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t never = PTHREAD_COND_INITIALIZER;
static pthread_barrier_t everyone;
static sem_t started, nothing;
static int onces, destroyed, serials;

static void count_once(void)
{
	usleep(2000);
	onces++;
}

static void destroy(void *value)
{
	__sync_fetch_and_add(&destroyed, (int)(intptr_t)value);
}

static void *member(void *argument)
{
	int number = (int)(intptr_t)argument;

	pthread_once(&once, count_once);
	own += number * onces;
	errno = number;
	sprintf(own_text, "%d", number);
	pthread_setspecific(key, argument);
	if (pthread_barrier_wait(&everyone) == PTHREAD_BARRIER_SERIAL_THREAD)
		serials++;
	if (own != 7 + number || errno != number || atoi(own_text) != number ||
	    pthread_getspecific(key) != argument)
		pthread_exit(NULL);
	return argument;
}

static void run_many(void)
{
	pthread_t threads[MANY];
	long sum = 0;
	void *result;

	pthread_key_create(&key, destroy);
	pthread_barrier_init(&everyone, NULL, MANY);
	for (intptr_t i = 0; i < MANY; i++)
		pthread_create(&threads[i], NULL, member, (void *)(i + 1));
	printf("equal %d %d\n", !!pthread_equal(threads[0], threads[0]),
	       !!pthread_equal(threads[0], pthread_self()));
	for (int i = 0; i < MANY; i++) {
		pthread_join(threads[i], &result);
		sum += (intptr_t)result;
	}
	printf("sum %ld, once %d, destroyed %d, serial %d, own %d\n", sum, onces, destroyed,
	       serials, own);
}

static void say(void *text)
{
	puts(text);
}

static void unlock(void *mutex)
{
	printf("unlock gives %d\n", pthread_mutex_unlock(mutex));
}

static void *in_condition(void *unused)
{
	pthread_mutex_lock(&lock);
	pthread_cleanup_push(say, "outer");
	pthread_cleanup_push(unlock, &lock);
	sem_post(&started);
	for (;;)
		pthread_cond_wait(&never, &lock);
	pthread_cleanup_pop(0);
	pthread_cleanup_pop(0);
	return NULL;
}

static void *in_semaphore(void *unused)
{
	sem_post(&started);
	sem_wait(&nothing);
	return NULL;
}

static void *in_sleep(void *unused)
{
	sem_post(&started);
	sleep(1000);
	return NULL;
}

static void *putting_it_off(void *unused)
{
	int former;

	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &former);
	sem_post(&started);
	usleep(20000);
	puts("still here");
	pthread_setcancelstate(former, NULL);
	for (;;)
		pthread_testcancel();
}

static void cancel(void *(*function)(void *))
{
	pthread_t thread;
	void *result;

	pthread_create(&thread, NULL, function, NULL);
	sem_wait(&started);
	usleep(3000);
	pthread_cancel(thread);
	pthread_join(thread, &result);
	printf("cancelled %d\n", result == PTHREAD_CANCELED);
}

static void *announce(void *text)
{
	sem_post(&started);
	return NULL;
}

static void *outlive_main(void *main_thread)
{
	void *result;

	pthread_join(*(pthread_t *)main_thread, &result);
	printf("main gave %s\n", (char *)result);
	return NULL;
}

int main(void)
{
	static pthread_t main_thread;
	pthread_attr_t attributes;
	pthread_t thread;
	int state, scope;

	sem_init(&started, 0, 0);
	sem_init(&nothing, 0, 0);
	run_many();
	cancel(in_condition);
	cancel(in_semaphore);
	cancel(in_sleep);
	cancel(putting_it_off);

	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
	pthread_attr_getdetachstate(&attributes, &state);
	pthread_attr_getscope(&attributes, &scope);
	printf("attributes %d %d %d %d\n", state == PTHREAD_CREATE_DETACHED,
	       scope == PTHREAD_SCOPE_SYSTEM, pthread_attr_setdetachstate(&attributes, 9),
	       pthread_attr_setstacksize(&attributes, 1));
	for (int i = 0; i < 5 * MANY; i++)
		pthread_create(&thread, &attributes, announce, NULL);
	for (int i = 0; i < 5 * MANY; i++)
		sem_wait(&started);

	main_thread = pthread_self();
	pthread_create(&thread, NULL, outlive_main, &main_thread);
	pthread_detach(thread);
	pthread_exit("this");
}
