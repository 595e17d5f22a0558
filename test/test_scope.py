"""PTHREAD_SCOPE_PROCESS: threads that the library schedules on a few processes."""
import re

from support import (PROMPT, TEST, cases, contains, find, interactive, reported_results, scratch,
                     shell, turnstile)

PRELUDE = """#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>
pthread_mutex_t a = PTHREAD_MUTEX_INITIALIZER, b = PTHREAD_MUTEX_INITIALIZER;
pthread_t start(void *(*function)(void *)) {
    pthread_attr_t attributes; pthread_t thread; pthread_attr_init(&attributes);
    pthread_attr_setscope(&attributes, PTHREAD_SCOPE_PROCESS);
    pthread_attr_setstacksize(&attributes, 32768);
    assert(pthread_create(&thread, &attributes, function, NULL) == 0); return thread; }
"""  # the test's own text begins on line 11


def posix(text, *options, action="run", **how):
    with scratch() as folder:
        (folder / "p.c").write_text(PRELUDE + text)
        return turnstile(action, folder / "p.c", *options, **how)


def objects(level, scopes, *options):
    path = TEST / "posix/scope/scopes.c"
    return reported_results(turnstile("run", path, *options, "--", level, scopes))


def test_every_object_among_both_scopes():
    return objects("2", "pps", "--seed", "1")


@cases("1 p --seed=2", "3 p --seed=3", "1 ps --seed=4", "0 pps --cpus=2 --seed=1", "3 p --cpus=2")
def slow_every_object(case):
    results = objects(*case.split())
    assert not any(results.values()), results


def test_threads_on_one_process_switch_only_when_they_yield():
    out = posix("""void *speak(void *unused) { for (int i = 0; i < 3; i++) {
            printf("%d", (int)pthread_self()); for (volatile int n = 0; n < 300000; n++) ;
            printf("%d ", (int)pthread_self()); sched_yield(); } return NULL; }
        void *both(void *unused) { pthread_t x = start(speak), y = start(speak);
            pthread_join(x, NULL); pthread_join(y, NULL); return NULL; }
        int main(void) { pthread_join(start(both), NULL); }""", "--seed", "1").out
    assert out.split() == ["33", "44"] * 3, out


def slow_more_threads_than_the_kernel_has_processes():
    contains(posix("""pthread_barrier_t all; int count;
        void *meet(void *unused) { pthread_barrier_wait(&all); usleep(1000);
            if (++count == 1000) printf("all met"); return NULL; }
        int main(void) { pthread_barrier_init(&all, NULL, 1000);
            for (int i = 0; i < 1000; i++) start(meet);
            pthread_exit(NULL); }""", "--seed", "0").out, "all met")


SPINNING = """_Atomic int flag;
    void *spin(void *unused) { while (!flag) ; return NULL; }
    void *set(void *unused) { flag = 1; return NULL; }
    int main(void) { pthread_t x = start(spin), y = start(set);
        pthread_join(x, NULL); pthread_join(y, NULL); printf("joined"); }"""


def slow_what_check_passes_also_ends_when_a_thread_never_yields():
    find(r"^verdict: ok", posix(SPINNING, action="check").out)
    result = posix(SPINNING, "--seed", "0")
    contains(result.out, "joined")
    contains(result.err, 'thread "set" has waited 1000 ms')


def slow_check_finds_a_race_that_one_process_hides():
    racy = """int count; void *add(void *unused) { count++; return NULL; }
        int main(void) { pthread_setconcurrency(1); pthread_t x = start(add), y = start(add);
            pthread_join(x, NULL); pthread_join(y, NULL); assert(count == 2); }"""
    contains(posix(racy, action="check", status=1).out, "count", "add")


DEADLOCK = """void *left(void *unused) { pthread_mutex_lock(&a); usleep(5000);
        pthread_mutex_lock(&b); return NULL; }
    void *right(void *unused) { pthread_mutex_lock(&b); usleep(5000);
        pthread_mutex_lock(&a); return NULL; }
    void *extra(void *unused) { usleep(2000); pthread_mutex_lock(&a); return NULL; }
    int main(void) { pthread_setconcurrency(4); pthread_t first = start(left); start(right);
        for (int i = 0; i < %d; i++) start(extra);
        pthread_join(first, NULL); }"""


@cases("1", "2")
def slow_a_deadlock_names_the_threads_and_their_cycle(cpus):
    out = posix(DEADLOCK % 0, "--seed", "0", "--cpus", cpus, status=3).out
    find(r'"left" waits for mutex "b" in left at p.c:12\n +held by thread \d+ "right"', out)
    find(r'"main" waits for thread \d+ "left"', out)
    assert "in a cycle" in out and "carrier" not in out, out


def slow_a_deadlock_of_more_threads_than_processes():
    result = posix(DEADLOCK % 200, "--seed", "0", status=3)
    left_out = int(find(r"no room for (\d+) more", result.err)[1])
    assert left_out + len(re.findall(r"waits for mutex .* at p.c", result.out)) == 202, result.out


@cases(("sched_yield(); return (char *)bad(unused) + 1;", "1", "stack overflow", "32768-byte"),
       ("return (char *)bad(unused) + 1;", "2", "stack overflow", "32768-byte"),
       ("return *(void **)unused;", "1", "null pointer", "address 0"),
       ("pthread_mutex_lock(&a); pthread_mutex_lock(&a); return NULL;", "1", "misuse", '"a"'))
def slow_a_fault_names_the_thread(case):
    body, cpus, kind, detail = case
    out = posix("void *bad(void *unused) { %s }\n" % body +
                """void *good(void *unused) { for (;;) sched_yield(); }
                int main(void) { start(good); pthread_join(start(bad), NULL); }""",
                "--seed", "0", "--cpus", cpus, status=1).out
    find(rf'^{kind}: thread \d+ "bad" .*{detail}', out)
    find(r"^ +bad +p.c:11", out)


def slow_a_timeout_shows_the_threads_that_are_not_running():
    out = posix("""void *stuck(void *unused) { pthread_mutex_lock(&a); return NULL; }
        void *loop(void *unused) { for (;;) ; }
        int main(void) { pthread_mutex_lock(&a); start(stuck);
            pthread_join(start(loop), NULL); }""",
                "--timeout", "4", status=124).out
    find(r'"loop" was running', out)
    find(r'"stuck", of process scope, was waiting for mutex "a"\n(    .*\n)*    stuck +p.c:11', out)


def figures(out, name):
    return [int(figure) for figure in find(
        rf"{name}: switch (\d+) ns, share (\d+)%, (\d+) ms while", out).groups()]


def slow_the_demo_tells_the_models_apart_and_frees_what_it_took():
    lines = "demo scope", "memstat", "demo scope many-to-many", "memstat", "audit", "uptime"
    out = turnstile("run", "--count-instructions", *[f"--cmd={line}" for line in lines]).out
    one, each, two = (figures(out, name) for name in ("many-to-one", "one-to-one", "many-to-many"))
    assert 50 < one[0] < each[0], out
    assert 45 <= one[1] <= 55 and 60 <= two[1] <= 72 and 73 <= each[1] <= 85, out
    assert one[2] == 0 and each[2] > 40 and two[2] > 40, out
    assert len(set(re.findall(r"(\d+) bytes free", out))) == 1, out
    contains(out, "audit: ok", "3 processes")


def slow_the_demo_on_two_processors():
    find(r"^result: .*speed-up \d\.\d\d",
         shell("demo scope many-to-many --ms 20", options=["--cpus", "2"]))


def slow_the_demo_runs_again_after_ctrl_c():
    with interactive() as terminal:
        terminal.type("demo scope many-to-many --ms 400\r")
        terminal.expect("concurrency of 2")
        terminal.type("\x03")
        terminal.expect(PROMPT)
        contains(terminal.ask("demo scope many-to-one --ms 20"), "0 ms while blocked")
        contains(terminal.ask("audit"), "audit: ok")
