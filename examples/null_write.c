/* A mistake to look at: the list is empty, and append does not allow for that. */
#include <xinu.h>

struct node {
	struct node *next;
};

static struct node *tail;

static void append(struct node *node)
{
	tail->next = node;
	tail = node;
}

process main(void)
{
	static struct node first;

	append(&first);
	return OK;
}
