#include "semaphores.pml"
#define N 4
#define ROUNDS 3
byte mutex = 1, t1, t2 = 1, done, count, arrived[ROUNDS];

/* These critical sections may block, so they keep their mutex. */
active [N] proctype worker()
{
	byte round;

end:	do
	:: atomic {
		round < ROUNDS && mutex > 0 -> mutex--;
		arrived[round]++;
		count++;
		if
		:: count == N ->
#ifndef WRONG
		   wait(t2);
#endif
		   signal(t1)
		:: else
		fi;
		signal(mutex)
	   }
	   atomic { wait(t1); signal(t1); assert(arrived[round] == N) }
	   atomic {
		wait(mutex);
		count--;
		if
		:: count == 0 ->
		   wait(t1);
#ifndef WRONG
		   signal(t2)
#endif
		:: else
		fi;
		signal(mutex)
	   }
	   atomic { wait(t2); signal(t2); round++; finish_if(round == ROUNDS) }
	od
}

active proctype main()
{
	done == N
}
