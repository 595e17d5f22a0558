/* verdict: ok
 * One barber, two chairs, and three customers who keep coming back.
 */
#include <assert.h>
#include <xinu.h>

#define CHAIRS 2

static sid32 customers, barber_free, mutex;
static int32 waiting;

static process barber(void)
{
	while (TRUE) {
		wait(customers);
		wait(mutex);
		assert(waiting > 0);
		waiting--;
		signal(barber_free);
		signal(mutex);
	}
}

static process customer(void)
{
	while (TRUE) {
		bool8 stays;

		wait(mutex);
		stays = waiting < CHAIRS;
		if (stays) {
			waiting++;
			signal(customers);
		}
		signal(mutex);
		if (stays)
			wait(barber_free);
	}
}

process main(void)
{
	customers = semcreate(0);
	barber_free = semcreate(0);
	mutex = semcreate(1);
	resume(create(barber, 4096, 20, "barber", 0));
	for (int32 i = 0; i < 3; i++)
		resume(create(customer, 4096, 20, "customer", 0));
	return OK;
}
