/* An older home of some functions of <string.h>. */
#pragma once

#include "string.h"
