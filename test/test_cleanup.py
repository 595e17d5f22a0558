"""Locks that are lost while in use, and faults during the clean-up after a process."""
from support import TEST, cases, contains, reported_results, run_text, turnstile


def test_lost_locks():
    result = turnstile("run", "--seed", "0", TEST / "data/lost_locks.c", status=1)
    contains(result.out, 'lost lock: process', "waited for the mutex", "freed or overwritten")
    assert "was killed" not in result.out, result.out
    return reported_results(result)


USER = """#include <channel.h>
#include <condition.h>
#include <inspect.h>
#include <stdlib.h>
mutex_t *mutex; masklock_t *spin; condition_t condition;
void user(void) { %s; }
void main(void) {
    mutex_init(mutex = malloc(sizeof *mutex), "mutex", 0); condition_init(&condition, "c");
    masklock_init(spin = malloc(sizeof *spin), "spin");
    resume(create(user, 4096, 30, "user", 0));
    %s; sleepms(5); kprintf("main lives, %%s\\n", audit() ?: "audit ok"); }
"""


@cases(("mutex_lock(mutex); free(mutex); mutex_unlock(mutex)", "", 1, "lost lock"),
       ("masklock_acquire(spin); memset(spin, 1, sizeof *spin)", "", 0, ""),
       ("masklock_acquire(spin); sleepms(1)", "", 1, "blocking while holding"),
       ("masklock_acquire(spin); sleep_on(spin, spin)", "free(spin); wakeup(spin)", 1, "lost lock"),
       ('mutex_lock(mutex); kprintf("got %d", condition_wait(&condition, mutex))',
        "free(mutex); condition_signal(&condition)", 0, "got -1"))
def test_use_of_a_lost_lock(case):
    user, main, status, words = case
    out = run_text(USER % (user, main), "--seed", "0", status=status).out
    contains(out, words, "main lives, audit ok")
    assert out.count("was killed") == status, out


def test_a_fault_while_being_killed_does_not_loop():
    out = run_text("""#include <event.h>
        void hear(enum event event, int32 pid, int32 unused) { *(volatile int *)0 = 1; }
        struct listener listener = { EVENT_EXIT, hear };
        void main(void) { listener_add(&listener); }""", "--seed", "0", status=1).out
    contains(out, "while the process was being killed")
    assert out.count("null pointer") == 2, out


def test_a_report_does_not_blame_the_process_that_has_a_takers_pid_now():
    text = """sid32 lock; void take(void) { wait(lock); } void nothing(void) {}
    void main(void) { pid32 pid = 0; lock = semcreate(1); resume(create(take, 999, 30, "old", 0));
        while (pid != 2) { kill(pid); pid = create(nothing, 999, 30, "innocent", 0); }
        wait(lock); }"""
    out = run_text(text, status=3).out
    assert "last taken by a process that ended" in out and 'by process 2' not in out, out
