/* Never linked: the build turns this file's assembly into offsets.h, for the .S files. */
#include <boot.h>
#include <resched.h>
#include <stddef.h>

#define EXPORT(name, value) __asm__ volatile("\n#define " #name " %c0" : : "i"(value))

void export_offsets(void)
{
	EXPORT(DEFER_NDEFERS, offsetof(struct defer, ndefers));
	EXPORT(BOOT_STACK_BYTES, BOOT_STACK_SIZE);
}
