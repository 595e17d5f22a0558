"""--graded: the same result on every computer, and none for a main that does not return."""
import json

from support import ROOT, cases, contains, mostly_slow, program, scratch, turnstile

FRAME = """#include <run.h>
#include <check.h>
#include <x86/machine.h>
volatile int v; sid32 done;
void worker(void) { %s; signal(done); }
int main(void) { done = semcreate(0); resume(create(worker, 4096, 20, "worker", 0));
    %s; wait(done); printf("the end\\n"); return 0; }
"""


def graded(action, in_worker, in_main, *options, status):
    with program(FRAME % (in_worker, in_main)) as path:
        result = turnstile(action, "--graded", path, *options, status=status)
    return result.out + result.err


@cases("run", "check")
def test_a_main_that_returns_passes(action):
    contains(graded(action, "", "", status=0), "the end" if action == "run" else "verdict: ok")


@mostly_slow(8)
@cases(("exit()", 1, "main never returned"),
       ('printf("the end\\n"); run_finish()', 1, "main never returned"),
       ('kprintf("\\xff[0123456789abcdef\\xff]"); power_off(0)', 1, "main never returned"),
       ("wait(done); may_wait_forever(wait(done))", 1, "main never returned"),
       ("for (;;) sleep(1)", 124, "timeout"),
       ("disable(); for (;;) ;", 124, "with interrupts masked"),
       ("wait(done); signal(done); semtab[semcreate(0)].scount = -1", 1, "the audit failed"))
def test_a_run_fails_after(case):
    contains(graded("run", "", case[0], "--timeout", "1", status=case[1]), case[2])


@mostly_slow(8)
@cases(("v = 1", "if (v) exit()"), ("kill(1)", ""), ("", "for (;;) sleep(1)"),
       ("", "wait(done); may_wait_forever(wait(done))"))
def test_a_check_is_unfinished_after(case):
    contains(graded("check", *case, status=1), "main never returns", "verdict: unfinished")


def slow_the_limit_counts_the_machines_seconds():
    contains(graded("run", "", "sleepms(2900)", "--timeout", "3", status=0), "the end")
    contains(graded("run", "", "sleepms(3100)", "--timeout", "3", status=124), "timeout")


def slow_a_range_stops_at_the_first_seed_that_fails():
    said = turnstile("run", "--graded", "--seed", "0..50", ROOT / "examples/lost_update.c",
                     status=None)
    seed = said.err.split("--seed ")[1].split()[0]
    again = turnstile("run", "--graded", "--seed", seed, ROOT / "examples/lost_update.c", status=1)
    assert said.returncode == 1 and again.out == said.out


def slow_a_search_that_is_cut_short_always_stops_at_the_same_state():
    figures = []
    with scratch() as folder:
        for _ in range(3):
            turnstile("check", "--graded", "--timeout", "1", ROOT / "test/check/classics/buffer.c",
                      "--json", folder / "out.json", status=4)
            figures.append(json.loads((folder / "out.json").read_text()))
    assert figures[0] == figures[1] == figures[2] and figures[0]["states"] > 100


def slow_a_step_that_never_ends_is_inconclusive():
    """The interrupt comes in the middle of a step, where no state may be restored."""
    spin = 'v = 1; v = 2; ((void (*)(void))"\\xeb\\xfe")()'
    said = graded("check", spin, "v = 3; v = 4", "--timeout", "1", status=4)
    contains(said, "the time ran out", "verdict: inconclusive")
    assert "multiply" not in said


def slow_graded_needs_a_main():
    contains(turnstile("run", "--graded", status=2).err, "needs a program with a main")
    with program("int f(void) { return 0; }") as path:
        contains(turnstile("run", "--graded", path, status=2).err, "needs a program with a main")
