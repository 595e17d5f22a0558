/* Priority without preemption. */
#include <policy.h>

POLICY(priority_np, "priority-np", "highest priority, each until it blocks",
       .pick = highest_priority, .follows_priority = true);
