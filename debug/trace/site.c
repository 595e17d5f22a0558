/* Finds the running process's place in its program by following the saved frame pointers.
 *
 * unwind() is exact, but it would take far longer than the kernel call that is being recorded. This
 * can miss one call, if an interrupt comes while a function of the kernel has no frame.
 */
#include <boot.h>
#include <debug/trace/details.h>
#include <switches.h>
#include <x86/trap.h>

#define STUB_REACH \
	16 /* bytes from the start of each stub below, within which it makes its call \
	    */

/* These two call C without making a frame of their own. The checker's kernel lacks the second. */
extern const char trap_entry[], __wrap_yield[];

struct frame {
	const struct frame *outer;
	uint32 return_address;
	uint32 first_argument;
};

static bool is_in_stub(uint32 address, const char *stub)
{
	return address - (uint32)stub < STUB_REACH;
}

uint32 site_by_frame_pointers(const void *innermost)
{
	const struct frame *frame = innermost;
	uint32 top = (uint32)proctab[currpid].prstkbase - sizeof(uint32);
	uint32 bottom = top - proctab[currpid].prstklen - proctab[currpid].stack_margin;
	uint32 in_added_file = 0; /* serves if the process runs no code of the program's */

	for (; (uint32)frame > bottom && (uint32)frame < top; frame = frame->outer) {
		uint32 site = frame->return_address - 1;

		bottom = (uint32)frame;
		if (!CHECKING && is_in_stub(site, __wrap_yield))
			site = frame->first_argument - 1;
		else if (is_in_stub(site, trap_entry))
			site = ((const struct trap_frame *)(frame + 1))->eip;
		if (site < (uint32)shell_code_start || site >= (uint32)code_end)
			continue;
		if (site < (uint32)program_code_start || site >= (uint32)added_code_end)
			return site;
		in_added_file = site;
	}
	return in_added_file;
}
