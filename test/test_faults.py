"""Each file in faults/ says in its opening comment what the run must report."""
from support import TEST, cases, contains, header_field, mostly_slow, run_text, turnstile


@cases(*sorted(TEST.glob("faults/*.c")))
def test_report(path):
    out = turnstile("run", "--seed", "0", path, status=int(header_field(path, "status"))).out
    contains(out, *[part.strip() for part in header_field(path, "says").split(";")])
    assert "FAIL" not in out, out


FRAME = """#include <assert.h>
#include <inspect.h>
#include <interrupts.h>
#include <stdlib.h>
int ping(int n); int pong(int n) { return ping(n + 1); } int ping(int n) { return pong(n + 1); }
void huge(void) { volatile char big[1 << 20]; big[0] = 1; }
void blocker(void) { sleepms(1); }
void culprit(void) {
%s
}
void main(void) { resume(create(culprit, 4096, 30, "culprit", 0)); sleepms(20);
    kprintf("bystander lives, %%s\\n", audit() ?: "audit ok"); }
"""


@mostly_slow(2)
@cases(("kprintf(\"%d\", *(int *)8);", "null pointer", "read from"),
       ("((void (*)(void))0)();", "null pointer", "call"),
       ("strcpy(0, \"x\");", "null pointer", "string.c"),
       ("create(blocker, 99, 9, (char *)1, 0);", "null pointer", "create"),
       ("*getmem(0) = 1;", "bad address", "SYSERR"),
       ("*(int *)0xdeadbee0 = 1;", "bad address"),
       ("static int a[9]; for (int i = 0; ; i++) a[i] = 0;", "just outside the global variables"),
       ("static int a[9]; for (int i = 0; ; i--) a[i] = 0;", "just outside the global variables"),
       ("static int i, *a; int own; for (a = &own, i = 300; ; i++) a[i] += 0;", "bad address"),
       ("char *s = \"abc\"; s[0] = 1;", "read-only"),
       ("*(char *)wait = 1;", "read-only"),
       ("__builtin_trap();", "invalid instruction"),
       ("volatile long long z = 0; z = 5 / z;", "divide by zero"),
       ("assert(1 + 1 == 3);", "assertion failed", "1 + 1 == 3"),
       ("void *p = malloc(4); free(p); free(p);", "bad free"),
       ("huge();", "stack overflow", "huge"),
       ("volatile int n = 1 << 24; char a[n]; a[0] = 1;", "stack overflow"),
       ("ping(0);", "stack overflow", "ping", "pong", "(x "),
       ("disable(); ping(0);", "stack overflow"),
       ("resched_cntl(DEFER_START); disable(); *(int *)0 = 1;", "null pointer"),
       ("resched_cntl(DEFER_START); wait(semcreate(0));", "rescheduling is deferred"))
def test_only_the_culprit_dies(case):
    out = run_text(FRAME % case[0], "--seed", "0", status=1).out
    contains(out, *case[1:], '"culprit"', "program.c:10", "bystander lives, audit ok")
    assert out.count("\n") < 14, out


@cases("'x'", "0")
def test_an_overrun_return_address(filling):
    out = run_text(FRAME % f"char a[8]; memset(a, {filling}, 20);", "--seed", "0", status=1).out
    contains(out, '"culprit" tried to return to address', "local array", "bystander lives")


@cases("", "getmem(16);", "freemem(p, 16);", "create(blocker, 99, 9, 0, 0);")
def test_a_corrupted_free_list_is_reported_once_and_all_live_on(finder):
    out = run_text(FRAME % f"char *p = getmem(16); memset(p, 'x', 32); {finder}", status=1).out
    assert out.count("corrupted free list") == 1 and out.endswith("lives, audit ok\n"), out


@cases(('panic("out of cheese");', "panic", "out of cheese", "program.c:10"),
       ("irq_attach(0, blocker); for (;;) ;", "blocking in an interrupt handler", "blocker",
        "program.c:10"))
def test_the_kernel_stops_with_a_report(case):
    out = run_text(FRAME % case[0], "--seed", "0", status=1).out
    contains(out, *case[1:], "has stopped")
    assert "bystander" not in out


def test_waiting_for_the_clock_or_the_keyboard_is_no_deadlock():
    text = 'void main(void) { recvtime(500); sleep(1); kprintf("%c", getchar()); }'
    assert run_text(text, "--seed", "0", input="k").out == "k"
