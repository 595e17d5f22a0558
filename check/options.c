/* The options and the time. */
#include <boot.h>
#include <check/options.h>
#include <stdlib.h>
#include <x86/machine.h>

struct check_options options;
const char *inconclusive_reason;
void (*on_abandon)(void);

static uint32 start_time;

void options_init(void)
{
	options = (struct check_options){
		.any_priority = boot_flag("any-priority"),
		.unreduced = boot_flag("unreduced"),
		.lists_output = boot_flag("outputs"),
		.milliseconds = strtoul(boot_option("milliseconds") ?: "30000", NULL, 10),
		.max_states = strtoul(boot_option("states") ?: "1000000", NULL, 10),
	};
	inconclusive_reason = boot_option("inconclusive") ?: boot_option("timeless");
	hpet_start();
	start_time = hpet_milliseconds();
}

uint32 milliseconds_used(void)
{
	return hpet_milliseconds() - start_time;
}

void abandon_search(const char *reason)
{
	inconclusive_reason = reason;
	on_abandon();
	__builtin_unreachable();
}
