/* An older name of <unistd.h>. */
#pragma once

#include "../unistd.h"
