/* Programs often include this without using it. There are no signals. */
#pragma once

#include "sys/types.h"
