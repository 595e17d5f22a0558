"""Wherever the kernel could do one of several things, check tries each, or does not say ok."""
from support import cases, contains, program
from test_check import check

WAITERS = """#include <assert.h>
#include <semaphore_extras.h>
sid32 gate; int order;
void waiter(int n) { wait(gate); order = 10 * order + n; }
void main(void) { gate = semcreate(0); sempolicy(gate, %s);
    for (int n = 1; n <= 3; n++) resume(create(waiter, 4096, %s, "waiter", 1, n));
    %s; }
"""
ONE_BY_ONE = "signal(gate); signal(gate); signal(gate); "


@cases(123, 321)
def test_a_random_policy_wakes_in_the_order(order):
    with program(WAITERS % ("WAKE_RANDOM", 30, ONE_BY_ONE + f"assert(order != {order})")) as path:
        check(path, "assertion")


@cases(132, 213, 231, 312)
def slow_a_random_policy_wakes_in_the_order(order):
    test_a_random_policy_wakes_in_the_order(order)


@cases(("WAKE_RANDOM", 30, ONE_BY_ONE + "assert(order > 100)", "ok"),
       ("WAKE_RANDOM", "30 + n", "signaln(gate, 2); assert(order != 31); signal(gate)",
        "assertion"),
       ("WAKE_RANDOM", "30 + n", "signaln(gate, 2); assert(order != 32); signal(gate)",
        "assertion"),
       ("WAKE_PRIORITY", "30 + n", ONE_BY_ONE + "assert(order == 321)", "ok"),
       ("WAKE_FIFO", "30 + n", ONE_BY_ONE + "assert(order == 123)", "ok"))
def slow_wake_policies(case):
    with program(WAITERS % case[:3]) as path:
        check(path, case[3])


TIMED = """#include <assert.h>
#include <condition.h>
#include <resources.h>
#include <rwlock.h>
#include <semaphore_extras.h>
mutex_t m, barging; condition_t c; rwlock_t rw; resources_t r; sid32 s; int one[] = { 1 };
void asker(void) { int result = %s; assert(result != %s); }
void main(void) { mutex_init(&m, "m", 0); mutex_init(&barging, "b", MUTEX_BARGING);
    condition_init(&c, "c"); rwlock_init(&rw, "rw", RWLOCK_READERS_FIRST); s = semcreate(0);
    resources_init(&r, "r", AVOID_DEADLOCK, 1, one);
    pid32 pid = create(asker, 4096, 30, "asker", 0); %s; resume(pid); %s; }
"""
WAITS = [("recvtime(900)", "", "send(pid, OK)"),
         ("semtimedwait(s, 900)", "", "signal(s)"),
         ("mutex_timedlock(&m, 900)", "mutex_lock(&m)", "mutex_unlock(&m)"),
         ("mutex_timedlock(&barging, 900)", "mutex_lock(&barging)", "mutex_unlock(&barging)"),
         ("rwlock_timedread(&rw, 900)", "rwlock_write(&rw)", "rwlock_unlock(&rw)"),
         ("rwlock_timedwrite(&rw, 900)", "rwlock_read(&rw)", "rwlock_unlock(&rw)"),
         ("(mutex_lock(&m), condition_timedwait(&c, &m, 900))", "", "condition_signal(&c)"),
         ("resources_timedrequest(&r, one, 900)", "resources_request(&r, one)",
          "resources_release(&r, one)")]


@cases(*[(wait, result, *rest) for wait, *rest in WAITS for result in ("OK", "TIMEOUT")])
def slow_a_timed_wait_ends_both_ways(case):
    with program(TIMED % case) as path:
        contains(check(path, "assertion"), "expected result !=")


@cases("first", "second")
def slow_either_process_can_get_a_barging_mutex(winner):
    text = """#include <assert.h>
        #include <mutex.h>
        mutex_t m; int owner; enum { first = 1, second };
        void take(int n) { mutex_lock(&m); owner = owner ?: n; mutex_unlock(&m); }
        void main(void) { mutex_init(&m, "m", MUTEX_BARGING); mutex_lock(&m);
            resume(create(take, 4096, 20, "waiter", 1, first));
            while (m.base.first == NULL) yield();
            mutex_unlock(&m); take(second); assert(owner != %s); }"""
    with program(text % winner) as path:
        check(path, "assertion")


def says_inconclusive(statement, reason):
    with program("#include <boot.h>\n#include <stdlib.h>\n"
                 f"int n; void main(void) {{ {statement}; if (n == 77777) kill(0); }}") as path:
        contains(check(path, "inconclusive"), reason)


def test_the_time_stamp_counter_rules_out_ok():
    says_inconclusive('__asm__ volatile("rdtsc" : "=a"(n) : : "edx")', "reads a timer")


@cases(("n = __builtin_ia32_rdtsc()", "reads a timer"),
       ('__asm__ volatile(".byte 0x0f, 0x31" : "=a"(n) : : "edx")', "reads a timer"),
       ('__asm__ volatile("nop; inb $0x40, %%al" : "=a"(n))', "I/O port"),
       ("srand(boot_seed()); n = rand()", "the seed"),
       ("srand(clktime); n = rand()", "clktime"),
       ("n = proctab[currpid].usage.cpu_ms", "how long processes have run"))
def slow_a_value_from_outside_rules_out_ok(case):
    says_inconclusive(*case)


def slow_a_name_that_looks_like_an_instruction_is_no_input():
    with program("int in, out; int rdtsc(void) { return in; } void main(void) { out = rdtsc(); }"
                 ) as path:
        check(path, "ok")
