/* The options and the time. */
#include <boot.h>
#include <check/options.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <x86/machine.h>

struct check_options options;
const char *inconclusive_reason;
bool depends_on_time, search_was_abandoned;
void (*on_abandon)(void);

static uint32 start_time;

/* The version stands between the verdict's letter and the dash; see stepping/schedule.c. */
static int32 version_of(const char *token)
{
	if (token == NULL || strlen(token) < 7)
		return LATEST_TOKEN_VERSION;
	return isdigit(token[6]) ? token[6] - '0' : 1;
}

void options_init(void)
{
	options = (struct check_options){
		.token_version = version_of(boot_option("replay")),
		.any_priority = boot_flag("any-priority"),
		.unreduced = boot_flag("unreduced"),
		.is_tso = boot_flag("tso"),
		.lists_output = boot_flag("outputs"),
		.tells_everything = boot_flag("full"),
		.sends_record = boot_flag("json"),
		.milliseconds = strtoul(boot_option("milliseconds") ?: "30000", NULL, 10),
		.max_states = strtoul(boot_option("states") ?: "1000000", NULL, 10),
		.page_width = atoi(boot_option("columns") ?: "100"),
	};
	inconclusive_reason = boot_option("inconclusive");
	if (boot_option("timeless") != NULL)
		depend_on_time(boot_option("timeless"));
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
	search_was_abandoned = true;
	on_abandon();
	__builtin_unreachable();
}

void depend_on_time(const char *reason)
{
	depends_on_time = true;
	inconclusive_reason = inconclusive_reason ?: reason;
}
