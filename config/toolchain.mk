# Which compiler builds the kernel. `make CROSS=prefix-` overrides the search,
# and `make CROSS=` means the host's own gcc with -m32.
ifeq ($(origin CROSS),undefined)
CROSS := $(shell sh tools/setup compiler)
endif
TARGET_CC := "$(CROSS)gcc"
TARGET_LD := "$(CROSS)ld"

# The kernel's optimization. Programs always compile at -O0.
OPTIMIZE ?= -Os

# Extra -D settings that override conf.h and switches.h, as in CONFIG=-DNPROC=1000.
CONFIG ?=
