/* The processes of a replay. A pid may be used again, so rows name a process by its place here. */
#pragma once

#include <process.h>
#include <stdbool.h>

#define MOST_ACTORS 1024
#define ACTOR_LABEL_SIZE (PNMLEN + 12)

struct actor {
	pid32 pid;
	uint32 serial;
	char name[PNMLEN];
	char label[ACTOR_LABEL_SIZE]; /* the name, with the pid if another has that name too */
	bool has_run;
	bool is_involved; /* the failure is about it */
	bool is_shown;
};

extern struct actor cast[MOST_ACTORS];
extern int32 cast_size;

/* The process that has that pid, or had it last. */
struct actor *actor_of(pid32 pid);

/* Call it at the end of the replay. */
void label_actors(void);

/* "ended", "not started", "ready", "asleep" or "blocked", at the end of the replay. */
const char *fate_of(const struct actor *actor);
