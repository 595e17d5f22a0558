/* Classes of ASCII characters. */
#pragma once

#include "../libc/ctype.h"
