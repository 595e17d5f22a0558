/* What a hook tells the checker: one of these, plus the size of an access times HOOK_SIZE_UNIT. */
#pragma once

#define HOOK_READ 1
#define HOOK_WRITE 2
#define HOOK_VOLATILE_READ 3
#define HOOK_VOLATILE_WRITE 4
#define HOOK_ATOMIC 5
#define HOOK_CALL 6	/* disable(), with which every kernel call begins */
#define HOOK_LOOP 7	/* a jump backwards */
#define HOOK_ASSEMBLY 8 /* an instruction of inline assembly */
#define HOOK_FUNCTION 9
#define HOOK_CHOICE 10	/* the kernel could do one of several things; the address is how many */
#define HOOK_REQUEST 11 /* the markers of check.h */
#define HOOK_ENTER 12
#define HOOK_EXIT 13

#define HOOK_SIZE_UNIT 16
