/* The ways in which a program reports its own failure. */
#include <assert.h>
#include <fault.h>
#include <stdlib.h>

void __assertion_failed(const char *expression)
{
	fault(FAILED_ASSERTION, "", "expected %s", expression);
}

void abort(void)
{
	fault("aborted", "", "called abort()");
}
