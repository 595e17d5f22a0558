/* Programs often include this without using it. There are no resource limits. */
#pragma once

#include "types.h"
