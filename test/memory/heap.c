/* Correct uses of the heap, as students write them. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <xinu.h>

struct node {
	int value;
	struct node *next;
};

static void linked_list(void)
{
	struct node *head = NULL, *reversed = NULL, *next;
	int sum = 0;

	for (int i = 1; i <= 5; i++) {
		struct node *node = malloc(sizeof *node);

		node->value = i;
		node->next = head;
		head = node;
	}
	for (; head != NULL; head = next) {
		next = head->next;
		head->next = reversed;
		reversed = head;
	}
	for (struct node **link = &reversed; *link != NULL;) {
		struct node *old = *link;

		sum += old->value;
		*link = old->next;
		free(old);
	}
	assert(sum == 15);
}

struct tree {
	char key;
	struct tree *child[2];
};

static struct tree *tree_add(struct tree *tree, char key)
{
	if (tree == NULL) {
		tree = calloc(1, sizeof *tree);
		tree->key = key;
	} else {
		tree->child[key > tree->key] = tree_add(tree->child[key > tree->key], key);
	}
	return tree;
}

static char *tree_drain(struct tree *tree, char *out)
{
	if (tree == NULL)
		return out;
	out = tree_drain(tree->child[0], out);
	*out++ = tree->key;
	out = tree_drain(tree->child[1], out);
	free(tree);
	return out;
}

static void search_tree(void)
{
	struct tree *root = NULL;
	char sorted[8];

	for (const char *key = "dbfaceg"; *key != '\0'; key++)
		root = tree_add(root, *key);
	*tree_drain(root, sorted) = '\0';
	assert(strcmp(sorted, "abcdefg") == 0);
}

static void growing_array(void)
{
	int *items = NULL, room = 0;

	for (int i = 0; i < 100; i++) {
		if (i == room)
			items = realloc(items, (room = 2 * room + 1) * sizeof *items);
		items[i] = i;
	}
	assert(items[0] + items[99] == 99);
	free(items);
	free(malloc(0));
	free(NULL);
}

static void matrix(void)
{
	double **rows = malloc(3 * sizeof *rows), trace = 0;
	short(*flat)[3] = malloc(2 * sizeof *flat);

	for (int i = 0; i < 3; i++) {
		rows[i] = malloc(3 * sizeof(double));
		for (int j = 0; j <= i; j++)
			rows[i][j] = flat[i % 2][j] = i + j;
	}
	for (int i = 0; i < 3; i++) {
		trace += rows[i][i];
		free(rows[i]);
	}
	assert(trace == 6 && flat[1][1] == 2);
	free(rows);
	free(flat);
}

static void last_member_of_any_length(void)
{
	struct modern {
		int length;
		char text[];
	} *a = malloc(sizeof *a + 6);
	struct old {
		int length;
		char text[1];
	} *b = malloc(sizeof *b + 5);
	struct gnu {
		int length;
		char text[0];
	} *c = malloc(sizeof *c + 6);

	for (int i = 0; i < 6; i++)
		c->text[i] = b->text[i] = a->text[i] = "hello"[i];
	assert(strlen(a->text) + strlen(b->text) + strlen(c->text) == 15 && (*b).text[4] == 'o');
	free(a);
	free(b);
	free(c);
}

static void textbook_calls(void)
{
	char *odd = getmem(13), *large = getmem(200000), *top = getstk(64);
	bpid32 pool = mkbufpool(10, 2);

	memset(odd, 1, 13);
	large[0] = large[199999] = top[-8] = odd[12];
	assert(freemem(odd, 13) == OK && freemem(large, 200000) == OK && freestk(top, 64) == OK);
	assert(freemem(odd, 13) == SYSERR);
	for (int i = 0; i < 5; i++) {
		char *buffer = getbuf(pool);

		strcpy(buffer, "123456789");
		assert(atoi(buffer) == 123456789);
		freebuf(buffer);
	}
	assert(getmem(0) == (char *)SYSERR && malloc(0x7fffffff) == NULL);
}

static void freed_in_parts(void)
{
	char *block = getmem(64);

	assert(freemem(block + 32, 32) == OK);
	block[31] = 1;
	assert(freemem(block, 32) == OK);
}

static void own_allocator(void)
{
	struct cell {
		struct cell *next;
		int payload[3];
	} *spare = NULL, *cell;
	char *chunk = getmem(4 * sizeof *cell);

	for (int i = 0; i < 4; i++) {
		cell = (struct cell *)(chunk + i * sizeof *cell);
		cell->next = spare;
		spare = cell;
	}
	spare->next->payload[2] = 7;
	assert(spare[-1].payload[2] == 7);
	freemem(chunk, 4 * sizeof *cell);
}

static process consumer(int32 port, sid32 done)
{
	for (int i = 0; i < 2; i++) {
		char *text = (char *)ptrecv(port);

		kprintf("%s\n", text);
		free(text);
	}
	return signal(done);
}

static void handed_over(void)
{
	int32 port = ptcreate(1);
	sid32 done = semcreate(0);

	resume(create(consumer, 4096, 20, "consumer", 2, port, done));
	ptsend(port, (umsg32)strdup("first"));
	ptsend(port, (umsg32)strdup("second"));
	wait(done);
}

process main(void)
{
	linked_list();
	search_tree();
	growing_array();
	matrix();
	last_member_of_any_length();
	textbook_calls();
	freed_in_parts();
	own_allocator();
	handed_over();
	return OK;
}
