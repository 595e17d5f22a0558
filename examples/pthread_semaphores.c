/* Two threads take turns, with a semaphore each. The number of turns may follow `--`. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

static sem_t ping_turn, pong_turn;
static int turns;

static void *pong(void *unused)
{
	for (int i = 1; i <= turns; i++) {
		sem_wait(&pong_turn);
		printf("pong %d\n", i);
		sem_post(&ping_turn);
	}
	return NULL;
}

int main(int argc, char *argv[])
{
	pthread_t partner;

	turns = argc > 1 ? atoi(argv[1]) : 2;
	sem_init(&ping_turn, 0, 1);
	sem_init(&pong_turn, 0, 0);
	pthread_create(&partner, NULL, pong, NULL);
	for (int i = 1; i <= turns; i++) {
		sem_wait(&ping_turn);
		printf("ping %d\n", i);
		sem_post(&pong_turn);
	}
	pthread_join(partner, NULL);
	return 0;
}
