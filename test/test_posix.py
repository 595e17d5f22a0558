"""POSIX programs under `run`. test_posix_check.py has those for `check`."""
import json
import shutil
import sys
from contextlib import contextmanager

from support import ROOT, TEST, Skipped, cases, contains, execute, scratch, turnstile

HEADERS = "".join(f"#include <{name}.h>\n" for name in (
    "assert errno pthread semaphore stdatomic stdio stdlib time unistd".split()))
WORDS = ["-vn", "5", "-n7", "two words", "%41'\"", ""]
INPUT = "12 2.5 rest\nof the input, which is longer than a line\n"


@contextmanager
def posix_program(text, headers=HEADERS):
    with scratch() as folder:
        (folder / "program.c").write_text(f"{headers}#line 1\n{text}")
        yield folder / "program.c"


def run(text, *options, headers=HEADERS, **how):
    with posix_program(text, headers) as path:
        return turnstile("run", path, *options, **how)


def on_host(path):
    if sys.platform != "linux" or shutil.which("cc") is None:
        raise Skipped("the host has no compiler for Linux's threads")
    with scratch() as folder:
        build = ["cc", "-pthread", "-o", folder / "a"]
        if execute([*build, ROOT / "examples/pthread_counter.c"], status=None).returncode:
            raise Skipped("the host's compiler cannot build a program with threads")
        execute([*build, path, "-lm"])
        return execute([folder / "a", *WORDS], input=INPUT)


@cases(*((path, options) for path in sorted(TEST.glob("posix/*.c"))
         for options in ([], ["--seed", "5"])), (TEST / "posix/locks.c", ["--cpus", "2"]))
def slow_prints_what_the_host_does(case):
    expected = on_host(case[0])
    result = turnstile("run", case[0], *case[1], "--", *WORDS, input=INPUT)
    assert result.out == expected.out
    assert result.err.endswith(expected.err), result.err


def test_arguments_reach_main():
    out = turnstile("run", ROOT / "examples/pthread_semaphores.c", "--", "1").out
    assert out == "ping 1\npong 1\n"


def test_exit_ends_every_thread_and_shows_its_status():
    result = run("""void *leave(void *unused) { exit(3); }
        int main(void) { pthread_t t; pthread_create(&t, 0, leave, 0); for (;;); }""", status=1)
    contains(result.err, "ended with status 3")


@cases(("fork", "int main() { return fork(); }", "fork: Turnstile has threads but no child"),
       ("file", 'int main() { fopen("a", "r"); }', "fopen: Turnstile has no file system"),
       ("signal", "#include <signal.h>\nint main() { signal(SIGINT, 0); }", "has no signals"),
       ("socket", "#include <sys/socket.h>\n", "sockets are not here"),
       ("Xinu's call", "int main() { semcreate(1); }", "semcreate is not defined"),
       ("Xinu's name", "int main() { return SYSERR; }", "'SYSERR' undeclared"))
def slow_says_what_is_not_here(case):
    contains(run(case[1], status=2).err, case[2])


@cases(("stdio.h", "#include <stdio.h>\n", 'printf("%d", EOF);', "-2"),
       ("semaphore.h", "#include <stdio.h>\n#include <semaphore.h>\n",
        'printf("%d", semcount(semcreate(4)));', "4"),
       ("sem_t", "#include <stdio.h>\n#include <semaphore.h>\n",
        'sem_t s; printf("%d %d", sem_init(&s, 0, 1), EOF);', "0 -1"),
       ("both", "#include <xinu.h>\n#include <pthread.h>\nvoid *f(void *x) { return x; }\n",
        'pthread_t t; void *x; pthread_create(&t, 0, f, "x"); pthread_join(t, &x);'
        'printf("%s %d", (char *)x, EOF);', "x -2"),
       ("preprocessed", "extern struct _IO_FILE *stdout; int fputs(), pthread_create();\n"
        'void *f() { fputs("f", stdout); }\n',
        "long t; pthread_create(&t, 0, f, 0); pthread_join(t, 0);", "f"))
def slow_the_headers_decide_the_names(case):
    assert run(f"void main(void) {{ {case[2]} }}", headers=case[1]).out == case[3]


def slow_a_deadlock_is_reported_and_traced_by_name():
    with scratch() as folder:
        out = run("""struct { int balance; pthread_mutex_t lock; } account[2];
            void *keep(void *other) { pthread_mutex_lock(&account[1].lock); return 0; }
            void *idle(void *semaphore) { sem_wait(semaphore); return 0; }
            int main(void) { pthread_t t; sem_t work; sem_init(&work, 0, 0);
                pthread_create(&t, 0, keep, 0); pthread_join(t, 0);
                pthread_create(&t, 0, idle, &work); pthread_mutex_lock(&account[1].lock); }""",
                  "--trace", folder / "trace.json", status=3).out
        trace = json.dumps(json.loads((folder / "trace.json").read_text()))
    contains(out, '"main" waits for mutex "account[1].lock"', '"keep", which has ended',
             '"idle" waits for semaphore "work" in idle at program.c:3')
    contains(trace, "idle", "account[1].lock")


def slow_a_failed_assertion_ends_the_program():
    out = run("""void *fail(void *x) { assert(x); return x; }
        int main() { pthread_t t; pthread_create(&t, 0, fail, 0); pthread_join(t, 0); }""",
              status=1).out
    contains(out, 'thread 3 "fail" expected x', "The program was stopped")
    assert "deadlock" not in out and "run_thread" not in out


def slow_a_misuse_that_linux_allows_is_reported_once():
    out = run("""pthread_mutex_t m;
        int main() { pthread_mutex_unlock(&m); pthread_mutex_unlock(&m); puts("went on"); }""",
              status=1).out
    assert out.count('unlocked mutex "m", which is not locked') == 1 and "went on" in out


def slow_a_double_can_be_atomic():
    assert run('_Atomic double sum = 0.5; int main() { printf("%g", sum += 2); }').out == "2.5"


def slow_err_names_the_program_and_the_reason():
    result = run('#include <err.h>\nint main() { errno = EINVAL; err(3, "step %d", 2); }', status=1)
    contains(result.err, "program: step 2: Invalid argument\n", "status 3")


def slow_lines_of_two_threads_do_not_mix():
    out = run("""void *print(void *x) { for (int i = 0; i < 200; i++) printf("%s%s\\n", x, x); }
        int main() { pthread_t t; pthread_create(&t, 0, print, "aaaaaaaa"); print("bbbbbbbb");
            pthread_join(t, 0); }""", "--seed", "3").out
    assert set(out.split()) == {"a" * 16, "b" * 16}


def slow_gdb_names_an_element_of_an_array():
    with posix_program("""pthread_mutex_t locks[2];
            void *take(void *unused) { pthread_mutex_lock(&locks[1]); return 0; }
            void later(void) { }
            int main() { pthread_t t; take(0); pthread_create(&t, 0, take, 0); sleep(1); later(); }
            """) as path:
        contains(turnstile("debug", path, "--ex", "break later", "--ex", "continue", "--ex",
                           "xinu ps", "--ex", "quit").out, "mutex locks[1]")


def slow_gdb_names_the_thread_and_its_wait():
    out = turnstile("debug", ROOT / "examples/pthread_semaphores.c", "--seed", "0",
                    "--ex", "break pong", "--ex", "continue", "--ex", "xinu ps", "--ex", "quit").out
    contains(out, "pong", "semaphore ping_turn")
