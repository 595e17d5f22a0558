#include "semaphores.pml"
#define SIZE 5
#define ITEMS 6
byte spaces = SIZE, items, done, buf[SIZE], next_in, next_out, sum;

active [3] proctype producer()
{
	byte n = _pid, slot;

end:	do
	:: atomic {
		n < ITEMS && spaces > 0 -> spaces--;
		slot = next_in;
		next_in = (next_in + 1) % SIZE;
		signal(items);
#ifdef WRONG
	   }
	   atomic {
#endif
		buf[slot] = n + 1;
		slot = 0;
		n = n + 3;
		finish_if(n >= ITEMS)
	   }
	od
}

active [3] proctype consumer()
{
	byte n = _pid - 3;

end:	do
	:: atomic {
		n < ITEMS && items > 0 -> items--;
		sum = sum + buf[next_out];
		next_out = (next_out + 1) % SIZE;
		signal(spaces);
		n = n + 3;
		finish_if(n >= ITEMS)
	   }
	od
}

active proctype main()
{
	atomic { done == 6 -> assert(sum == ITEMS * (ITEMS + 1) / 2) }
}
