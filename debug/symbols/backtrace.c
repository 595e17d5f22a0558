/* Backtraces, and the place in a program where a process is. */
#include <boot.h>
#include <core/elsewhere.h>
#include <core/stack.h>
#include <debug/backtrace.h>
#include <debug/symbols.h>
#include <inspect.h>
#include <string.h>
#include <xinu.h>

#define MAX_PLACES 32

bool speaks_of_threads;

struct call_frame frame_of_trap(const struct trap_frame *trap)
{
	return (struct call_frame){
		{ trap->eax, trap->ecx, trap->edx, trap->ebx, trap->esp, trap->ebp, trap->esi,
		  trap->edi, trap->eip },
		.interrupted = trap->vector != TRAP_COMPLAINT,
	};
}

struct call_frame frame_of_process(pid32 pid)
{
	const struct saved_context *saved = (const struct saved_context *)proctab[pid].prstkptr;

	/* The textbook's create sets the state before it has built the stack. */
	if (saved == NULL)
		return (struct call_frame){ .registers[REGISTER_ESP] = ~0u };
	return (struct call_frame){ .registers = {
					    [REGISTER_EBX] = saved->ebx,
					    [REGISTER_ESP] = (uint32)(saved + 1),
					    [REGISTER_EBP] = saved->ebp,
					    [REGISTER_ESI] = saved->esi,
					    [REGISTER_EDI] = saved->edi,
					    [REGISTER_EIP] = (uint32)saved->return_address,
				    } };
}

uint32 program_site(struct call_frame frame)
{
	uint32 in_added_file = 0; /* serves if the process runs no code of the program's */

	do {
		uint32 address = frame_address(&frame);

		if (address >= (uint32)program_code_start && address < (uint32)added_code_end)
			in_added_file = address;
		else if (address >= (uint32)shell_code_start && address < (uint32)code_end)
			return address;
	} while (unwind(&frame));
	return in_added_file;
}

uint32 calling_site(void)
{
	return program_site(current_frame());
}

void print_site(uint32 address)
{
	struct source_line source = source_line_at(address);

	kprintf("%s:%d", source.file, source.line);
}

/* The functions that report a fault or start a process say nothing about the mistake. */
static bool is_worth_showing(const char *function)
{
	static const char *const hidden[] = { "fault",	"report_damage",      "cut_off_after",
					      "misuse", "__assertion_failed", "process_start" };

	for (uint32 i = 0; i < sizeof hidden / sizeof hidden[0]; i++) {
		if (strcmp(function, hidden[i]) == 0)
			return false;
	}
	return true;
}

/* A POSIX program knows its own functions and those that it calls. */
static bool is_inside_of_layer(uint32 address, const char *function)
{
	return speaks_of_threads && address >= (uint32)image_start &&
	       address < (uint32)library_code_start && strncmp(function, "pthread_", 8) != 0 &&
	       strncmp(function, "sem_", 4) != 0;
}

static void print_place(uint32 address, uint32 times)
{
	const char *function = function_at(address);

	if (!is_worth_showing(function) || is_inside_of_layer(address, function))
		return;
	/* The compiler names the parts of a function that it has split, as in wait.cold. */
	kprintf("    %-18.*s ", (int)strcspn(function, "."), function);
	if (function[0] == '?')
		kprintf("%#010x", address);
	else
		print_site(address);
	if (times > 1)
		kprintf("   (x %u)", times);
	kprintf("\n");
}

/* The textbook's create makes userret the return address, although userret has made no call. */
static bool is_first_frame(const struct call_frame *frame)
{
	return frame->registers[REGISTER_EIP] == (uint32)INITRET;
}

void print_backtrace(struct call_frame frame)
{
	static struct {
		uint32 address, times;
	} places[MAX_PLACES + 1];
	int32 count = 0;
	bool omitted = false;

	/* Each place is listed once with a count, which shortens both direct and mutual recursion.
	 */
	do {
		int32 i = 0;

		places[count].address = frame_address(&frame);
		places[count].times = 0;
		while (places[i].address != places[count].address)
			i++;
		places[i].times++;
		omitted |= i == MAX_PLACES;
		count += i == count && count < MAX_PLACES;
	} while (unwind(&frame) && !is_first_frame(&frame));
	for (int32 i = 0; i < count; i++)
		print_place(places[i].address, places[i].times);
	if (omitted)
		kprintf("    ...\n");
}

syscall stacktrace(pid32 pid)
{
	intmask mask = disable();
	struct call_frame own = current_frame();

	if (isbadpid(pid)) {
		restore(mask);
		return SYSERR;
	}
	kprintf("process %d \"%s\"\n", pid, proctab[pid].prname);
	if (pid == currpid && unwind(&own))
		print_backtrace(own);
	else if (running_on(cpu_of(pid)) == pid)
		kprintf("    is running on processor %d\n", cpu_of(pid));
	else if (proctab[pid].usage.voluntary + proctab[pid].usage.involuntary == 0 && !CHECKING)
		kprintf("    has not run yet\n");
	else
		print_backtrace(frame_of_process(pid));
	restore(mask);
	return OK;
}
