/* Keeps the name of each process that a replay has had, and tells namesakes apart. */
#include <check/story/cast.h>
#include <stdio.h>
#include <string.h>

struct actor cast[MOST_ACTORS];
int32 cast_size;

struct actor *actor_of(pid32 pid)
{
	static struct actor *latest[NPROC];

	/* When the cast is nearly full, the places that are left are kept for new pids. */
	if (latest[pid] == NULL ||
	    (latest[pid]->serial != proctab[pid].serial && cast_size < MOST_ACTORS - NPROC))
		latest[pid] = &cast[cast_size++];
	if (latest[pid]->serial != proctab[pid].serial || latest[pid]->pid != pid) {
		*latest[pid] = (struct actor){ pid, proctab[pid].serial };
		strlcpy(latest[pid]->name, proctab[pid].prname, PNMLEN);
	}
	return latest[pid];
}

static void label_actor(struct actor *actor)
{
	int32 namesakes = 0, forerunners = 0;

	for (const struct actor *other = cast; other < cast + cast_size; other++) {
		if (other != actor && strcmp(other->name, actor->name) == 0) {
			namesakes++;
			forerunners += other < actor && other->pid == actor->pid;
		}
	}
	snprintf(actor->label, sizeof actor->label,
		 forerunners > 0 ? "%s#%d.%d"
		 : namesakes > 0 ? "%s#%d"
				 : "%s",
		 actor->name, actor->pid, forerunners + 1);
	/* A name must not break the table's lines. */
	for (char *ch = actor->label; *ch != '\0'; ch++)
		*ch = (byte)*ch < ' ' ? '?' : *ch;
}

void label_actors(void)
{
	for (pid32 pid = 1; pid < NPROC; pid++) {
		if (proctab[pid].prname[0] != '\0' || proctab[pid].prstate != PR_FREE)
			actor_of(pid);
	}
	for (struct actor *actor = cast; actor < cast + cast_size; actor++)
		label_actor(actor);
}

const char *fate_of(const struct actor *actor)
{
	const struct procent *entry = &proctab[actor->pid];

	if (entry->serial != actor->serial || entry->prstate == PR_FREE)
		return "ended";
	if (!actor->has_run)
		return "not started";
	if (entry->prstate == PR_READY || entry->prstate == PR_CURR)
		return "ready";
	return entry->prstate == PR_SLEEP ? "asleep" : "blocked";
}
