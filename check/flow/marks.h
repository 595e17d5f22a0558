/* What the turnstile command has worked out about where the program's values go. It leaves marks in
 * a table, and boot options; see tools/host/flow_marks.py and docs/check-values.md. */
#pragma once

#include <check/stepping/positions.h>

enum mark_kind {
	MARK_ADDITION,
	MARK_ARGUMENTS,
	MARK_UPDATE_LOAD, /* of a volatile variable, with a value that may be written back */
	MARK_UPDATE_STORE,
};

struct mark {
	enum mark_kind kind;
	uint32 first, last; /* addresses in the code */
	union {
		uint32 arguments;    /* a bit for each that can be cleared */
		uint32 number;	     /* of a load */
		const uint32 *loads; /* that a store is computed from, ending with 0 */
	};
	const char *name; /* of the variable, roughly as the program wrote it */
};

/* Called once the options are known. */
void marks_init(void);

/* The mark of that kind on that place in the code, or NULL. */
const struct mark *mark_at(enum mark_kind kind, uint32 code);

/* Whether the access is the load or the store of `variable += amount`, with the value going nowhere
 * else. Such updates of one variable give the same result in any order. */
bool is_part_of_addition(const struct hook *hook);

/* Whether the program could notice which pid a process has, or what wait or signal returns. */
extern bool pids_may_matter, call_results_may_matter;

/* Whether someone will look at the values that only reach the output. */
bool needs_real_values(void);

/* Called for a new process. Clears those of its arguments that can only reach the output. */
void clear_printed_arguments(pid32 pid);
