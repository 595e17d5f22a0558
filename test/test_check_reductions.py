"""The reductions prove the classic problems, and each turns itself off where it would be wrong."""
from support import TEST, cases, contains, find, header_field, program, turnstile
from test_check import check

CLASSICS = TEST / "check/classics"


def states_in(out):
    return int(find(r"(\d+) states", out)[1])


def prove(case):
    name, most_states = case
    assert states_in(check(CLASSICS / f"{name}.c", "ok")) <= most_states


@cases(("philosophers", 1500), ("barrier", 300), ("santa", 300), ("private_heap", 300),
       ("thousand_increments", 100))
def test_proof_of(case):
    prove(case)


@cases(("bathroom", 10000), ("filter", 30000), ("buffer_six_items", 10000))
def slow_proof_of(case):
    prove(case)


@cases(*sorted(CLASSICS.glob("*_wrong.c")))
def slow_mistake_in(path):
    out = turnstile("check", path, "--timeout=100", status=1).out
    assert find(r"^verdict: (\w+)$", out)[1] in header_field(path, "verdict").split("|"), out


FRAME = """#include <assert.h>
#include <mutex.h>
sid32 a, b, done; mutex_t m, n; int x, y, order; volatile int v, w; pid32 pid[2];
void one(int id) { %s; signal(done); }
void two(int id) { %s; signal(done); }
void main(void) { a = semcreate(1); b = semcreate(1); done = semcreate(0);
    mutex_init(&m, "m", 0); mutex_init(&n, "n", 0);
    pid[0] = create(one, 999, 20, "one", 1, 0); pid[1] = create(%s, 999, %d, "two", 1, 1);
    resume(pid[0]); resume(pid[1]); wait(done); wait(done); %s; }
"""
LOCKED = "wait(a); %s; signal(a)"
HELD = "mutex_lock(&m); %s; mutex_unlock(&m)"


def kind(name, verdict, one, two=None, last="", priority=20):
    return name, verdict, FRAME % (one, two or "", "two" if two else "one", priority, last)


@cases(
    kind("a count that is read", "assertion", LOCKED % "x++", "assert(semcount(a) == 1)"),
    kind("a waiter that is seen", "assertion", LOCKED % "x++",
         LOCKED % "assert(semcount(a) == 0)"),
    kind("a deadlock inside a chain", "deadlock", LOCKED % "wait(b); signal(b)",
         "wait(b); wait(a); signal(a); signal(b)"),
    kind("a sleep that lets a lower priority run", "assertion", "sleepms(1); assert(!v)", "v = 1",
         priority=10),
    kind("a sum that is read halfway", "assertion", "; ".join([LOCKED % "x++"] * 2),
         LOCKED % "assert(x != 1)"),
    kind("twins with different numbers", "assertion", LOCKED % "order = 2 * order + id",
         last="assert(order == 1)"),
    kind("twins with different pids", "assertion", LOCKED % "order = getpid()",
         last="assert(order == pid[1])"),
    kind("a mutex's owner that is read", "assertion", HELD % "x++", "assert(m.owner == EMPTY)"),
    kind("a mutex that is tried", "assertion", HELD % "x++",
         "assert(mutex_trylock(&m) == OK); mutex_unlock(&m)"),
    kind("two mutexes in two orders", "deadlock", HELD % "mutex_lock(&n); mutex_unlock(&n)",
         f"mutex_lock(&n); {HELD % ''}; mutex_unlock(&n)"),
    kind("two mutexes for one variable", "race", HELD % "x++",
         "mutex_lock(&n); y = x; mutex_unlock(&n)"),
    kind("a second writer who comes late", "assertion", "v = 1; w = 1; assert(v == 1)",
         "if (w) v = 2"),
)
def slow_no_wrong_ok_for(case):
    with program(case[2]) as path:
        check(path, case[1])


def test_a_reader_cannot_overtake_the_end_of_main():
    with program('void show(int *id) { kprintf("%d", *id); }\n'
                 'void main(void) { int x = 7; resume(create(show, 999, 20, "s", 1, &x)); }'
                 ) as path:
        contains(check(path, "fault"), "dangling pointer")


def test_a_read_races_with_a_print():
    with program("""#include <pipe.h>
        char text[8]; did32 in, out;
        void reader(void) { read(in, text, 2); }
        void main(void) { pipe_create(&in, &out); write(out, "hi", 2);
            resume(create(reader, 4096, 20, "reader", 0)); kprintf("%s", text); }""") as path:
        contains(check(path, "race"), "race on text")


def test_mutexes_are_reduced_like_semaphores():
    counts = []
    for section in LOCKED, HELD:
        loop = f"for (int i = 0; i < 5; i++) {{ {section % 'x = (2 * x + id) % 3'}; }}"
        with program(kind("", "", loop)[2]) as path:
            counts.append(states_in(check(path, "ok")))
    assert counts[1] <= counts[0] + 10, counts


GROWING = """#define ROUNDS 50
#define STACK_SIZE 999
sid32 lock; unsigned history;
void work(int id) { for (int i = 0; i < ROUNDS; i++) {
    wait(lock); history = 3 * history + id; signal(lock); } }
void main(void) { lock = semcreate(1);
    for (int i = 0; i < 2; i++) resume(create(work, STACK_SIZE, 20, "work", 1, i)); }
"""


def test_an_unfinished_search_says_what_to_shrink():
    with program(GROWING) as path:
        out = turnstile("check", path, "--max-states=3000", "--timeout=3", status=4).out
        contains(out, "preemption", "random schedules passed", "history, which takes",
                 "add -D ROUNDS=3.")
        assert turnstile("check", path, "-D", "ROUNDS=3").err == ""
