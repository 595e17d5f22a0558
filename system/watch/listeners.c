/* The list of listeners. events_wanted is the union of their events. */
#include <core/steps.h>
#include <core/watch.h>
#include <x86/mask.h>

/* The link that points at listener, or else the one at the end of the list. */
static struct listener **link_to(const struct listener *listener)
{
	struct listener **link = &first_listener;

	while (*link != NULL && *link != listener)
		link = &(*link)->next;
	return link;
}

void listener_add(struct listener *listener)
{
	intmask mask = disable();

	if (*link_to(listener) == NULL) {
		/* The new listener must not hear of changes that were made before it came. */
		if (listener->events & STATE_EVENTS & ~events_wanted)
			notice_changes_and_exits();
		listener->next = NULL;
		*link_to(listener) = listener;
	}
	events_wanted |= listener->events;
	restore(mask);
}

void listener_remove(struct listener *listener)
{
	intmask mask = disable();
	struct listener **link = link_to(listener);

	if (*link != NULL)
		*link = listener->next;
	events_wanted = 0;
	for (const struct listener *other = first_listener; other != NULL; other = other->next)
		events_wanted |= other->events;
	restore(mask);
}
