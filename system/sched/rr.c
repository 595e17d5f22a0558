/* Round robin. */
#include <policy.h>

POLICY(rr, "rr", "in order of arrival, a quantum at a time", .pick = first_come,
       .quantum = common_quantum);
