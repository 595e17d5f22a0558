#include "semaphores.pml"
#define side (_pid / 3)
byte vacant = 1, sw[2] = 1, multi[2] = 2, done, count[2], inside[2], visits;

/* The first of a side may block while it holds sw, so that semaphore stays. */
active [6] proctype person()
{
	byte round;

end:	do
	:: atomic {
		round < 2 && sw[side] > 0 -> sw[side]--;
		count[side]++;
#ifdef WRONG
		signal(sw[side]);
#endif
		if
		:: count[side] == 1 -> wait(vacant)
		:: else
		fi;
#ifndef WRONG
		signal(sw[side])
#endif
	   }
	   atomic {
		wait(multi[side]);
		inside[side]++;
		visits++;
		assert(inside[1 - side] == 0 && inside[side] <= 2)
	   }
	   atomic { inside[side]--; signal(multi[side]) }
	   atomic {
		wait(sw[side]);
		count[side]--;
		if
		:: count[side] == 0 -> signal(vacant)
		:: else
		fi;
		signal(sw[side]);
		round++;
		finish_if(round == 2)
	   }
	od
}

active proctype main()
{
	atomic { done == 6 -> assert(visits == 12) }
}
