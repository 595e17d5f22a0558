/* The ELF symbol table. */
#include <boot.h>
#include <debug/symbols.h>
#include <string.h>
#include <switches.h>

#define TYPE_VARIABLE 1
#define TYPE_FUNCTION 2
#define BINDING_GLOBAL 1

/* The build puts this before a name that both a student and Turnstile define. */
#define STUDENTS_PREFIX "__your_"

struct elf_symbol {
	uint32 name, address, size;
	byte type : 4, binding : 4;
	byte visibility;
	uint16 section;
};

static const struct elf_symbol *table;
static const char *names;

static uint32 symbol_count(void)
{
	static uint32 count;

	if (table == NULL) {
		struct section symbols = image_section(".symtab");

		table = (const struct elf_symbol *)symbols.start;
		count = (symbols.end - symbols.start) / sizeof *table;
		names = (const char *)image_section(".strtab").start;
	}
	return count;
}

bool symbol_at_index(uint32 index, struct symbol *symbol)
{
	if (index >= symbol_count())
		return false;
	*symbol = (struct symbol){ names + table[index].name, table[index].address,
				   table[index].size, table[index].type == TYPE_FUNCTION,
				   table[index].binding == BINDING_GLOBAL };
	if (symbol->name[0] == '_' &&
	    strncmp(symbol->name, STUDENTS_PREFIX, strlen(STUDENTS_PREFIX)) == 0)
		symbol->name += strlen(STUDENTS_PREFIX);
	return true;
}

bool symbol_at(uint32 address, struct symbol *symbol)
{
	for (uint32 i = symbol_count(); i-- > 0;) {
		if (address - table[i].address < table[i].size &&
		    (table[i].type == TYPE_FUNCTION || table[i].type == TYPE_VARIABLE))
			return symbol_at_index(i, symbol);
	}
	return false;
}

const char *function_at(uint32 address)
{
	struct symbol symbol;

	if (!symbol_at(address, &symbol))
		return "?";
	/* The checker's stand-ins for malloc and its kin go by the names that the program used. */
	if (CHECKING && address < (uint32)program_code_start &&
	    strncmp(symbol.name, "checked_", 8) == 0)
		return symbol.name + 8;
	/* So do the POSIX layer's functions. */
	if (address < (uint32)program_code_start && strncmp(symbol.name, "posix_", 6) == 0)
		return symbol.name + 6;
	return symbol.name;
}
