/* A place to declare the calls that you add to the kernel. <xinu.h> includes it last.
 * The textbook's own calls are declared beside their tables, in the other headers. */
#pragma once

#include <kernel.h>
