/* Markers that tell `turnstile check` what a program means. */
#pragma once

#include "../tools/check.h"
