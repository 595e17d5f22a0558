/* Error messages that begin with the program's name. The forms without x add the text of errno. */
#pragma once

#include "stdlib.h"

void __warn(int shows_errno, const char *format, ...);

#define warn(...) __warn(1, __VA_ARGS__)
#define warnx(...) __warn(0, __VA_ARGS__)
#define err(status, ...) (warn(__VA_ARGS__), exit(status))
#define errx(status, ...) (warnx(__VA_ARGS__), exit(status))
