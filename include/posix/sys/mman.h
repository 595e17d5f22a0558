/* Programs often include this without using it. There are no mappings. */
#pragma once

#include "types.h"
