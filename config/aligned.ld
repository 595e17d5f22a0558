/* For the check build. The checker saves and restores memory in 64-byte pieces, and no piece may
 * hold both the kernel's variables and its own. */
SECTIONS {
	.data 0 : SUBALIGN(64) { *(.data) }
	.bss 0 : SUBALIGN(64) { *(.bss) }
}
