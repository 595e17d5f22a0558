/* A bounded buffer with a mutex and two conditions. Change either `while` to `if`, and
 * `turnstile check` shows what goes wrong. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

#define PAIRS 2 /* of a producer and a consumer */
#define ITEMS 3 /* from each producer */
#define SLOTS 2

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t not_full = PTHREAD_COND_INITIALIZER;
static pthread_cond_t not_empty = PTHREAD_COND_INITIALIZER;
static int buffer[SLOTS], first, count, total;

static void *producer(void *unused)
{
	for (int item = 1; item <= ITEMS; item++) {
		pthread_mutex_lock(&lock);
		while (count == SLOTS)
			pthread_cond_wait(&not_full, &lock);
		assert(count < SLOTS);
		buffer[(first + count++) % SLOTS] = item;
		pthread_cond_signal(&not_empty);
		pthread_mutex_unlock(&lock);
	}
	return NULL;
}

static void *consumer(void *unused)
{
	for (int i = 0; i < ITEMS; i++) {
		pthread_mutex_lock(&lock);
		while (count == 0)
			pthread_cond_wait(&not_empty, &lock);
		assert(count > 0);
		total += buffer[first];
		first = (first + 1) % SLOTS;
		count--;
		pthread_cond_signal(&not_full);
		pthread_mutex_unlock(&lock);
	}
	return NULL;
}

int main(void)
{
	pthread_t threads[2 * PAIRS];

	for (int i = 0; i < 2 * PAIRS; i++)
		pthread_create(&threads[i], NULL, i % 2 ? consumer : producer, NULL);
	for (int i = 0; i < 2 * PAIRS; i++)
		pthread_join(threads[i], NULL);
	printf("total is %d\n", total);
	assert(total == PAIRS * ITEMS * (ITEMS + 1) / 2);
	return 0;
}
