/* A semaphore is its count. Any waiter may be the next to pass, so no queue adds to the states.
 *
 * Each model has the processes, rounds and assertions of the program of the same name in
 * test/check/classics. Sleeps and printing are left out. A critical section that cannot block is
 * one step, without its mutex, and a signal joins the step before it. With -DWRONG, a model has the
 * bug of the program's _wrong twin.
 */
#define wait(semaphore) semaphore > 0 -> semaphore--
#define signal(semaphore) semaphore++

/* A process that has done its rounds stays at its label `end`, which saves the states of its exit.
 * A deadlock still shows, since main then waits for ever. */
#define finish_if(condition) done = done + (condition)
