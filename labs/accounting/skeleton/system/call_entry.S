/* The processor comes here on int $128, with interrupts masked. */
#include <accounting.h>

	.text
	.globl	call_entry
	.type	call_entry, @function
call_entry:
	/* Write the handler in place of the next five lines. README.md says what it must do. */
	pushl	$1f
	call	panic
	.pushsection .rodata
1:	.asciz	"call_entry in system/call_entry.S is not written yet"
	.popsection
	.size	call_entry, . - call_entry
