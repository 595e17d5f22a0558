/* Programs often include this without using it. There are no System V semaphores. */
#pragma once

#include "types.h"
