/* What the page adds to tcc's code generator. tcc's source is not changed: its parser is compiled
 * with the names of some functions replaced by these. */
#define USING_GLOBALS
#include "tcc.h"

#define CREATE_FIXED_ARGUMENTS 5
#define PAGE 4096

/* clang calls this to convert a long double to uint64_t. tcc folds every cast of a floating
 * constant in that way, and counts on x86's result for a negative one. The library's gives 0. */
uint64_t __fixunstfdi(long double value)
{
	return value < 0x1p63L ? (int64_t)value : (int64_t)(value - 0x1p63L) + (1ULL << 63);
}

/* tcc keeps 12 bytes of a constant that it will read again, but here a long double has 16. */
void hooked_tok_str_add_tok(TokenString *saved)
{
	if (tok == TOK_CLDOUBLE)
		tcc_error("can't cross compile long double constants");
	tok_str_add_tok(saved);
}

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

/* The same for an array of variable length. tcc allocates what is left after the whole pages. */
void hooked_gen_vla_alloc(CType *type, int alignment)
{
	static const unsigned char take_pages[] = {
		0x3d, 0x00, 0x10, 0x00, 0x00,	    /* 1: cmp $4096, %eax */
		0x72, 0x11,			    /*    jb 2f */
		0x81, 0xec, 0x00, 0x10, 0x00, 0x00, /*    sub $4096, %esp */
		0x83, 0x0c, 0x24, 0x00,		    /*    orl $0, (%esp) */
		0x2d, 0x00, 0x10, 0x00, 0x00,	    /*    sub $4096, %eax */
		0xeb, 0xe8,			    /*    jmp 1b; 2: */
	};
	static const unsigned char touch[] = { 0x83, 0x0c, 0x24, 0x00 }; /* orl $0, (%esp) */

	gv(RC_EAX); /* the size */
	emit(take_pages, sizeof take_pages);
	gen_vla_alloc(type, alignment);
	emit(touch, sizeof touch);
}

/* The flags may hold an argument's value, and lea leaves them alone. */
static void move_stack_pointer(int bytes)
{
	o(0x24a48d); /* lea bytes(%esp), %esp */
	gen_le32(bytes);
}

/* The same for a large struct that is passed by value. */
static void probe_for_arguments(int bytes)
{
	if (bytes < PAGE)
		return;
	for (int page = 0; page < bytes / PAGE; page++) {
		move_stack_pointer(-PAGE);
		o(0x240489); /* mov %eax, (%esp) */
	}
	move_stack_pointer(bytes / PAGE * PAGE);
}

/* tcc takes an array of variable length for 4 bytes when it moves a pointer to one. */
void hooked_gen_opi(int operation)
{
	CType *left = &vtop[-1].type;

	if ((operation == '+' || operation == '-') && (left->t & (VT_BTYPE | VT_VLA)) == VT_PTR &&
	    left->ref->type.t & VT_VLA)
		tcc_error("arithmetic on a pointer to a variable-length array");
	gen_opi(operation);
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
	int words = 0;

	for (SValue *value = arguments; value <= vtop; value++)
		words += words_of(&value->type);
	probe_for_arguments(4 * words);
	if (callee != NULL && strcmp(get_tok_str(callee->v, NULL), "create") == 0 &&
	    callee->type.ref->f.func_type == FUNC_ELLIPSIS &&
	    argument_count >= CREATE_FIXED_ARGUMENTS &&
	    is_constant(&arguments[CREATE_FIXED_ARGUMENTS - 1]))
		judge_create(arguments, argument_count);
	gfunc_call(argument_count);
}
