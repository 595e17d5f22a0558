/* Puts another handler in the place of yours. Its result is 1000 * eax + ebx. */
#include "calls.h"

void echo_entry(void);

__asm__("	.pushsection .text\n"
	"echo_entry:\n"
	"	imull	$1000, %eax\n"
	"	addl	%ebx, %eax\n"
	"	iret\n"
	"	.popsection\n");

/* A wrapper is a C function, so it must give its caller's ebx back. */
static bool keeps_ebx(syscall (*wrapper)(pid32))
{
	uint32 ebx = 0xbbbb;

	__asm__ volatile("pushl $0; call *%%eax; addl $4, %%esp"
			 : "+a"(wrapper), "+b"(ebx)
			 :
			 : "ecx", "edx", "memory");
	return ebx == 0xbbbb;
}

process main(void)
{
	set_evec(CALL_VECTOR, (uint32)echo_entry);
	for (pid32 pid = NULLPROC; pid <= getpid(); pid++) {
		assert(cputime(pid) == 1000 * CALL_CPU_TIME + pid);
		assert(readytime(pid) == 1000 * CALL_READY_TIME + pid);
	}
	assert(keeps_ebx(cputime));
	assert(keeps_ebx(readytime));
	return OK;
}
