/* Two processes take turns through two semaphores. */
#include <xinu.h>

static sid32 ping_turn, pong_turn;

static process player(const char *word, sid32 mine, sid32 other)
{
	for (int32 round = 1; round <= 2; round++) {
		wait(mine);
		printf("%s %d\n", word, round);
		signal(other);
	}
	return OK;
}

process main(void)
{
	ping_turn = semcreate(1);
	pong_turn = semcreate(0);
	resume(create(player, 4096, 20, "ping", 3, "ping", ping_turn, pong_turn));
	resume(create(player, 4096, 20, "pong", 3, "pong", pong_turn, ping_turn));
	return OK;
}
