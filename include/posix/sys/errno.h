/* An older home of errno. */
#pragma once

#include "../errno.h"
