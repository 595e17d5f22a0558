/* Programs often include this without using it. There are no System V objects. */
#pragma once

#include "types.h"
