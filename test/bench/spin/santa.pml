#include "semaphores.pml"
#define DEER 3
#define ELVES 6
byte santaSem, deerSem, helpSem, elfTex = 1, done, elves, deer, helped;

active proctype santa()
{
	byte n;
	bool rode;

end:	do
	:: atomic { n < 1 + ELVES / 3 && santaSem > 0 -> santaSem-- }
	   atomic {
		if
		:: deer == DEER -> deer = 0; deerSem = deerSem + DEER; rode = true
		:: else
		fi;
#ifdef WRONG
		rode = false;
#endif
		if
		:: !rode && elves == 3 -> helped++; helpSem = helpSem + 3
		:: else
		fi;
		rode = false;
		n++;
		finish_if(n == 1 + ELVES / 3)
	   }
	od
}

active [DEER] proctype reindeer()
{
	atomic {
		deer++;
		if
		:: deer == DEER -> signal(santaSem)
		:: else
		fi
	}
	atomic { wait(deerSem); signal(done) }
}

active [ELVES] proctype elf()
{
	atomic {
		wait(elfTex);
		elves++;
		if
		:: elves == 3 -> signal(santaSem)
		:: else -> signal(elfTex)
		fi
	}
	atomic { wait(helpSem) }
	atomic {
		elves--;
		if
		:: elves == 0 -> signal(elfTex)
		:: else
		fi;
		signal(done)
	}
}

active proctype main()
{
	atomic { done == 1 + DEER + ELVES -> assert(helped == ELVES / 3) }
}
