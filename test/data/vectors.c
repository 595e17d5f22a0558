/* Handlers in assembly for a system call, an exception, a device and the clock. */
#include <xinu.h>

#define RTC_INDEX 0x70
#define RTC_DATA 0x71
#define RTC_IRQ 8

void call_entry(void), divide_entry(void), rtc_entry(void), clock_entry(void);
__asm__("call_entry:	pushl %eax; call system_call; addl $4, %esp; iret\n"
	"divide_entry:	incl skipped; addl $2, (%esp); iret\n"
	"rtc_entry:	pushal; call rtc_handler; movb $0x20, %al; outb %al, $0xa0\n"
	"		outb %al, $0x20; popal; iret\n"
	"clock_entry:	pushal; incl ticks; call clkhandler; popal; iret\n");

volatile int32 skipped, ticks;
sid32 rang;

int32 system_call(int32 argument)
{
	sleepms(2);
	return 2 * argument;
}

void rtc_handler(void)
{
	outb(RTC_INDEX, 0x0b); /* no more periodic interrupts */
	outb(RTC_DATA, 0x02);
	outb(RTC_INDEX, 0x0c);
	inb(RTC_DATA);
	signal(rang);
}

static void make_system_calls(void)
{
	int32 first = 21, second = 21;

	set_evec(128, (uint32)call_entry);
	set_evec(48, (uint32)call_entry);
	__asm__ volatile("int $128" : "+a"(first) : : "ecx", "edx");
	__asm__ volatile("int $48" : "+a"(second) : : "ecx", "edx");
	kprintf("system call: %d on vector 128, %d on vector 48\n", first, second);
}

/* The same instruction faults many times, but the program makes progress. */
static void divide_by_zero(void)
{
	set_evec(0, (uint32)divide_entry);
	for (int32 i = 0; i < 300; i++)
		__asm__ volatile("divl %%ecx" : : "c"(0) : "eax", "edx");
	kprintf("divide: skipped %d times\n", skipped);
}

static void wait_for_device(void)
{
	intmask mask = disable();

	rang = semcreate(0);
	set_evec(IRQBASE + RTC_IRQ, (uint32)rtc_entry);
	outb(RTC_INDEX, 0x0b); /* periodic interrupts */
	outb(RTC_DATA, 0x42);
	wait(rang);
	restore(mask);
	kprintf("device: woke the process\n");
}

static void replace_clock(void)
{
	uint32 before = ctr1000;

	set_evec(IRQBASE, (uint32)clock_entry);
	sleepms(30);
	kprintf("clock: %s\n", ticks >= 30 && ctr1000 - before >= 30 ? "both count" : "lost");
}

process main(void)
{
	make_system_calls();
	divide_by_zero();
	wait_for_device();
	replace_clock();
	return OK;
}
