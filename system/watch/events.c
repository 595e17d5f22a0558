/* Delivers an event to the listeners, and remembers which state they have been told of. */
#include <core/steps.h>
#include <core/watch.h>
#include <process.h>
#include <switches.h>

uint32 events_wanted;
struct listener *first_listener;
bool is_watching_tables = !CHECKING;
uint16 known_state[NPROC] = { [NULLPROC] = PR_READY };
pid32 highest_known_pid;

void set_known_state(pid32 pid, uint16 state)
{
	known_state[pid] = state;
	if (pid > highest_known_pid)
		highest_known_pid = pid;
}

void note_announced(enum event event, int32 subject, int32 detail)
{
	if (is_watching_tables && event & STATE_EVENTS)
		set_known_state(subject, event == EVENT_CREATE ? PR_SUSP
					 : event == EVENT_WAKE ? PR_READY
					 : event == EVENT_EXIT ? PR_FREE
							       : detail);
}

void deliver_event(enum event event, int32 subject, int32 detail)
{
	note_announced(event, subject, detail);
	for (struct listener *listener = first_listener; listener != NULL;
	     listener = listener->next) {
		if (listener->events & event)
			listener->hear(event, subject, detail);
	}
}
