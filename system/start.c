/* Start-up. This is the only file that calls every part of the kernel. When it has finished, it
 * becomes the null process. */
#include <boot.h>
#include <check/search/finishing.h>
#include <check/verdict.h>
#include <core/scheduler.h>
#include <core/stack.h>
#include <core/watch.h>
#include <debug/graded.h>
#include <debug/reports.h>
#include <device.h>
#include <driver/hardware.h>
#include <inspect.h>
#include <interrupts.h>
#include <lockorder.h>
#include <replay.h>
#include <run.h>
#include <shell.h>
#include <string.h>
#include <switches.h>
#include <trace.h>
#include <x86/machine.h>
#include <x86/own_paging.h>
#include <x86/smp.h>
#include <xinu.h>

/* NULL unless a program with a main is linked in. */
extern process main(int32 argc, char *argv[]) __attribute__((weak));

/* Any address that is not mapped here faults: page 0, the top page, and everything that is not RAM.
 */
static void protect_memory(void)
{
	uint32 end = ram_ranges[ram_range_count - 1].end;

	paging_init((void *)ram_ranges[0].start, end);
	paging_set((uint32)image_start, image_end(), PAGE_READ_ONLY);
	paging_set((uint32)data_start, (uint32)data_end, PAGE_WRITABLE);
	paging_set((uint32)kernel_data_end, (uint32)program_data_start, PAGE_ABSENT);
	paging_set((uint32)data_end, (uint32)data_end + PAGE_SIZE, PAGE_ABSENT);
	for (int32 i = 0; i < ram_range_count; i++)
		paging_set(ram_ranges[i].start, ram_ranges[i].end, PAGE_WRITABLE);
	ram_ranges[0].start += paging_table_size(end);
	paging_enable(page_directory);
}

static void prepare_for_own_paging(void)
{
	build_double_fault_tables((void *)ram_ranges[0].start);
	ram_ranges[0].start += DOUBLE_FAULT_TABLES_SIZE;
}

static void start_core(void)
{
	if (MEMORY_PROTECTION)
		protect_memory();
	else
		prepare_for_own_paging();
	for (int32 i = 0; i < ram_range_count; i++)
		heap_add(ram_ranges[i].start, ram_ranges[i].end);
	queues_init();
	semaphores_init();
	ports_init();
}

static void start_devices(void)
{
	pic_init();
	apic_init();
	apic_take_devices();
	fpu_init();
	for (did32 device = 0; device < NDEVS; device++)
		init(device);
}

static void start_observers(void)
{
	timeout_init();
	start_graded_time_limit();
	masking_watch_init();
	/* A seeded run always records, so that asking for the trace cannot change it. */
	if (boot_flag("record") && !trace_start())
		panic("there is no memory for the trace");
	if (boot_flag("lockorder"))
		lockorder_switch(true);
	if (boot_seed() != 0 && !MULTIPROCESSOR)
		jitter_init(boot_seed());
}

static void refuse_option(const char *name, const char *problem)
{
	kprintf("%s=%s: %s\n", name, boot_option(name), problem);
	for (int32 i = 0; problem[strlen(problem) - 1] == ':' && policy_at(i) != NULL; i++)
		kprintf("    %s\n", policy_at(i)->name);
	run_note(RUN_BAD_USAGE);
	run_finish();
}

static void start_policy(void)
{
	static const char *const names[] = { "quantum", "levels", "aging",
					     "promote", "alpha",  "guess" };
	const struct policy *policy = policy_named(boot_option("policy") ?: "xinu");
	struct policy_settings settings = default_settings;

	if (policy == NULL)
		refuse_option("policy", "there is no such policy; these are the choices:");
	for (uint32 i = 0; i < sizeof names / sizeof names[0]; i++) {
		const char *value = boot_option(names[i]);
		const char *problem =
			value != NULL ? policy_setting(&settings, names[i], value) : NULL;

		if (problem != NULL)
			refuse_option(names[i], problem);
	}
	if (policy_select(policy, &settings) != OK)
		refuse_option(boot_option("quantum") ? "quantum" : "policy", ONE_PROCESSOR_ONLY);
}

static pid32 create_first_process(void)
{
	static char *arguments[] = { "main", NULL };
	void *function = !is_graded() ? main : CHECKING ? watched_main : graded_main;

	if (CHECKING || (main != NULL && !boot_flag("skip-main")))
		return create(function, INITSTK, INITPRIO, "main", 2, 1, arguments);
	return create(shell, INITSTK, SHELL_PRIORITY, "shell", 0);
}

/* It is inline so that a build without the checker leaves it out, even at -O0. */
static inline void start_checker(void)
{
	pic_init(); /* masks every IRQ, because the search must not be interrupted */
	if (boot_option("cmd") == NULL)
		check_program(create_first_process);
	prepare_checked_commands();
	check_program(create_checked_commands);
}

static void null_process(void)
{
	while (any_process_is_left()) {
		if (nothing_can_run())
			handle_deadlock();
		else if (MULTIPROCESSOR)
			rest_this_processor();
		else
			idle_until_interrupt();
	}
	run_finish();
}

/* Called from entry.S with interrupts masked. */
void start_kernel(uint32 magic, const void *boot_information)
{
	int32 processors = 1;
	pid32 first;

	processes_init(boot_stack + BOOT_STACK_SIZE - sizeof(uint32), BOOT_STACK_SIZE);
	descriptors_init();
	faults_init();
	own_handlers_watch_init();
	if (!multiboot_read(magic, boot_information))
		panic("the loader is not Multiboot, or reported no memory beyond the image");
	if (MULTIPROCESSOR)
		processors = find_processors();
	start_core();
	start_devices();
	if (MULTIPROCESSOR)
		processors_init(processors, null_process);
	start_observers();
	notice_own_handlers();
	if (CHECKING)
		start_checker();
	start_policy();
	first = create_first_process();
	/* The clock starts last, so that the first process always starts at the same point of a
	 * tick. */
	clock_start();
	if (MULTIPROCESSOR)
		local_clock_start(NULL);
	if (resume(first) == SYSERR)
		panic("there is no memory for the first process");
	null_process();
}
