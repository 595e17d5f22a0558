/* The flags of sem_open. There are no files. */
#pragma once

#include "sys/stat.h"

#define O_RDONLY 0
#define O_WRONLY 1
#define O_RDWR 2
#define O_CREAT 0100
#define O_EXCL 0200
