/* A write to the program's memory waits in its process's store buffer. A locked instruction, a
 * fence or disable(), which stands for the kernel lock, drains the buffer first. Printing does not,
 * so that a line which is added for debugging cannot hide a missing fence.
 *
 * The search buffers only the writes that another process can see. A replay does not know which
 * those are, and buffers them all. So a flush in a schedule counts the private writes too.
 */
#include <check/stepping/current.h>
#include <check/tso/tso.h>
#include <stdlib.h>

#define STRING(number) #number
#define IN_WORDS(number) STRING(number)

static struct {
	struct writer {
		uint32 private_writes : 31; /* since its last entry, while a schedule is noted */
		uint32 has_overflowed : 1;  /* its last flush was forced by BUFFER_LIMIT */
	} of[NPROC];
} __attribute__((aligned(PIECE_SIZE))) writers;

static bool has_contested_write;
static const char *gap;

bool assembly_is_buffered; /* options.has_buffers, for hooks.S */
bool ran_unknown_assembly; /* set by the program itself; see tools/host/assembly.py */

static struct writer *writer_to_change(pid32 pid)
{
	will_write(&writers.of[pid], sizeof writers.of[pid]);
	return &writers.of[pid];
}

static bool is_store(const struct hook *hook)
{
	return (hook->kind == HOOK_WRITE || hook->kind == HOOK_VOLATILE_WRITE) && is_variable(hook);
}

static bool is_program_store(const struct hook *hook)
{
	return is_store(hook) && hook->address >= (uint32)program_data_start;
}

static bool drains(const struct hook *hook)
{
	if (hook->kind == HOOK_CALL)
		return interrupts_are_enabled() && !(traits_of_call(hook->code) & ONLY_PRINTS);
	/* Freeing is announced as a write of the whole block, in place of taking the kernel lock.
	 */
	if (is_program_store(hook) && (hook->size > WIDEST_WRITE || hook->code == (uint32)free + 1))
		return interrupts_are_enabled() && !is_own_stack(hook->address);
	return hook->kind == HOOK_ATOMIC;
}

bool would_drain_buffer(const struct hook *hook)
{
	return options.has_buffers && drains(hook) && buffer_length(currpid) > 0;
}

void drain_buffer(pid32 pid)
{
	if (!options.has_buffers)
		return;
	flush_buffer(pid, buffer_length(pid));
	*writer_to_change(pid) = (struct writer){ 0 };
}

static void buffer_write(const struct hook *hook)
{
	struct buffered_write *write;

	if (now.style != COUNTED_STEP && sharing_of(hook->address, hook->size) == PRIVATE) {
		if (step.schedule != NULL)
			writer_to_change(currpid)->private_writes++;
		return;
	}
	write = add_to_buffer(currpid, hook->address, hook->size);
	if (write == NULL) {
		gap = "the store buffers ran out of room";
		drain_buffer(currpid);
		return;
	}
	write->count = 1 + writers.of[currpid].private_writes;
	writer_to_change(currpid)->private_writes = 0;
}

/* A process whose buffer is full could as well have waited before its write. That loses a schedule
 * only if it then looks at what others do, or enters a critical section. */
static bool could_overtake_writes(const struct hook *hook)
{
	if (hook->kind == HOOK_READ || hook->kind == HOOK_VOLATILE_READ)
		return is_variable(hook) && hook->address >= (uint32)program_data_start &&
		       sharing_of(hook->address, hook->size) != PRIVATE;
	return hook->kind == HOOK_ASSEMBLY || hook->kind >= HOOK_REQUEST;
}

/* The checker reads the kernel's variables between steps, so they cannot wait in a buffer. */
static bool is_unmasked_kernel_store(const struct hook *hook)
{
	return is_store(hook) && hook->address < (uint32)program_data_start &&
	       (hook->code >= (uint32)program_code_start ||
		(core_is_changed && hook->code < (uint32)library_code_start));
}

void pass_through_buffer(const struct hook *hook)
{
	bool is_delayable;

	if (!options.is_tso || !positions.is_concurrent || !interrupts_are_enabled())
		return;
	if (is_unmasked_kernel_store(hook))
		gap = "a kernel variable is written with interrupts enabled, and --memory tso "
		      "buffers only the program's memory";
	is_delayable = is_program_store(hook) && hook->size <= WIDEST_WRITE;
	if (!options.has_buffers) {
		has_contested_write |=
			is_delayable && sharing_of(hook->address, hook->size) == CONTESTED;
		return;
	}
	if (drains(hook))
		drain_buffer(currpid);
	else if (is_delayable)
		buffer_write(hook);
	else if (writers.of[currpid].has_overflowed && could_overtake_writes(hook))
		gap = "a store buffer was full, and the search lets only " IN_WORDS(
			BUFFER_LIMIT) " writes of a process wait";
}

void begin_buffered_step(pid32 pid)
{
	assembly_is_buffered = options.has_buffers;
	if (options.has_buffers)
		lay_buffer_over_memory(pid);
}

/* Whether the local variable that was written has gone, and a call has taken its place. */
static bool is_in_dead_frame(const struct buffered_write *write)
{
	const uint32 *word = &hooked->return_address;

	while ((uint32)word < now.stack_top && *word != hooked->code)
		word++;
	if ((uint32)word < now.stack_top && write->address < (uint32)(word + 1))
		return true;
	for (uint32 frame = hook_frame_pointer, below = 0; is_own_stack(frame) && frame > below;
	     below = frame, frame = *(const uint32 *)frame) {
		if (write->address < frame + 2 * sizeof(uint32) &&
		    frame < write->address + write->size)
			return true;
	}
	return false;
}

void end_buffered_step(pid32 pid)
{
	struct buffered_write *writes;
	int32 length;

	/* A report shows memory as the process that failed saw it. */
	if (!options.has_buffers || step.failure != NO_FAILURE)
		return;
	/* The checker reads the hooks and return addresses of a stopped process, so those stay. */
	writes = buffer_of(pid, &length);
	for (struct buffered_write *write = writes; write < writes + length; write++) {
		if (is_own_stack(write->address) && now.is_stopping && is_in_dead_frame(write))
			*write =
				(struct buffered_write){ .pid = write->pid, .count = write->count };
	}
	lift_buffer_off_memory(pid);
}

int32 add_flush_moves(move moves[], int32 count)
{
	for (pid32 pid = 1; options.has_buffers && pid <= positions.highest_pid; pid++) {
		if (buffer_length(pid) > 0)
			moves[count++] = (move)(FIRST_FLUSH + pid);
	}
	return count;
}

void make_flush(pid32 pid)
{
	int32 length;

	if (step.schedule != NULL)
		add_segment(step.schedule, (move)(FIRST_FLUSH + pid),
			    buffer_of(pid, &length)->count);
	flush_buffer(pid, 1);
	writer_to_change(pid)->has_overflowed = false;
}

void make_room_in_buffer(pid32 pid)
{
	while (options.has_buffers && buffer_length(pid) >= BUFFER_LIMIT &&
	       positions.of[pid].is_at_hook && is_program_store(pending_hook(pid))) {
		make_flush(pid);
		writer_to_change(pid)->has_overflowed = true;
	}
}

bool buffers_could_matter(void)
{
	return options.is_tso && (has_contested_write || has_behaviour(USES_ASSEMBLY));
}

const char *gap_in_memory_model(void)
{
	if (options.is_tso && ran_unknown_assembly)
		return "--memory tso cannot tell how an instruction of the inline assembly uses "
		       "memory";
	return gap;
}
