/* The table of policies, and their settings. */
#include <policy.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST 100000 /* milliseconds */

extern const struct policy policies_start[], policies_end[]; /* from kernel.ld */

const struct policy_settings default_settings = {
	.quantum = QUANTUM,
	.levels = { 8, 16, NO_QUANTUM },
	.level_count = 3,
	.aging = 10,
	.promote = 200,
	.alpha = 50,
	.guess = 10,
};

const struct policy *current_policy;
struct policy_settings current_settings;

const struct policy *policy_at(int32 index)
{
	return index < policies_end - policies_start ? &policies_start[index] : NULL;
}

const struct policy *policy_named(const char *name)
{
	for (const struct policy *policy = policies_start; policy < policies_end; policy++) {
		if (strcmp(policy->name, name) == 0)
			return policy;
	}
	return NULL;
}

static bool read_number(const char **text, int32 least, int32 most, int32 *value)
{
	char *end;
	long number = strtol(*text, &end, 10);
	bool valid = end != *text && number >= least && number <= most;

	*text = end;
	*value = number;
	return valid;
}

static const char *read_levels(struct policy_settings *settings, const char *text)
{
	for (int32 level = 0; level < MAX_LEVELS; text++) {
		if (!read_number(&text, 0, LONGEST, &settings->levels[level++]))
			break;
		settings->level_count = level;
		if (*text == '\0')
			return NULL;
		if (*text != ',')
			break;
	}
	return "it takes up to 8 quanta separated by commas, as in 8,16,0; 0 is first come, first "
	       "served";
}

const char *policy_setting(struct policy_settings *settings, const char *name, const char *value)
{
	const struct {
		const char *name;
		int32 *place;
	} times[] = { { "quantum", &settings->quantum },
		      { "aging", &settings->aging },
		      { "promote", &settings->promote },
		      { "guess", &settings->guess } };

	if (strcmp(name, "levels") == 0)
		return read_levels(settings, value);
	if (strcmp(name, "alpha") == 0)
		return read_number(&value, 0, 100, &settings->alpha) && *value == '\0'
			       ? NULL
			       : "it takes a percentage from 0 to 100";
	for (uint32 i = 0; i < sizeof times / sizeof times[0]; i++) {
		if (strcmp(name, times[i].name) == 0)
			return read_number(&value, 1, LONGEST, times[i].place) && *value == '\0'
				       ? NULL
				       : "it takes milliseconds from 1 to 100000";
	}
	return "the settings are quantum, levels, aging, promote, alpha and guess";
}
