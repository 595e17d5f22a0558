/* The checker never gives `ok` for code that it did not run. It chooses each process itself and
 * takes no interrupts, so it runs neither the scheduler nor any interrupt handler. */
#include <check/changes.h>
#include <check/options.h>
#include <core/changes.h>
#include <interrupts.h>
#include <process.h>
#include <switches.h>
#include <x86/cpu.h>

bool core_is_changed;

void consider_changes(void)
{
	core_is_changed = changed_file_in("system/") || changed_file_in("device/") ||
			  changed_file_in("lib/") || changed_file_in("include/core/") ||
			  changed_file_in("include/x86/") || changed_file_in("config/devices.c") ||
			  changed_file_in("boot/") || changed_file_in("debug/");
	if (changed_scheduler() != NULL)
		inconclusive_reason = "your scheduler may allow other schedules";
	if (changed_file_in("system/clock.c") || changed_file_in("system/watch/ticks.c"))
		depend_on_time("the search does not run your changed clock handler");
	if (has_own_interrupt_handler || changed_file_in("system/interrupts.c") ||
	    changed_file_in("system/x86/traps.S") || changed_file_in("device/tty/") ||
	    changed_file_in("device/uart.c") || changed_file_in("device/keyboard.c"))
		inconclusive_reason = "the search does not run your interrupt handler";
	if (prcount > 1)
		abandon_search("check cannot follow processes that the kernel starts before main");
	if (!MEMORY_PROTECTION && read_cr0() & CR0_PAGING)
		abandon_search("check cannot run on your page tables");
}

void mention_scheduler(void)
{
	if (changed_scheduler() != NULL)
		kprintf("This search did not use your scheduler, %s. It used the textbook's.\n",
			changed_scheduler());
}
