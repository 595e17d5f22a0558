/* Programs often include this without using it. There are no child processes. */
#pragma once

#include "types.h"
