/* Demand paging, for a kernel with MEMORY_PROTECTION off. Each -D option adds one mistake. */
#include <xinu.h>

#define ENTRIES 1024
#define PRESENT_AND_WRITABLE 3
#define VIRTUAL 0x40000000
#define ROUNDS 400

#define PAGE_ALIGNED __attribute__((aligned(PAGE_SIZE)))
uint32 directory[ENTRIES] PAGE_ALIGNED, virtual_table[ENTRIES] PAGE_ALIGNED;
uint32 frames[4][ENTRIES] PAGE_ALIGNED, *identity;
int32 faults[4], sums[4];
sid32 done;

void page_fault_entry(void);
__asm__("page_fault_entry: pushal; pushl 32(%esp); call handle_page_fault; addl $4, %esp; popal\n"
#ifndef KEEPS_ERROR_CODE
	"addl $4, %esp\n"
#endif
	"iret");

void handle_page_fault(uint32 error)
{
	uint32 address, page;

	__asm__ volatile("movl %%cr2, %0" : "=r"(address));
	page = (address - VIRTUAL) / PAGE_SIZE;
#ifdef HANDLER_FAULTS
	*(volatile int32 *)0x50000000 = 1;
#endif
#ifdef NEVER_MAPS
	return;
#endif
	if (page < 2)
		kprintf("%s fault at %#x, error %u\n", error & 2 ? "write" : "read", address,
			error);
	faults[page]++;
	virtual_table[page] = (uint32)frames[page] | PRESENT_AND_WRITABLE;
	yield(); /* as a handler does that waits for a disk */
}

static void turn_paging_on(void)
{
	uint32 pages = (uint32)maxheap / PAGE_SIZE + 1;

	identity = (uint32 *)((uint32)getmem(4 * pages + 2 * PAGE_SIZE) / PAGE_SIZE * PAGE_SIZE +
			      PAGE_SIZE);
	for (uint32 page = 0; page < pages; page++) {
		identity[page] = page * PAGE_SIZE | PRESENT_AND_WRITABLE;
		if (page % ENTRIES == 0)
			directory[page / ENTRIES] = (uint32)&identity[page] | PRESENT_AND_WRITABLE;
	}
	directory[VIRTUAL / PAGE_SIZE / ENTRIES] = (uint32)virtual_table | PRESENT_AND_WRITABLE;
#if defined NO_KERNEL
	directory[0] = 0;
#elif defined NO_STACK
	directory[(pages - 1) / ENTRIES] = 0;
#elif defined HALF_A_KERNEL
	identity[(uint32)&end / PAGE_SIZE + 2] = 0;
#endif
#if !defined NO_HANDLER && !defined HALF_A_KERNEL
	set_evec(14, (uint32)page_fault_entry);
#endif
	__asm__ volatile("movl %0, %%cr3; movl %%cr0, %%eax; btsl $31, %%eax; movl %%eax, %%cr0"
			 :
			 : "r"(directory)
			 : "eax", "memory");
}

/* The same instruction faults on the same page again and again, but it finishes each time. */
static void worker(int32 page)
{
	volatile int32 *word = (int32 *)(VIRTUAL + page * PAGE_SIZE);

	for (int32 i = 0; i < ROUNDS; i++) {
		virtual_table[page] = 0;
		__asm__ volatile("invlpg %0" : : "m"(*word) : "memory");
		*word += i;
	}
	sums[page] = *word;
	signal(done);
}

static void user(void)
{
	volatile int32 *words = (int32 *)VIRTUAL;

	words[ENTRIES] = words[1];
	done = semcreate(0);
	resume(create(worker, 4096, 30, "worker", 1, 2));
	resume(create(worker, 4096, 30, "worker", 1, 3));
	wait(done);
	wait(done);
	kprintf("2 workers, %d faults each, sums %d and %d\n", (faults[2] + faults[3]) / 2, sums[2],
		sums[3]);
}

process main(void)
{
	turn_paging_on();
	resume(create(user, 4096, 30, "user", 0));
	kprintf("main lives\n");
	return OK;
}
