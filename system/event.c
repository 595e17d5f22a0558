/* The tap's list of listeners. events_wanted is the union of their events. */
#include <core/announce.h>
#include <x86/mask.h>

uint32 events_wanted;
struct announcement announcement;
static struct listener *listeners;

/* The link that points at listener, or else the one at the end of the list. */
static struct listener **link_to(const struct listener *listener)
{
	struct listener **link = &listeners;

	while (*link != NULL && *link != listener)
		link = &(*link)->next;
	return link;
}

void listener_add(struct listener *listener)
{
	intmask mask = disable();
	struct listener **link = link_to(listener);

	if (*link == NULL) {
		listener->next = NULL;
		*link = listener;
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
	for (const struct listener *other = listeners; other != NULL; other = other->next)
		events_wanted |= other->events;
	restore(mask);
}

KEEPS_REGISTERS void deliver_announcement(void)
{
	/* A copy, since a listener may cause further events. */
	struct announcement news = announcement;

	for (struct listener *listener = listeners; listener != NULL; listener = listener->next) {
		if (listener->events & news.event)
			listener->hear(news.event, news.subject, news.detail);
	}
}
