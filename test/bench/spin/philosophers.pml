#include "semaphores.pml"
#define N 5
#ifdef WRONG
byte footman = N;
#else
byte footman = N - 1;
#endif
byte forks[N] = 1, meals[N], done;

active [N] proctype philosopher()
{
	byte round;

end:	do
	:: atomic { round < 3 && footman > 0 -> footman--; wait(forks[_pid]) }
	   atomic {
		wait(forks[(_pid + 1) % N]);
		meals[_pid]++;
		signal(forks[_pid]);
		signal(forks[(_pid + 1) % N]);
		signal(footman);
		round++;
		finish_if(round == 3)
	   }
	od
}

active proctype main()
{
	done == N
}
