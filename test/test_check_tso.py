"""turnstile check --memory tso: litmus tests, what drains a store buffer, fairness, the story."""
import re

import litmus
from support import ROOT, TEST, cases, contains, program, turnstile
from test_check import check, token_in

TSO = ("--memory", "tso")

# The name, the program, a final state, and whether x86-TSO allows it.
LITMUS = [
    ("SB", "x=1 a=y | y=1 b=x", "a=0 b=0", True),
    ("SB+fences", "x=1 fence a=y | y=1 fence b=x", "a=0 b=0", False),
    ("MP", "x=1 y=1 | a=y b=x", "a=1 b=0", False),
    ("n6", "x=1 a=x b=y | y=2 x=2", "a=1 b=0 x=1", True),
    ("a word from a buffered byte and memory", "x0=1 a=x | x1=1 b=x", "a=1 b=256", True),
    ("SB+xchg", "c=x=1 a=y | d=y=1 b=x", "a=0 b=0", False),
    ("SB+one fence", "x=1 fence a=y | y=1 b=x", "a=0 b=0", True),
    ("forwarding", "x=1 a=x b=y | y=1 c=y d=x", "a=1 b=0 c=1 d=0", True),
    ("own write", "x=1 a=x | b=x", "a=0", False),
    ("LB", "a=x y=1 | b=y x=1", "a=1 b=1", False),
    ("WRC", "x=1 | a=x y=1 | b=y c=x", "a=1 b=1 c=0", False),
    ("IRIW", "x=1 | y=1 | a=x b=y | c=y d=x", "a=1 b=0 c=1 d=0", False),
    ("2+2W", "x=1 y=2 | y=1 x=2", "x=1 y=1", False),
    ("R", "x=1 y=1 | y=2 a=x", "a=0 y=2", True),
    ("R+fence", "x=1 y=1 | y=2 fence a=x", "a=0 y=2", False),
    ("n4b", "a=x x=1 | b=x x=2", "a=2 b=1", False),
    ("n5", "x=1 a=x | x=2 b=x", "a=2 b=1", False),
    ("n7", "x=1 a=x b=y | y=1 | c=y d=x", "a=1 b=0 c=1 d=0", True),
    ("a byte over a buffered word", "x=257 x0=2 a=x b=xl | c=x d=x", "c=258 d=257", False),
    ("a word is never torn", "x=65537 | a=xl b=xh", "a=1 b=0", False),
]


def outcomes_in_checker(text):
    with program(litmus.source(text)) as path:
        found = set(re.findall(r"^\w=.*", check(path, "ok", *TSO, "--outputs"), re.MULTILINE))
    expected = litmus.outcomes(text)
    assert found == expected, f"{text}: lacks {expected - found}, and adds {found - expected}"
    return found


@cases(*LITMUS[:5])
def test_litmus(case):
    _, text, state, is_allowed = case
    assert is_allowed == any(set(state.split()) <= set(outcome.split())
                             for outcome in outcomes_in_checker(text))


@cases(*LITMUS[5:])
def slow_litmus(case):
    test_litmus(case)


@cases(*range(12))
def slow_random_litmus(seed):
    outcomes_in_checker(litmus.random_program(seed))


STORE_BUFFERING = """#include <assert.h>
#include <atomic.h>
#include <check.h>
#include <spinlock.h>
#include <stdio.h>
volatile int flag[2], other[2], big[2][40]; int seen[2]; sid32 done, s[2]; spinlock_t spin[2];
int nested(int n) { int a[4] = { n, n, n, n }; return n > 0 ? nested(n - 1) + a[n] : 0; }
void side(int me) { volatile int *mine = &flag[me]; int k = 1;
    %s;
    seen[me] = flag[!me]; signal(done); }
void main(void) { done = semcreate(0); s[0] = semcreate(0); s[1] = semcreate(0);
    resume(create(side, 4096, 20, "P0", 1, 0)); resume(create(side, 4096, 20, "P1", 1, 1));
    wait(done); wait(done); assert(seen[0] || seen[1]); }
"""


def between(text, verdict, *says):
    return text, f"*mine = 1; {text}", verdict, says


def instead(text, verdict, *says):
    return text, text, verdict, says


@cases(between('__asm__ volatile("mfence")', "ok"),
       between('cs_request(); kprintf("a"); printf("%d", me); getpid(); nested(2)', "assertion"),
       instead('__asm__ volatile("movl $1, %0" : "=m"(*mine))', "assertion"))
def test_store_buffering_with(case):
    _, text, verdict, says = case
    with program(STORE_BUFFERING % text) as path:
        contains(check(path, verdict, *TSO), *says)


@cases(
    *[between(text, "ok") for text in (
        "memory_barrier()", "__atomic_thread_fence(__ATOMIC_SEQ_CST)", "test_and_set(&other[me])",
        "compare_and_exchange(&other[me], 5, 6)", "__sync_fetch_and_add(&k, 1)",
        "spin_lock(&spin[me])", "signal(s[me])", "yield()", "sleepms(1)", "restore(disable())",
        '__asm__ volatile("lock; addl $0, (%esp)")',
        '__asm__ volatile("xchg %0, %1" : "+r"(k), "+m"(other[me]))')],
    *[between(text, "assertion") for text in (
        '__asm__ volatile("lfence; sfence; rep; nop"); spin_hint(); compiler_barrier()',
        "__atomic_thread_fence(__ATOMIC_ACQ_REL); __atomic_signal_fence(__ATOMIC_SEQ_CST)",
        "__atomic_load_n(&other[me], __ATOMIC_SEQ_CST); __sync_lock_release(&other[me])",
        '__asm__ volatile("xchg %ecx, %ecx"); nested(2)')],
    instead("__atomic_store_n(mine, 1, __ATOMIC_SEQ_CST)", "ok"),
    instead("__atomic_store_n(mine, 1, __ATOMIC_RELEASE)", "assertion"),
    instead("__atomic_store_n(mine, 1, __ATOMIC_RELAXED)", "assertion"),
    instead("memcpy((void *)mine, &k, 1)", "assertion"),
    instead('__asm__ volatile("incl %0" : "+m"(*mine))', "assertion"),
    instead('__asm__ volatile("movnti %1, %0" : "=m"(*mine) : "r"(k))', "inconclusive",
            "inline assembly"),
    between("memory_barrier(); proctab[getpid()].prname[0] = 'Q'", "inconclusive",
            "kernel variable"))
def slow_store_buffering_with(case):
    test_store_buffering_with(case)


PAIR = """#include <assert.h>
#include <atomic.h>
#include <stdlib.h>
volatile int x, y, data[40], *volatile place; int count; sid32 lock;
void one(void) { %s; }
void two(void) { %s; }
void main(void) { lock = semcreate(1);
    resume(create(one, 4096, %d, "one", 0)); resume(create(two, 4096, 10, "two", 0)); }
"""
FILL = "for (int i = 0; i < 40; i++) data[i] = 1"
LOOK = "for (int i = 0; i < 40; i++) count += data[i]"


def pair(name, verdict, one, two, priority=10, says=()):
    return name, verdict, PAIR % (one, two, priority), says


@cases(pair("a spin on a buffered flag", "ok", "x = 1; while (!y)", "while (!x); y = 1"),
       pair("a full buffer before a read", "inconclusive", f"x = 1; {FILL}; count = y",
            f"y = 1; memory_barrier(); if (x == 2) {{ int count = 0; {LOOK}; }} "
            "sleepms(1); for (int i = 0; i < 40; i++) data[i]", says=["only 32 writes"]))
def test_program_with(case):
    _, verdict, text, says = case
    with program(text) as path:
        contains(check(path, verdict, *TSO), *says)


@cases(pair("a full buffer before an exit", "ok", f"{FILL}; x = 1",
            f"while (!x); {LOOK}; assert(count == 40)"),
       pair("a spin that nobody ends", "livelock", "x = 1; while (!y)", "while (!x); while (!y)"),
       pair("a livelock that needs the buffers", "livelock",
            "x = 1; if (y) data[0] = 1; while (!data[0])", "y = 1; if (x) data[0] = 1"),
       pair("a flag on a stack", "assertion",
            "volatile int mine = 0; place = &mine; while (!x); mine = 1; data[0] = 1 + y;"
            "while (!data[1]); assert(data[0] + data[1] > 2)",
            "while (!place); x = 1; y = 1; data[1] = 1 + *place"),
       pair("a block that changes hands, and is used again", "ok",
            "int *block = malloc(4); *block = 1; place = block; while (!x);"
            "block = malloc(4); *block = 2; y = 1; assert(*block == 2); while (x); "
            "assert(*block == 2); free(block)",
            "while (!place); assert(*place == 1); *place = 3; free((int *)place); x = 1;"
            "while (!y); x = 0"),
       pair("a write that a higher priority misses", "assertion",
            "sleepms(1); x = 1; data[0] = 1 + y; wait(lock); wait(lock);"
            "assert(data[0] + data[1] > 2)", "y = 1; data[1] = 1 + x; signal(lock)", 15),
       pair("a lost update, which needs no buffer", "assertion", "x++; y++; assert(y < 2 || x > 1)",
            "x++; y++"))
def slow_program_with(case):
    test_program_with(case)


def test_peterson_without_a_fence():
    path = TEST / "check/classics/peterson_unfenced.c"
    out = check(path, "assertion", *TSO)
    contains(out, "flag[0] write 1 (store buffer)", "flag[0] read 0 (stale)",
             "flag[0] write 1 reaches memory", "memory_barrier();",
             "after peterson_unfenced.c:14 and before peterson_unfenced.c:15")
    assert "flag[1] write 1 (store buffer)" not in out
    contains(turnstile("run", path, "--replay", token_in(out), status=1).out, "store buffer")


def slow_random_schedules_use_the_buffers():
    contains(check(TEST / "check/classics/peterson_unfenced.c", "assertion", *TSO,
                   "--max-states", "2", "--timeout", "20"), "A fence belongs")


def test_peterson_with_a_fence():
    contains(check(TEST / "check/classics/peterson_fenced.c", "ok", *TSO), "assumes x86-TSO")


@cases(("peterson.c", r"\bturn = .*;"), ("dekker.c", r"\w+\[me\] = (?:TRUE|true|1);"))
def slow_marked_algorithm_needs_a_fence(case):
    name, write = case
    contains(check(ROOT / "examples" / name, "assertion", *TSO), "mutual exclusion: fails",
             "store buffer")
    text = re.sub(write, r"\g<0> memory_barrier();", (ROOT / "examples" / name).read_text())
    with program("#include <atomic.h>\n" + text) as path:
        contains(check(path, "ok", *TSO), "exclusion: holds", "progress:         holds",
                 "bounded waiting:  holds")


def slow_a_program_without_races_keeps_its_reductions():
    path = ROOT / "examples/philosophers_ordered.c"
    counts = [re.findall(r"(\d+) states", check(path, "ok", "--memory", model))
              for model in ("sc", "tso")]
    assert counts[0] and counts[0] == counts[1], counts


def test_an_unknown_model_is_refused():
    contains(turnstile("check", "x.c", "--memory", "arm", status=2).err, "--memory", "tso")
