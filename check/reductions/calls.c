/* The traits of kernel calls, by the name of the function that masks interrupts. */
#include <boot.h>
#include <check/changes.h>
#include <check/reductions/calls.h>
#include <debug/symbols.h>
#include <string.h>

#define CACHE_SIZE 251

static const struct {
	const char *name;
	enum call_trait traits;
} known_calls[] = {
	{ "kprintf", ONLY_PRINTS | READS_TEXT },
	{ "kputc", ONLY_PRINTS },
	{ "ttyputc", ONLY_PRINTS },
	{ "put_to_device", ONLY_PRINTS },
	{ "fault", ONLY_PRINTS },
	{ "wait", ONLY_RETURNS | IS_WAIT },
	{ "signal", ONLY_RETURNS | IS_SIGNAL },
	{ "signaln", ONLY_RETURNS | IS_SIGNAL },
	{ "release_all", ONLY_RETURNS | DELETES },
	{ "resume", ONLY_RETURNS | IS_RESUME },
	{ "ready", ONLY_RETURNS },
	{ "yield", ONLY_RETURNS | IS_SLEEP },
	{ "sleepms", ONLY_RETURNS | IS_SLEEP },
	{ "kill", ONLY_RETURNS | IS_KILL | ASKS_ABOUT_PROCESS },
	{ "suspend", IS_SUSPEND | ASKS_ABOUT_PROCESS },
	{ "getprio", ASKS_ABOUT_PROCESS },
	{ "pipe_close_at_exit", WAITS_FOR_EXIT },
	{ "chprio", ONLY_RETURNS },
	{ "mutex_timedlock", IS_LOCK },
	{ "mutex_unlock", ONLY_RETURNS | IS_UNLOCK },
	{ "rwlock_unlock", ONLY_RETURNS },
	{ "wake_waiters", ONLY_RETURNS },
	{ "wakeup", ONLY_RETURNS },
	{ "send", ONLY_RETURNS | IS_MESSAGE },
	{ "receive", IS_MESSAGE },
	{ "recvclr", IS_MESSAGE },
	{ "recvtime", IS_MESSAGE },
	{ "enter_layer", IS_THREAD_CALL },
	{ "__check_spurious_wake", IS_SPURIOUS },
	{ "semcreate", CREATES },
	{ "create", CREATES },
	{ "semcount", READS_SEMAPHORE },
	{ "semtimedwait", READS_SEMAPHORE },
	{ "sempolicy", READS_SEMAPHORE },
	{ "calendar_now", READS_CLOCK },
	{ "pit_microseconds", READS_CLOCK },
	{ "policy_select", CANNOT_BE_FOLLOWED },
	{ "irq_attach", CANNOT_BE_FOLLOWED },
	{ "set_evec", CANNOT_BE_FOLLOWED },
	{ "run_finish", CANNOT_BE_FOLLOWED },
};

enum call_trait traits_of_call(uint32 code)
{
	static struct {
		uint32 code;
		enum call_trait traits;
	} cache[CACHE_SIZE];
	uint32 place = code % CACHE_SIZE;
	struct symbol symbol;

	/* The neighbour too, since looking a name up is slow. */
	if (cache[place].code != code && cache[place].code != 0)
		place = (place + 1) % CACHE_SIZE;
	if (cache[place].code == code)
		return cache[place].traits;
	cache[place].code = code;
	cache[place].traits = 0;
	/* A program may have a wait of its own. */
	if (code >= (uint32)program_code_start || !symbol_at(code, &symbol))
		return 0;
	for (uint32 i = 0; i < sizeof known_calls / sizeof known_calls[0]; i++) {
		if (strcmp(known_calls[i].name, symbol.name) == 0)
			cache[place].traits = known_calls[i].traits;
	}
	if (core_is_changed)
		cache[place].traits &=
			~(ONLY_RETURNS | IS_WAIT | IS_SIGNAL | DELETES | IS_LOCK | IS_UNLOCK);
	return cache[place].traits;
}
