"""Misuse of the locks, the lock-order validator, and pipes in the shell."""
from support import TEST, cases, contains, find, run_text, shell

FRAME = """#include <channel.h>
#include <lockorder.h>
#include <monitor.h>
#include <rwlock.h>
#include <spinlock.h>
mutex_t a, b, c, never; masklock_t m; rwlock_t rw; monitor_t mon; spinlock_t spin; sid32 s, q, e;
void both(mutex_t *x, mutex_t *y) { mutex_lock(x);
    mutex_lock(y); mutex_unlock(y); mutex_unlock(x); }
void pair(sid32 x, sid32 y) { wait(x);
    wait(y); signal(y); signal(x); }
void one(void) { masklock_init(&m, "m");
%s
}
void two(void) { %s }
void main(void) { mutex_init(&a, "a", 0); mutex_init(&b, "b", 0); mutex_init(&c, "c", 0);
    rwlock_init(&rw, "rw", RWLOCK_FAIR); monitor_init(&mon, "mon");
    s = semcreate(1); q = semcreate(1); e = semcreate(0);
    resume(create(one, 4096, 30, "one", 0)); resume(create(two, 4096, 30, "two", 0));
    sleepms(20); kprintf("main lives\\n"); }
"""


def run(one, two="", *options, status=0):
    return run_text(FRAME % (one, two), "--seed", "0", *options, status=status).out


@cases(("mutex_unlock(&a);", 'does not hold the mutex "a"'),
       ("mutex_lock(&a); mutex_lock(&a);", "already holds"),
       ("mutex_lock(&never);", "not initialized"),
       ("mutex_lock(&a); mutex_init(&a, 0, 0);", "while it is in use"),
       ("monitor_notify(&mon);", "does not hold"),
       ("rwlock_read(&rw); rwlock_downgrade(&rw);", "is not the writer"),
       ("spin_unlock(&spin);", "not locked"),
       ("masklock_acquire(&m); sleepms(1);", 'block with "m", which it took at program.c:13'),
       ("masklock_acquire(&m); masklock_acquire(&m);", "taken twice"))
def test_misuse_is_reported(case):
    # The second process shows that whatever the first held has been released.
    out = run(case[0], "both(&a, &b); masklock_acquire(&m); masklock_release(&m);", status=1)
    contains(out, case[1], '"one"', "program.c:13", "main lives")
    assert '"two"' not in out


def test_a_deadlock_on_mutexes_names_them():
    out = run("mutex_lock(&a); sleepms(1); mutex_lock(&b);", "both(&b, &a);", status=3)
    contains(out, 'waits for mutex "b" in one at program.c:13', 'held by process 3 "two"', "cycle")


@cases(("both(&a, &b);", "both(&b, &a);", '"one" took mutex "a" at program.c:8',
        'then mutex "a" at program.c:9'),
       ("both(&a, &b); both(&b, &c);", "both(&c, &a);", 'took mutex "b"', 'took mutex "c"'),
       ("pair(s, q);", "pair(q, s);", "(s) at program.c:10", "(q) at program.c:11"),
       ("mutex_lock(&a); pair(s, q); mutex_unlock(&a);", "wait(q); both(&c, &a); signal(q);",
        "(q)", 'mutex "a"'))
def test_a_cycle_in_the_order_is_warned_of(case):
    out = run(*case[:2], "--lock-order")
    contains(out, "lock order: a cycle", *case[2:], "main lives")
    assert "lock order" not in run(*case[:2])


@cases(("both(&a, &b);", "both(&a, &b);"),
       ("both(&a, &b);", "mutex_lock(&b); mutex_trylock(&a);"),
       ("for (int i = 0; i < 3; i++) { wait(s); pair(q, semcreate(1)); signal(e); }",
        "for (int i = 0; i < 3; i++) { wait(e); wait(q); signal(s); signal(q); }"),
       ("wait(s); wait(q); signal(s); wait(s); signal(q); signal(s);", "wait(q); signal(q);"),
       ("both(&a, &b); mutex_delete(&a); mutex_init(&a, 0, 0);", "both(&b, &a);"))
def test_no_false_alarm(case):
    assert run(*case, "--lock-order") == "main lives\n"


def test_correct_demos_raise_no_alarm():
    out = shell("lockorder on", "demo prodcons semaphores --slots 1",
                "demo philosophers asymmetric", "demo deadlock ordered", "demo turns", "lockorder")
    contains(out, "warnings: 0")


def test_ranks_are_enforced():
    out = run("lock_rank(&a, 1); lock_rank(&b, 2); both(&a, &b);", "both(&b, &a);", "--lock-order",
              status=1)
    contains(out, 'lock rank violated: process 3 "two" wants mutex "a" of rank 1', "program.c:8")


def test_semaphores_have_ranks_too():
    out = run("if (semrank(NSEM - 1, 1) == SYSERR) semrank(s, 1); semrank(q, 2); pair(s, q);",
              "pair(q, s);", "--lock-order", status=1)
    find(r'"two" wants semaphore \d+ \(s\) of rank 1, but holds semaphore \d+ \(q\) of rank 2', out)
    assert '"one"' not in out


@cases(("echo a b | cat | cat", "a b\n"), ("echo one two|wc", "      1       2       8\n"),
       ("help | grep -i 'END PROC' | wc -l", "1\n"), ("echo 'a|b' | grep -v z", "a|b\n"),
       ("memdump 100000 9999 | head -n 2 | wc -l", "2\n"), ("cat | head -1", "typed\n"),
       ("demo herd | grep result | wc -w", "13\n"))
def test_pipeline(case):
    out = shell("memstat", case[0], "memstat", input="typed\nmore\n")
    before, _, after = out.partition(case[1])
    assert before == after, out


@cases(("| wc", "before it"), ("echo |", "after it"), ("echo | nosuch", "not found"),
       ("echo | head -n x", "not a number"), ("cat" + " | cat" * 8, "limit is 8"))
def test_bad_pipeline(case):
    out = shell(case[0], "uptime", status=1)
    contains(out, case[1], "3 processes")


def test_a_fault_in_a_pipeline_closes_its_end():
    find(r"^ +0 +0 +0$", shell("crash | wc", options=[TEST / "data/jobs.c"], status=1))
