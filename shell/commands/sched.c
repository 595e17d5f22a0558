/* Choosing the scheduling policy. */
#include <pager.h>
#include <shell.h>
#include <stdio.h>
#include <string.h>

#define SUMMARY_COLUMN 15

bool parse_policy_option(const char *who, char ***word, struct policy_settings *settings)
{
	char *option = **word, *value = strchr(option, '=');
	const char *name = option + strspn(option, "-"), *problem;

	if (value != NULL) {
		*value++ = '\0';
	} else if (option[1] == 'q' && option[2] != '\0') {
		value = option + 2;
	} else if ((value = *++*word) == NULL) {
		return !command_error("%s: %s needs a value", who, option);
	}
	problem = policy_setting(settings, option[1] == 'q' ? "quantum" : name, value);
	return problem == NULL || !command_error("%s: %s %s: %s", who, option, value, problem);
}

const char *policy_name_at(int32 index)
{
	return policy_at(index) != NULL ? policy_at(index)->name : NULL;
}

static shellcmd show_policies(void)
{
	struct pager pager = { .indent = SUMMARY_COLUMN };
	const struct policy *policy;

	for (int32 i = 0; (policy = policy_at(i)) != NULL; i++)
		pager_printf(&pager, "%c %-12s %s\n", policy == current_policy ? '*' : ' ',
			     policy->name, policy->summary);
	pager_printf(&pager, "policy %s: --quantum %d --levels", current_policy->name,
		     current_settings.quantum);
	for (int32 i = 0; i < current_settings.level_count; i++)
		pager_printf(&pager, "%c%d", i == 0 ? ' ' : ',', current_settings.levels[i]);
	if (output_is_on_screen())
		pager_printf(&pager, "\n%*s",
			     (int)(strlen("policy :") + strlen(current_policy->name)), "");
	pager_printf(&pager, " --aging %d --promote %d --alpha %d --guess %d\n",
		     current_settings.aging, current_settings.promote, current_settings.alpha,
		     current_settings.guess);
	return SHELL_OK;
}

static shellcmd sched(int32 nargs, char *args[])
{
	const struct policy *policy = current_policy;
	struct policy_settings settings = default_settings;

	if (nargs == 1)
		return show_policies();
	for (char **word = args + 1; *word != NULL; word++) {
		if (**word == '-') {
			if (!parse_policy_option("sched", &word, &settings))
				return SHELL_ERROR;
		} else if ((policy = policy_named(*word)) == NULL) {
			return command_error(
				"sched: there is no policy \"%s\"; sched alone lists them", *word);
		}
	}
	return policy_select(policy, &settings) == OK ? SHELL_OK
						      : command_error("sched: " ONE_PROCESSOR_ONLY);
}

COMMAND(sched, "[POLICY] [-q QUANTUM] [--SETTING VALUE]...",
	"list the scheduling policies, or change to one\n"
	"settings: --levels 8,16,0 --aging MS --promote MS --alpha PERCENT --guess MS",
	sched, .most = ANY_NUMBER, .suggest = policy_name_at);
