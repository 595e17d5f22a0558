/* Starting and stopping the other processors, and the kernel lock. Only in that build. */
#pragma once

#include <processors.h>
#include <x86/trap.h>

#define NO_CPU (-1)

extern int32 this_cpu;

/* Call before paging is on. Returns how many there are; 0 if the ACPI tables are missing. */
int32 find_processors(void);
int32 read_acpi_processors(byte apic_ids[MAX_CPUS]);
void read_topology(const byte apic_ids[], int32 count);

/* From the SRAT: a processor's proximity domain, if it has one, and a domain's memory. */
bool read_acpi_domain(uint32 apic_id, uint32 *domain);
uint32 read_acpi_domain_kib(uint32 domain);

/* Gives processor 0 its own copy of the PER_CPU variables, or starts another with one. memory is
 * private_memory_size() bytes. The other calls entry on that stack, with interrupts masked. */
uint32 private_memory_size(void);
void adopt_first_processor(char *memory);
void start_processor(int32 cpu, char *memory, char *stack_top, void (*entry)(void));

/* Another processor's copy of a PER_CPU variable. */
void *variable_on(int32 cpu, void *variable);

/* Call the first when a stack gets its guard pages. They matter only to the code on that stack, so
 * a processor need not flush its TLB until it switches stacks, and calls the second. */
void note_stale_tlbs(void);
void refresh_tlb(void);

void interrupt_processor(int32 cpu);
void send_nmi(int32 cpu);

/* Calls tick on this processor each millisecond. Processor 0 has the PIT, and passes NULL. */
void local_clock_start(trap_handler *tick);

/* Enables interrupts until one comes, or for a little while. */
void idle_this_processor(void);

/* Stops all the other processors for ever, and takes the kernel lock from whichever has it. */
void freeze_other_processors(void);

/* For the NMI handler. It returns, unless freeze_other_processors has asked this processor to stop.
 */
void stop_if_frozen(const struct trap_frame *trap);
const struct trap_frame *frame_when_frozen(int32 cpu);

void take_kernel_lock(void);
void drop_kernel_lock(void);
bool holds_kernel_lock(void);
void seize_kernel_lock(void);

/* Gives the kernel lock to that processor until it next releases it. The lock then comes straight
 * back to the caller. */
void lend_kernel_lock(int32 cpu);
bool kernel_lock_is_borrowed(void);

/* disable() calls this when it has got the lock through lend_kernel_lock. */
extern void (*on_borrowing)(void);
