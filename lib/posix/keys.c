/* Keys, under which each thread keeps a value of its own. */
#include "thread.h"
#include <fault.h>
#include <memory.h>

#define VALUES_SIZE (PTHREAD_KEYS_MAX * sizeof(void *))

typedef void destructor(void *value);

static struct {
	bool exists;
	destructor *destroy;
} keys[PTHREAD_KEYS_MAX];

static const struct thread_call changing = { ROLE_OTHER }, using = { ROLE_USES_KEY };

/* Keys count from 1, so that a variable that was never set is no key. */
static uint32 place_of(pthread_key_t key)
{
	if (key - 1 >= PTHREAD_KEYS_MAX || !keys[key - 1].exists)
		fault("misuse", "Call pthread_key_create first.",
		      "used a key that was never created, or has been deleted");
	return key - 1;
}

int pthread_key_create(pthread_key_t *key, destructor *destroy)
{
	intmask mask = begin_call(&changing, NULL, NULL);
	uint32 place = 0;

	while (place < PTHREAD_KEYS_MAX && keys[place].exists)
		place++;
	if (place < PTHREAD_KEYS_MAX) {
		keys[place].exists = true;
		keys[place].destroy = destroy;
	}
	end_call(mask);
	if (place == PTHREAD_KEYS_MAX)
		return EAGAIN;
	store_word(key, place + 1);
	return 0;
}

int pthread_key_delete(pthread_key_t key)
{
	static const struct thread_call deleting = { ROLE_DELETES_KEY };
	intmask mask = begin_call(&deleting, NULL, NULL);
	uint32 place = place_of(key);

	keys[place].exists = false;
	for (struct thread *each = next_thread(NULL); each != NULL; each = next_thread(each)) {
		if (each->specific != NULL)
			each->specific[place] = NULL;
	}
	end_call(mask);
	return 0;
}

static bool make_room(struct thread *self)
{
	char *block = getmem(VALUES_SIZE);

	if (block == (char *)SYSERR)
		return false;
	self->specific = (const void **)block;
	for (uint32 place = 0; place < PTHREAD_KEYS_MAX; place++)
		self->specific[place] = NULL;
	return true;
}

int pthread_setspecific(pthread_key_t key, const void *value)
{
	intmask mask = begin_call(&using, NULL, NULL);
	struct thread *self = this_thread();
	uint32 place = place_of(key);
	bool has_room = self->specific != NULL || make_room(self);

	if (has_room)
		self->specific[place] = value;
	end_call(mask);
	return has_room ? 0 : ENOMEM;
}

void *pthread_getspecific(pthread_key_t key)
{
	intmask mask = begin_call(&using, NULL, NULL);
	const struct thread *self = this_thread();
	uint32 place = place_of(key);
	const void *value = self->specific != NULL ? self->specific[place] : NULL;

	end_call(mask);
	return (void *)value;
}

void run_destructors(void)
{
	struct thread *self = this_thread();
	intmask mask;

	if (self->specific == NULL)
		return;
	mask = begin_call(&using, NULL, NULL);
	for (uint32 turn = 0; turn < PTHREAD_DESTRUCTOR_ITERATIONS * PTHREAD_KEYS_MAX; turn++) {
		uint32 place = turn % PTHREAD_KEYS_MAX;
		destructor *destroy = keys[place].exists ? keys[place].destroy : NULL;
		void *value = destroy != NULL ? (void *)self->specific[place] : NULL;

		if (value != NULL) {
			self->specific[place] = NULL;
			end_call(mask);
			destroy(value);
			mask = begin_call(&using, NULL, NULL);
		}
	}
	freemem((char *)self->specific, VALUES_SIZE);
	self->specific = NULL;
	end_call(mask);
}
