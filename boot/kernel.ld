/* The image is laid out in memory exactly as in the file (see entry.S), so zeroed data is
 * stored like any other. program.o, the student's files, is there only for `turnstile run FILE`.
 * additions.o holds the files that a student has added to the kernel. They count as the program's. */
ENTRY(boot_entry)

PHDRS {
	code PT_LOAD FILEHDR PHDRS FLAGS(5);
	data PT_LOAD FLAGS(6);
}

SECTIONS {
	image_start = 0x100000;
	. = image_start + SIZEOF_HEADERS;

	.text : {
		KEEP(*(.multiboot))
		*kernel.o(.text .text.*)
		library_code_start = .;
		*library.o(.text .text.*)
		shell_code_start = .;
		*shell.o(.text .text.*)
		program_code_start = .;
		*(.added_text)
		added_code_end = .;
		*(.text .text.*)
		code_end = .;
	} :code

	.rodata : {
		*(.rodata .rodata.*)
		. = ALIGN(4);
		flow_marks_start = .;
		KEEP(*(.flow_marks))
		flow_marks_end = .;
		/* The tables that commands, demos and policies enter themselves in, in order of name. */
		. = ALIGN(4);
		commands_start = .;
		KEEP(*(SORT(.commands.*)))
		commands_end = .;
		demos_start = .;
		KEEP(*(SORT(.demos.*)))
		demos_end = .;
		policies_start = .;
		KEEP(*(SORT(.policies.*)))
		policies_end = .;
		state_names_start = .;
		KEEP(*additions.o(.state_names))
		KEEP(*(.state_names))
		state_names_end = .;
		memory_notes_start = .;
		KEEP(*(.memory_notes))
		memory_notes_end = .;
		/* The first values of __thread variables, which each thread copies. */
		. = ALIGN(64);
		thread_image_start = .;
		*(.thread_image)
		thread_image_end = .;
	} :code

	.data ALIGN(4096) : {
		data_start = .;
		per_cpu_start = .;
		*(.per_cpu)
		. = ALIGN(4096);
		per_cpu_end = .;
		EXCLUDE_FILE(*program.o *additions.o) *(.data .data.*)
		EXCLUDE_FILE(*program.o *additions.o) *(.bss .bss.*)
		/* An unmapped page on each side catches an index that runs off the program's data. */
		. = ALIGN(4096);
		kernel_data_end = .;
		. += 4096;
		program_data_start = .;
		*(.data .data.* .bss .bss.* COMMON)
		program_data_end = .;
		. = ALIGN(4096);
		data_end = .;
		. += 4096;
	} :data

	/* The textbook's names, for a program that declares them. */
	PROVIDE(etext = code_end);
	PROVIDE(edata = program_data_end);
	PROVIDE(ebss = program_data_end);
	PROVIDE(end = data_end);
	PROVIDE(_end = data_end);

	.debug_info 0 : {
		*program.o(.debug_info)
		*additions.o(.debug_info)
		program_debug_info_size = .;
		*(.debug_info)
	}

	/DISCARD/ : { *(.eh_frame .note .note.* .comment .init_array .init_array.* .ctors .ctors.*) }
}
