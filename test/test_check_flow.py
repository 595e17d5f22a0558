"""turnstile check: what it concludes from where a program's values go.

For each rule there are programs that it must prove, and programs in which the value does matter.
"""
from support import (TEST, cases, contains, edited_kernel, execute, find, mostly_slow, program,
                     scratch, turnstile)
from test_check import check, token_in

FRAME = """#include <assert.h>
#include <atomic.h>
#include <stdio.h>
#include <stdlib.h>
sid32 done, m; int x, y, table[3]; volatile int v, w; pid32 pids[3];
%s
process worker(int id) { %s; signal(done); return OK; }
process main(void) { done = semcreate(0); m = semcreate(1); %s;
    for (int i = 0; i < %d; i++) { pids[i] = create(worker, 4096, %d, "w", 1, i); resume(pids[i]); }
    for (int i = 0; i < %d; i++) wait(done);
    %s; return OK; }
"""
ROUNDS = "for (int r = 0; r < 2; r++) { %s; wait(m); x = x * 2 %% 3; signal(m); }"


def source(worker, before="", first="", last="", count=2, priority=20):
    return FRAME % (before, worker, first, count, priority, count, last)


def case(name, verdict, worker, says=(), never=(), options=(), **parts):
    return name, verdict, source(worker, **parts), says, never, options


def judge(case):
    _, verdict, text, says, never, options = case
    with program(text) as path:
        out = check(path, verdict, *options)
    contains(out, *says)
    assert not any(words in out for words in never), out


def states(text):
    with program(text) as path:
        return int(find(r"(\d+) states", check(path, "ok"))[1])


@mostly_slow(2)
@cases(
    case("a story has the real values", "assertion",
         'printf("%d: %d %d\\n", id, rand(), getpid()); sleepms(rand() % 2); '
         "int t = x; yield(); x = t + 1", last="assert(x == 2)", says=["0: 16838 2\n", "\n1: "]),
    case("rand as a divisor", "fault", 'kprintf("%d", 9 / (rand() % 2))'),
    case("rand that steers", "ok", "if (rand() % 2) yield()", first="srand(7)",
         says=["rand() steers the program", "from seed 7"]),
    case("an argument that a helper tests", "assertion", "show(id)",
         before='void show(int k) { kprintf("%d", k); assert(k != 1); }'),
    case("a sum that is looked at", "assertion",
         "for (int i = 0; i < 9; i++) { wait(m); int k = ++x; signal(m); assert(!id || k != 5); }"),
    case("a lost update", "race", "int t = v;\nsleepms(1);\nv = t + 1",
         says=["race on v", "read it at program.c:8", "changed it at program.c:10"]),
    case("a volatile under a lock", "ok", "wait(m); v++; w = 1 - w; signal(m)"),
)
def test_program_with(case):
    judge(case)


def test_values_that_are_only_shown_add_no_states():
    noisy = ROUNDS % 'nap(50); kprintf("%s %d %d %u\\n", "w", id, me, ctr1000 - start)'
    assert states(source("int me = getpid(); uint32 start = ctr1000;" + noisy, count=3,
                         before="void nap(int most) { sleepms(1 + rand() % most); }",
                         first="srand(clktime + getpid())")) == states(
        source(ROUNDS % "sleepms(1)", count=3))


def test_a_thousand_increments():
    assert states((TEST / "check/classics/thousand_increments.c").read_text()) < 100


@cases(
    case("rand as an index", "assertion", "wait(m); table[rand() % 3] = 1; signal(m)",
         last="assert(!table[16838 % 3])"),
    case("rand through a result", "assertion", "assert(roll() != 16838)",
         before="int roll(void) { int k = rand(); return k; }"),
    case("rand through a pointer", "assertion", "int k, *p = &k; k = rand(); assert(*p != 16838)"),
    case("rand through a table of functions", "assertion", 'assert(rolls[0]() != 16838)',
         before="int (*rolls[])(void) = { rand };"),
    case("a helper that is called indirectly", "assertion", "assert(rolls[0]() != 16838)",
         before="int roll(void) { return rand(); } int (*rolls[])(void) = { roll };"),
    case("one rand of two that steers", "assertion", "sleepms(rand()); assert(rand() != 5758)",
         count=1),
    case("rand in a variable whose name looks numbered", "assertion", "k_1 = rand()", count=1,
         before="int k_1, *seen = &k_1;", last="assert(*seen != 16838)"),
    case("rand through sprintf", "assertion",
         'char s[9]; sprintf(s, "%d", rand()); assert(s[0] != \'1\')'),
    case("rand in the result of printf", "assertion", 'assert(printf("%d", rand()) != 4)'),
    case("rand in the result of a sleep", "assertion", "assert(sleepms(rand() - 20000) == OK)"),
    case("rand as a string", "fault", 'kprintf("%d %s", 1, (char *)(rand() == 16838))'),
    case("rand as a string after a long long", "fault",
         'kprintf("%d %s", (long long)(rand() == 16838) << 32)'),
    case("rand as a precision", "fault", 'kprintf("%.*s", rand() == 16838, (char *)1)'),
    case("rand in assembly", "assertion",
         'int k = rand(), j; __asm__("movl %1, %0" : "=r"(j) : "r"(k)); assert(j != 16838)'),
    case("rand printed to a pipe", "assertion",
         "did32 ends[2]; pipe_create(ends, ends + 1); proctab[currpid].prdesc[1] = ends[1];"
         "printf(\"%d\", rand()); assert(getc(ends[0]) != '1')", before="#include <pipe.h>"),
    case("rand as an argument of create", "assertion", ";",
         before="void child(int k) { assert(k != 16838); }",
         last='resume(create(child, 999, 20, "c", 1, rand()))'),
    case("a random sleep that lets a lower priority run", "assertion",
         "if (!w) { sleepms(rand() % 2); assert(!w); }", count=1, priority=30,
         first='resume(create(low, 999, 10, "low", 0))', before="void low(void) { w = 1; }",
         says=["length 1"]),
    case("a random sleep that is always 0", "inconclusive", "while (!v) sleepms(rand() / 40000)",
         count=1, priority=30, first='resume(create(low, 999, 10, "low", 0))',
         before="void low(void) { v = 1; }", says=["length 0"]),
    case("a random sleep that may be negative", "ok",
         "sleepms(rand() % 9 - 4); int k = disable(); x++; restore(k)", last="assert(x == 2)"),
    case("the outputs", "ok", 'kprintf("%d %d %d\\n", id, getpid(), rand())',
         options=["--outputs"], says=["0 2 16838\n", "1 3 "], never=["32749"]),
    case("a token found without reduction", "assertion",
         'sleepms(rand() % 2); printf("%d", rand()); int t = v; w = t; v = 1; assert(v == 1 + t)',
         options=["--no-reduction"]),
    case("clocks that are only shown", "ok", "uint32 t; gettime(&t); uint64 k = getticks();"
         'sleepms(50 - ctr1000 % 9); printf("%u %llu %u", t, getticks() - k, clktime - start)',
         before="uint32 start;", first="start = clktime"),
    case("a clock in a story", "assertion", 'kprintf("%u", ctr1000); assert(id)',
         says=["not real"]),
    case("a clock that is tested later", "inconclusive", "assert(start < 5)",
         before="uint32 start;", first="start = ctr1000"),
    case("a clock behind a pointer", "inconclusive", "assert(*clock < 5)",
         before="volatile uint32 *clock = &ctr1000;"),
    case("a clock that seeds a rand that steers", "inconclusive", "if (rand() % 2) yield()",
         first="srand(clktime)"),
    case("a date that is tested", "inconclusive", "uint32 t; gettime(&t); assert(t != 5)"),
    case("an argument in a global", "assertion", "wait(m); x = id; signal(m)",
         last="assert(x == 0)"),
    case("an argument whose address is taken", "assertion", "int *p = &id; assert(*p == 0)"),
    case("an argument after a double", "assertion", ";",
         before='void child(double d, int k) { kprintf("%f", d); assert(k == 0); }',
         last='resume(create(child, 999, 20, "c", 3, 1.5, 1))'),
    case("an argument that is passed on to a child", "assertion",
         'resume(create(child, 999, 20, "c", 1, id))', before="void child(int k) { assert(!k); }"),
    case("an argument of 0 for a sleep", "livelock", "while (!v) sleepms(id)", count=1, priority=30,
         first='resume(create(low, 999, 10, "low", 0))', before="void low(void) { v = 1; }"),
    case("a pid that is compared", "assertion", "wait(m); x = getpid(); signal(m)", count=3,
         last="assert(x != pids[0])"),
    case("a pid that is shifted onto SYSERR", "assertion",
         "wait(m); int k = getpid() ^ ~4; if (++x == 1) assert(k != SYSERR); signal(m)", count=3),
    case("a result of wait", "assertion", "if (id) semdelete(m); else assert(wait(m) == OK)"),
    case("a doubling among additions", "assertion",
         "for (int i = 0; i < 3; i++) { wait(m); if (id) x += x; else x++; signal(m); }",
         last="assert(x != 14)"),
    case("a subtraction from a constant", "assertion",
         "for (int i = 0; i < 2; i++) { wait(m); if (id) x = 10 - x; else x++; signal(m); }",
         last="assert(x != -2)"),
    case("a sum of another variable", "assertion",
         "for (int i = 0; i < 2; i++) { wait(m); if (id) y = x + 1; else x++; signal(m); }",
         last="assert(y != 2)"),
    case("a sum that is cut short", "assertion", "for (int i = 0; i < 2; i++) { wait(m);"
         "if (id) x = (char)(x + 1); else x += 256; signal(m); }", last="assert(x != 258)"),
    case("a sum whose store is repeated", "assertion", "int n = 0; wait(m); if (id) { x += 10;"
         "signal(m); } else { int t = x;"
         "do { x = t + 1; signal(m); } while (!n++ && (wait(m), 1)); }",
         last="assert(x == 11)"),
    case("a sum that is watched without the lock", "assertion",
         "if (id) assert(v != 5); else for (int i = 0; i < 9; i++) { wait(m); v++; signal(m); }"),
    case("an update with ++", "race", "v++", count=3),
    case("an update by the number of a worker", "race", "v += id + 1"),
    case("an update through a pointer", "race", "bump(&v)", says=["race on v"],
         before="void bump(volatile int *p) { (*p)++; }"),
    case("an update on the heap", "race", "p->n |= 1 << id", says=["race on p->n"],
         before="struct { volatile int n; } *p;", first="p = calloc(1, 4)"),
    case("an update of an element", "race", "a[y + 1] *= 2", says=["race on a[1]"],
         before="volatile short a[2] = { 1, 1 };"),
    case("an update of a long long", "race", "big++", before="volatile long long big;"),
    case("an update of a double", "race", "real += 0.5", before="volatile double real;"),
    case("an update through a divisor", "race", "v = 100 / (v + 2)"),
    case("an update through accessors", "race",
         "int a = get(&v), b = get(&w); set(&w, b); set(&v, a + 1)", says=["race on v"],
         before="int get(volatile int *p) { return *p; }"
         "void set(volatile int *p, int k) { *p = k; }"),
    case("an update through a local array", "race", "int t[2]; t[id] = v; v = t[id] + 1"),
    case("an update through a global", "race", "table[id] = v; v = table[id] + 1"),
    case("an update through a volatile local", "race", "volatile int t = v; v = t + 1"),
    case("an update in two critical sections", "race",
         "wait(m); int t = v; signal(m); wait(m); v = t + 1; signal(m)", count=3),
    case("an update that only one side locks", "race",
         "if (id) v--; else { wait(m); v++; signal(m); }"),
    case("an update that undoes an atomic one", "race",
         "if (id) v--; else __sync_fetch_and_add(&v, 1)"),
    case("an update that undoes a plain write", "race", "if (id) v++; else v = 7"),
    case("an update by a sleeper of high priority", "race", "sleepms(1); v++", priority=30, count=1,
         first='resume(create(low, 999, 10, "low", 0))', before="void low(void) { v++; }"),
    case("a turn that only its holder flips", "ok",
         "for (int i = 0; i < 2; i++) { while (v != id) ; x++; v = 1 - v; }"),
    case("a ring with one writer for each index", "ok", "for (int i = 0; i < 4; i++) if (id) {"
         "while (next(v) == w) ; table[v] = i; v = next(v); } else {"
         "while (v == w) ; assert(table[w] == i); w = next(w); }",
         before="int next(int k) { return (k + 1) % 3; }"),
    case("a lock that is released by a decrement", "ok",
         "while (!__sync_bool_compare_and_swap(&v, 0, 1)) ; x++; v--"),
    case("an update that is retried", "ok",
         "int t; do t = v; while (!__sync_bool_compare_and_swap(&v, t, t + 1))"),
    case("a write that only follows a read", "ok", "if (v == 0) v = id + 1; w = v"),
    case("the bakery", "ok", "choosing[id] = 1; int most = 0;"
         "for (int j = 0; j < 3; j++) if (ticket[j] > most) most = ticket[j];"
         "ticket[id] = most + 1; choosing[id] = 0;"
         "for (int j = 0; j < 3; j++) { while (choosing[j]) ; for (int k; (k = ticket[j]) &&"
         "(k < ticket[id] || (k == ticket[id] && j < id));) ; } v++; ticket[id] = 0",
         before="volatile int choosing[3], ticket[3];", last="assert(v == 2)"),
)
def slow_program_with(case):
    judge(case)


def slow_a_value_is_followed_into_another_file():
    with scratch() as folder:
        (folder / "a.c").write_text("#include <stdlib.h>\nvoid look(int);\n"
                                    "void main(void) { look(rand()); }")
        (folder / "b.c").write_text("#include <assert.h>\nvoid look(int k) { assert(k != 16838); }")
        out = turnstile("check", folder / "a.c", folder / "b.c", status=1).out
        contains(out, "verdict: assertion")


def slow_a_changed_kernel_gets_the_real_values():
    edit = "if (milliseconds < 0)", "if (milliseconds == 38 && *(volatile int *)0)"
    with edited_kernel({"system/sleep.c": edit}) as tree, program(
            source("sleepms(rand() % 50)", count=1)) as path:
        out = execute([tree / "tools/turnstile", "check", path], status=1, timeout=600,
                      env={"BUILD": "build"}).out
    contains(out, "verdict: fault")


def slow_a_debugger_sees_the_real_values():
    with program(source('int k = rand(); assert(!id); kprintf("%d", k)')) as path:
        token = token_in(check(path, "assertion"))
        out = turnstile("debug", path, "--replay", token, "--ex", "print k", "--ex", "continue").out
    find(r"\$1 = (16838|5758)", out)
