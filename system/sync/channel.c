/* Sleep and wakeup. All sleepers share one queue, each marked with its channel. */
#include <channel.h>
#include <fault.h>
#include <sync/handoff.h>
#include <sync/waiting.h>

static const struct waitable_kind kind = { "wakeup on a channel" };
static struct waitable sleepers = { &kind };

syscall timedsleep_on(const void *channel, masklock_t *lock, int32 milliseconds)
{
	intmask outer_mask;
	syscall result;

	if (milliseconds <= 0)
		return milliseconds == 0 ? TIMEOUT : SYSERR;
	/* Interrupts stay masked from the release to the block, so no wakeup comes between. */
	outer_mask = masklock_let_go(lock);
	result = wait_needing(&lock->base, &sleepers, (int32)channel, milliseconds);
	if (result == LOCK_GONE)
		fault("lost lock", "A lock must outlive its users: make it global.",
		      "slept with the masking spin lock at %p, which was freed or overwritten",
		      lock);
	masklock_retake(lock, outer_mask);
	return result;
}

void sleep_on(const void *channel, masklock_t *lock)
{
	timedsleep_on(channel, lock, FOREVER);
}

int32 wakeup(const void *channel)
{
	intmask mask = disable();
	int32 woken = 0;

	for (struct waiter *waiter = sleepers.first, *next; waiter != NULL; waiter = next) {
		next = waiter->next;
		if (waiter->request == (int32)channel) {
			release_waiter(waiter, OK);
			woken++;
		}
	}
	if (woken > 0)
		resched();
	restore(mask);
	return woken;
}
