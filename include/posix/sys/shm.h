/* Programs often include this without using it. There are no segments of shared memory. */
#pragma once

#include "types.h"
