/* Every message arrives once, and each sender's messages arrive in order. */
#include <assert.h>
#include <check.h>
#include <sendb.h>
#include <xinu.h>

#define SENDERS 2
#define MESSAGES 2 /* from each sender */

static void sender(pid32 receiver, int32 number)
{
	for (int32 i = 0; i < MESSAGES; i++)
		assert(sendb(receiver, number * MESSAGES + i) == OK);
	may_wait_forever(receive()); /* its end would send a message to main */
}

process main(void)
{
	uint32 received_from[SENDERS] = { 0 };
	intmask mask = disable();

	resched_cntl(DEFER_START);
	for (int32 i = 0; i < SENDERS; i++)
		resume(create(sender, 4096, 20, "sender", 2, getpid(), i));
	resched_cntl(DEFER_STOP);
	restore(mask);
	for (int32 i = 0; i < SENDERS * MESSAGES; i++) {
		umsg32 message = receive();

		assert(message < SENDERS * MESSAGES);
		assert(message % MESSAGES == received_from[message / MESSAGES]);
		received_from[message / MESSAGES]++;
	}
	return OK;
}
