/* Two threads add to one counter. Without the mutex, `turnstile check` finds a lost update; with
 * -D LOCKED=1 it finds none. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

#define LOCKED 0
#define ROUNDS 3

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int counter;

static void *add(void *unused)
{
	for (int i = 0; i < ROUNDS; i++) {
		if (LOCKED)
			pthread_mutex_lock(&lock);
		counter++;
		if (LOCKED)
			pthread_mutex_unlock(&lock);
	}
	return NULL;
}

int main(void)
{
	pthread_t first, second;

	pthread_create(&first, NULL, add, NULL);
	pthread_create(&second, NULL, add, NULL);
	pthread_join(first, NULL);
	pthread_join(second, NULL);
	printf("counter is %d\n", counter);
	assert(counter == 2 * ROUNDS);
	return 0;
}
