/* Of Linux's system calls, only the one that gives a thread's id is here. */
#pragma once

#include "types.h"

#define SYS_gettid 224
#define __NR_gettid SYS_gettid
