/* Programs often include this without using it. There are no Linux system calls. */
#pragma once

#include "types.h"
