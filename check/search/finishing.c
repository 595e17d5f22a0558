/* Looks at the parts of the graph that a schedule can never leave. */
#include <check/reductions/threads.h>
#include <check/search/components.h>
#include <check/search/finishing.h>
#include <check/states/store.h>

extern process main(int32 argc, char *argv[]) __attribute__((weak));

/* The linker puts a common variable among the program's own, so it is part of every state. */
bool main_has_returned __attribute__((common));
static bool has_dead_end;

void __check_main_returned(void)
{
	will_write(&main_has_returned, sizeof main_has_returned);
	main_has_returned = true;
	learn_end_of_frames();
}

process watched_main(int32 argc, char *argv[])
{
	main(argc, argv);
	__check_main_returned();
	return OK;
}

static void look_for_dead_end(const uint32 *members, uint32 count)
{
	for (uint32 i = 0; i < count; i++) {
		for_each_edge(edge, members[i]) {
			if (is_followed(edge) && !is_internal(edge))
				return;
		}
	}
	restore_state(graph.nodes[members[0]].state);
	has_dead_end |= !main_has_returned;
}

bool main_can_always_return(void)
{
	follow_all_nodes(NULL);
	visit_components(look_for_dead_end);
	return !has_dead_end;
}
