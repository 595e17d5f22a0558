/* Answers questions about the lists of changed and added files. */
#include <core/changes.h>
#include <string.h>

const char *changed_file_in(const char *prefix)
{
	for (const char *const *path = changed_files; *path != NULL; path++) {
		if (strncmp(*path, prefix, strlen(prefix)) == 0)
			return *path;
	}
	return NULL;
}

const char *changed_scheduler(void)
{
	for (const char *const *path = added_files; *path != NULL; path++) {
		if (strcmp(*path, "system/resched.c") == 0)
			return *path;
	}
	return changed_file_in("system/choose.c") ?: changed_file_in("system/resched.S");
}
