/* The dining philosophers. If each takes the left fork first, they can deadlock. With -D ORDERED=1
 * each takes the fork with the lower number first, and they cannot. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

#define ORDERED 0
#define N 5
#define MEALS 2

static pthread_mutex_t forks[N];

static void *philosopher(void *argument)
{
	int left = (int)(intptr_t)argument, right = (left + 1) % N;
	int first = ORDERED && right < left ? right : left, second = left + right - first;

	for (int meal = 0; meal < MEALS; meal++) {
		pthread_mutex_lock(&forks[first]);
		usleep(1000);
		pthread_mutex_lock(&forks[second]);
		printf("philosopher %d eats\n", left);
		pthread_mutex_unlock(&forks[second]);
		pthread_mutex_unlock(&forks[first]);
	}
	return NULL;
}

int main(void)
{
	pthread_t threads[N];

	for (int i = 0; i < N; i++)
		pthread_mutex_init(&forks[i], NULL);
	for (int i = 0; i < N; i++)
		pthread_create(&threads[i], NULL, philosopher, (void *)(intptr_t)i);
	for (int i = 0; i < N; i++)
		pthread_join(threads[i], NULL);
	return 0;
}
