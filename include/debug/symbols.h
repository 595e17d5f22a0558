/* Names and source lines for addresses, read from the kernel's own ELF file. */
#pragma once

#include <kernel.h>
#include <stdbool.h>

struct symbol {
	const char *name;
	uint32 address, size;
	bool is_function, is_global;
};

/* Returns false if index is past the last symbol. */
bool symbol_at_index(uint32 index, struct symbol *symbol);

/* The function or variable that holds address. */
bool symbol_at(uint32 address, struct symbol *symbol);

/* The name of the function that holds address, or "?" if there is none. */
const char *function_at(uint32 address);

struct source_line {
	const char *file; /* without its folder; "?" if unknown */
	int32 line;
};

struct source_line source_line_at(uint32 address);

/* The same, but quick for many addresses in rising order. *unit is NULL at first. */
struct source_line next_source_line(const byte **unit, uint32 address);

struct variable {
	char name[64]; /* as the program would write it: table.forks[2] */
	enum {
		VALUE_SIGNED,
		VALUE_UNSIGNED,
		VALUE_POINTER,
		VALUE_REAL
	} kind;
	bool is_semaphore; /* declared as sid32 */
};

/* The part of one of the program's global or static variables that is size bytes at address. */
bool variable_at(uint32 address, uint32 size, struct variable *variable);

/* The same among the locals of a call that is at pc. frame is where its arguments begin. */
bool local_variable_at(uint32 pc, uint32 frame, uint32 address, uint32 size,
		       struct variable *variable);
