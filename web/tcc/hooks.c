/* What the page adds to tcc's code generator. tcc's source is not changed: its parser is compiled
 * with the names of three functions replaced by these. */
#define USING_GLOBALS
#include "tcc.h"

#define CREATE_FIXED_ARGUMENTS 5

static void emit(const unsigned char *code, size_t size)
{
	for (size_t i = 0; i < size; i++)
		g(code[i]);
}

/* v86 takes an interrupt only after certain instructions, and pop %ds is one of them. Without it,
 * the clock could never come between the load and the store of count++. */
void hooked_store(int reg, SValue *place)
{
	static const unsigned char push_and_pop_ds[] = { 0x1e, 0x1f };

	emit(push_and_pop_ds, sizeof push_and_pop_ds);
	store(reg, place);
}

/* Touches each page of a new frame, so that a large one cannot step over the stack's guard. */
void hooked_gfunc_prolog(Sym *function)
{
	static const unsigned char probe[] = {
		0x89, 0xe0,				  /*    mov %esp, %eax */
		0x89, 0xec,				  /*    mov %ebp, %esp */
		0x8d, 0x8c, 0x24, 0x00, 0xf0, 0xff, 0xff, /* 1: lea -4096(%esp), %ecx */
		0x39, 0xc1,				  /*    cmp %eax, %ecx */
		0x7e, 0x08,				  /*    jle 2f */
		0x89, 0xcc,				  /*    mov %ecx, %esp */
		0x83, 0x0c, 0x24, 0x00,			  /*    orl $0, (%esp) */
		0xeb, 0xed,				  /*    jmp 1b */
		0x89, 0xc4,				  /* 2: mov %eax, %esp */
	};

	gfunc_prolog(function);
	emit(probe, sizeof probe);
}

static int words_of(CType *type)
{
	int alignment;

	return type->t & VT_ARRAY ? 1 : (type_size(type, &alignment) + 3) / 4;
}

static Sym *function_named_by(const SValue *value)
{
	return value->r & VT_SYM && (value->sym->type.t & VT_BTYPE) == VT_FUNC ? value->sym : NULL;
}

static int is_constant(const SValue *value)
{
	return (value->r & (VT_VALMASK | VT_LVAL | VT_SYM)) == VT_CONST;
}

/* The warning of tools/host/create_calls.py. */
static void judge_create(SValue *arguments, int argument_count)
{
	Sym *function = function_named_by(&arguments[0]);
	SValue *rest = arguments + CREATE_FIXED_ARGUMENTS;
	int told = rest[-1].c.i, given = 0, taken = 0;
	const char *plural = told == 1 ? "" : "s";

	for (SValue *value = rest; value < arguments + argument_count; value++)
		given += words_of(&value->type);
	/* The textbook itself ends a call that passes nothing with NULL. */
	if (told != given && !(told == 0 && given == 1 && is_constant(rest) && rest->c.i == 0))
		tcc_warning("create is told to pass %d argument%s, but %d %s given after the count",
			    told, plural, given, given == 1 ? "is" : "are");
	if (function == NULL || function->type.ref->f.func_type != FUNC_NEW)
		return;
	for (Sym *parameter = function->type.ref->next; parameter; parameter = parameter->next)
		taken += words_of(&parameter->type);
	if (told != taken)
		tcc_warning("create is told to pass %d argument%s, but %s takes %d", told, plural,
			    get_tok_str(function->v, NULL), taken);
}

void hooked_gfunc_call(int argument_count)
{
	SValue *arguments = vtop - argument_count + 1;
	Sym *callee = function_named_by(arguments - 1);

	if (callee != NULL && strcmp(get_tok_str(callee->v, NULL), "create") == 0 &&
	    callee->type.ref->f.func_type == FUNC_ELLIPSIS &&
	    argument_count >= CREATE_FIXED_ARGUMENTS &&
	    is_constant(&arguments[CREATE_FIXED_ARGUMENTS - 1]))
		judge_create(arguments, argument_count);
	gfunc_call(argument_count);
}
