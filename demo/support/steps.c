/* The steps are recorded while the workers run, and drawn afterwards so that they fit on one
 * screen. */
#include "steps.h"
#include <inspect.h>
#include <stdlib.h>
#include <string.h>

#define STEPS_SHOWN 24 /* at three columns each */
#define SLOTS_SHOWN 6
#define MAX_FOLLOWED 3

static struct step {
	bool is_put;
	int32 worker, in, out;
	int32 counts[MAX_FOLLOWED];
} steps[STEPS_SHOWN];

static int32 slots, step_count, followed_count;
static sid32 followed[MAX_FOLLOWED];

#define for_each_record(step) \
	for (const struct step *step = steps; \
	     step < steps + step_count && step < steps + STEPS_SHOWN; step++)

void steps_begin(int32 buffer_size)
{
	slots = buffer_size;
	step_count = followed_count = 0;
	printf("Time runs to the right. In each column one process puts or takes an item.\n");
}

void steps_follow(sid32 sem)
{
	followed[followed_count++] = sem;
}

void steps_record(int32 in, int32 out)
{
	intmask mask = disable();
	const char *name = proctab[getpid()].prname; /* such as producer0 or consumer1 */

	if (step_count < STEPS_SHOWN) {
		struct step *step = &steps[step_count];

		*step = (struct step){ name[0] == 'p', atoi(strpbrk(name, "0123456789")), in, out };
		for (int32 i = 0; i < followed_count; i++)
			step->counts[i] = semcount(followed[i]);
	}
	step_count++;
	restore(mask);
}

static void draw_workers(const char *label, char initial, bool is_put)
{
	printf("%-6s", label);
	for_each_record(step) {
		if (step->is_put == is_put)
			printf("%*c%d", step->worker < 10 ? 2 : 1, initial, step->worker);
		else
			printf("   ");
	}
	printf("\n");
}

static void draw_slot(int32 slot)
{
	printf("slot %d", slot);
	for_each_record(step) {
		int32 place_in_queue = (slot - step->out % slots + slots) % slots;

		printf(place_in_queue < step->in - step->out ? " \033[32m##\033[0m" : "  .");
	}
	printf("\n");
}

static void draw_item_count(void)
{
	printf("items ");
	for_each_record(step)
		printf("%3d", step->in - step->out);
	printf("\n");
}

static void draw_semaphore(int32 index)
{
	printf("%-6s", given_semaphore_name(followed[index]));
	for_each_record(step)
		printf(step->counts[index] < 0 ? "\033[31m%3d\033[0m" : "%3d", step->counts[index]);
	printf("\n");
}

void steps_draw(void)
{
	printf("\n");
	draw_workers("puts", 'P', true);
	draw_workers("takes", 'C', false);
	for (int32 slot = 0; slot < slots && slots <= SLOTS_SHOWN; slot++)
		draw_slot(slot);
	draw_item_count();
	for (int32 index = 0; index < followed_count; index++)
		draw_semaphore(index);
	if (step_count > STEPS_SHOWN)
		printf("These are the first %d of %d steps.", STEPS_SHOWN, step_count);
	printf("\n");
}
