/* First come, first served. */
#include <policy.h>

POLICY(fcfs, "fcfs", "in order of arrival, each until it blocks", .pick = first_come);
