/* halt_with_message(line) writes one line to the serial port and the screen's last row, and halts.
 * It needs no driver, and uses only instructions that every i386 has. */
#include <x86/cpu.h>

#define SERIAL_DATA 0x3f8
#define SERIAL_STATUS 0x3fd
#define TRANSMITTER_EMPTY 0x20

#define COLUMNS 80
#define LAST_ROW (0xb8000 + 24 * COLUMNS * 2)
#define WHITE_SPACE 0x0f20		/* a cell of the screen: the colour, then the character */

	.text
	.globl	halt_with_message
	.type	halt_with_message, @function
halt_with_message:
	cli
	movl	4(%esp), %esi
	movl	%cr0, %eax		/* the screen's page may not be mapped */
	andl	$~CR0_PAGING, %eax
	movl	%eax, %cr0

	movl	$LAST_ROW, %edi
	movl	$COLUMNS, %ecx
	movw	$WHITE_SPACE, %ax
	rep stosw
	movl	$LAST_ROW, %edi

next_character:
	movw	$SERIAL_STATUS, %dx
	inb	%dx, %al
	testb	$TRANSMITTER_EMPTY, %al
	jz	next_character
	lodsb
	testb	%al, %al
	jz	halted
	movw	$SERIAL_DATA, %dx
	outb	%al, %dx
	cmpb	$' ', %al		/* the line's ending is not for the screen */
	jb	next_character
	stosw
	jmp	next_character

halted:	hlt
	jmp	halted
	.size	halt_with_message, . - halt_with_message
