#include "semaphores.pml"
#define N 3
byte level[N], victim[N], inside, counter, done;

/* The lock is what is being checked, so each of its shared accesses is a step. */
active [N] proctype worker()
{
	byte round, l = 1, k;

end:	do
	:: round < 2 && l < N ->
#ifdef WRONG
	   victim[l] = _pid;
	   level[_pid] = l;
#else
	   level[_pid] = l;
	   victim[l] = _pid;
#endif
	   do
	   :: atomic { k < N && (k == _pid || level[k] < l) -> k++ }
	   :: k < N && k != _pid && level[k] >= l ->
	      atomic {
		if
		:: victim[l] != _pid -> k++
		:: else
		fi
	      }
	   :: atomic { k == N -> k = 0; l++; break }
	   od
	:: atomic { l == N -> inside++; assert(inside == 1); counter++ }
	   atomic { inside--; level[_pid] = 0; l = 1; round++; finish_if(round == 2) }
	od
}

active proctype main()
{
	atomic { done == N -> assert(counter == 2 * N) }
}
