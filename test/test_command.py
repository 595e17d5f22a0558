"""The turnstile command, with programs as students write and save them."""
import re
import signal
import subprocess
import sys

from support import (BUILD, COMMAND, ROOT, TEST, Terminal, cases, contains, execute, find,
                     processes_in, program, run_text, scratch, turnstile)

HELLO = '/* café */\n#include <xinu.h>\n#include "word.h"\nvoid main(void)\n{\n' \
        '\tkprintf("%s " \\\n"%d\\n", WORD, __LINE__);\n}\n'
FOREVER = 'void main(void) { kprintf("started\\n"); for (;;) ; }'
COPY = 'void main(void) { int c; while ((c = getchar()) != EOF) putchar(c); }'


@cases(("utf-8", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"),
       ("latin-1", "\r"))
def test_however_it_was_saved(case):
    encoding, line_end = case
    with scratch() as top:
        folder = top / "it's \"my\" $HOME, é=1"
        folder.mkdir()
        for name, text in (("-a b.c", HELLO), ("word.h", '#define WORD "hello"\n')):
            (folder / name).write_bytes(text.replace("\n", line_end).encode(encoding))
        folder.chmod(0o555)
        assert turnstile("run", "./-a b.c", cwd=folder).out == "hello 7\n"
        assert len(list(folder.iterdir())) == 2
        folder.chmod(0o755)


def test_several_files_with_their_own_headers():
    with scratch() as folder:
        (folder / "part").mkdir()
        (folder / "queue.h").write_text("int shared;\nvoid fill(void);\n")
        (folder / "part/a.c").write_text('#include "../queue.h"\nvoid fill(void) { shared = 7; }')
        (folder / "a.c").write_text('#include <xinu.h>\n#include "queue.h"\n'
                                    'main() { fill(); kprintf("%d\\n", shared); }')
        assert turnstile("run", "a.c", "--seed", "1", "part/a.c", cwd=folder).out == "7\n"


@cases(("curly", "void main(void) {\nkprintf(“hi”); }", "program.c:3: a curly quote"),
       ("space", "/* \u00a0 */\nint\u00a0x; void main(void) {}", "program.c:3: a non-breaking"),
       ("socket", "#include <sys/socket.h>\n", "program.c:2: there is no sys/socket.h; it belongs"),
       ("screate", "void main(void) {\nscreate(1); }", "program.c:3: screate is from the"),
       ("assert without its header", "void main(void) { assert(1); }", "#include <assert.h> at"),
       ("undefined", "void main(void) {\nnowhere(); }", "program.c:3: nowhere is not defined"),
       ("no main", "int x;", "there is no main"),
       ("huge", "char x[1 << 30]; void main(void) {}", "more than 256 MiB"),
       ("syntax", "void main(void) { int }", "program.c:2:23: error"))
def test_refuses_with_the_cause(case):
    result = run_text(case[1], status=2)
    contains(result.err, case[2])
    assert result.out == ""


@cases(("nowhere.c", "no such file"), ("--seed=x", "not a seed"), ("--seed=5..1", "rising"),
       ("--timeout=0", "seconds"), ("--bogus", "no option"), ("/dev/null", "not a file"))
def test_bad_usage(case):
    contains(turnstile("run", case[0], status=2).err, case[1])


def test_a_programs_names_never_clash_with_the_kernels():
    text = """typedef int mutex_t, bool, size_t; int lock, trace, tty, shell, fault, wake, block;
        int mutex_lock(mutex_t *m) { return 5; } int audit(void) { return 6; }
        char *malloc(int n) { return "mine"; } int choose_next = 1;
        int main(int argc, char **argv) { sleepms(1);
            printf("%d %d %s %d %s\\n", mutex_lock(0), audit(), malloc(1), argc, argv[0]); }"""
    assert run_text(text).out == "5 6 mine 1 main\n"


def test_each_header_stands_alone():
    settings = dict(line.split("=", 1) for line in
                    (BUILD / "release/toolchain").read_text().splitlines())
    gcc = settings["cross"] + "gcc"
    own = execute([gcc, "-print-file-name=include"]).out.strip()
    execute([gcc, *settings["compile"].split(), "-Iinclude", "-Iconfig", "-isystem", own,
             *[f"-Iinclude/{name}" for name in ("libc", "locks", "tools", "extras")],
             "-fsyntax-only", "-x", "c", *ROOT.glob("include/**/*.h")])


def test_functions_become_commands():
    text = """shellcmd xsh_greet(int n, char *a[]) { printf("%d %s\\n", n, a[1]); return 0; }
        shellcmd xsh_fail(int n, char *a[]) { return 1; }"""
    assert run_text(text, "--cmd", "greet 'a, %41 $b'").out == "2 a, %41 $b\n"
    run_text(text, "--cmd", "fail", status=1)


@cases("--timeout=100", "--seed=3")
def test_piped_input_arrives_whole(option):
    data = bytes(range(32, 256)) * 50 + b"\nlast"
    assert run_text(COPY, option, input=data).stdout == data


def test_scanf_reads_the_console():
    text = """#include <stdio.h>
        void main(void) { int a, b; char rest[9]; scanf("%d %d", &a, &b); fgets(rest, 9, stdin);
            printf("%d%s", a + b, rest); }"""
    assert run_text(text, input="1\r\n2 x\r\n").out == "3 x\n"


def test_the_rest_of_stdio_and_stdlib():
    text = """#include <stdio.h>
        #include <stdlib.h>
        void main(void) { int a, first; fscanf(stdin, "%x", &a); fputc(fgetc(stdin), stdout);
            fputc(kgetc(), stdout); srand(a); first = rand(); srand(a);
            printf("%d %d ", a, first == rand()); printf("%d %d ", first == rand(), fflush(stdout));
            fputs("a", stdout); puts("b"); abort(); }"""
    out = run_text(text, "--seed", "0", input="1f,k", status=1).out
    assert out.startswith(",k31 1 0 0 ab\naborted: "), out


def test_terminal_modes():
    text = """void main(void) { char line[20]; int n;
        printf("cooked\\n"); n = read(CONSOLE, line, 20); printf("[%.*s]\\n", n - 1, line);
        control(CONSOLE, TC_MODEK, 0, 0); printf("cbreak\\n"); printf("<%d>\\n", getchar());
        control(CONSOLE, TC_MODER, 0, 0); printf("raw\\n"); printf("<%d>\\n", getchar());
        control(CONSOLE, TC_MODEC, 0, 0); printf("end\\n"); printf("<%d>\\n", getchar()); }"""
    with program(text) as path, Terminal([*COMMAND, "run", path]) as terminal:
        for cue, keys, answer in (("cooked\n", "zz\x15abx\x7fc\r", "[abc]"),
                                  ("cbreak\n", "q", "q<113>"),
                                  ("raw\n", "\r", "<13>"), ("end\n", "\x04", "<-2>")):
            terminal.expect(cue)
            terminal.type(keys)
            terminal.expect(answer)
        assert terminal.finish() == 0 and terminal.is_sane()


def test_counts_instructions():
    text = """void main(void) { uint32 start = getticks(); __asm__(".rept 1000; nop; .endr");
        kprintf("%u", (uint32)getticks() - start); }"""
    assert 1000 < int(run_text(text, "--count-instructions").out) < 1030


def test_timeout_says_where_each_process_was():
    text = """void nap(void) { sleep(1000); }
        void main(void) { resume(create(nap, 1024, 30, "napper", 0)); disable();
            for (;;) ; }"""
    out = run_text(text, "--timeout", "2", status=124).out
    contains(out, "timeout", '"main" was running, with interrupts masked', "program.c:4",
             '"napper" was waiting for the clock', "program.c:2")


def test_control_c_leaves_no_qemu_and_a_sane_terminal():
    with program(FOREVER) as path, scratch() as temporary:
        with Terminal([*COMMAND, "run", path], env={"TMPDIR": str(temporary)}) as terminal:
            terminal.expect("started")
            assert processes_in(temporary)
            terminal.type("\x03")
            assert terminal.finish() == 130 and terminal.is_sane()
        assert not processes_in(temporary) and not list(temporary.iterdir())


# interrupt_main marks the signal as received and wakes nobody, like one that comes just before
# the command blocks.
UNNOTICED_SIGNAL = """import _thread, runpy, sys, threading, time
def interrupt(folder):
    while not processes_in(folder):
        time.sleep(0.05)
    time.sleep(1)
    _thread.interrupt_main()
from support import processes_in
threading.Thread(target=interrupt, args=[sys.argv.pop(1)], daemon=True).start()
runpy.run_path(sys.argv.pop(1), run_name="__main__")"""


@cases("--timeout=1000", "--seed=1..2")
def test_a_signal_just_before_blocking_is_not_lost(option):
    with program(FOREVER) as path, scratch() as temporary:
        execute([sys.executable, "-c", UNNOTICED_SIGNAL, temporary, COMMAND[-1], "run", path,
                 "--timeout=1000", option], status=130, cwd=TEST, env={"TMPDIR": str(temporary)})
        assert not processes_in(temporary) and not list(temporary.iterdir())


def test_a_closed_pipe_ends_the_run():
    with program('void main(void) { for (;;) printf("y\\n"); }') as path:
        with subprocess.Popen([*COMMAND, "run", path], stdout=subprocess.PIPE) as run:
            run.stdout.readline()
            run.stdout.close()
        assert run.returncode == 128 + signal.SIGPIPE


RACY = TEST / "data/racy.c"


def test_a_seed_repeats_and_seeds_differ():
    listing = turnstile("run", RACY, "--seed", "1..12").out
    assert int(find(r"12 seeds, (\d+) different", listing)[1]) >= 6
    assert listing == turnstile("run", RACY, "--seed", "1..12").out
    for seed, line in re.findall(r"seed: (\d+)\n    (.*\n)", listing)[:2]:
        assert turnstile("run", RACY, "--seed", seed).out == line


def test_a_seed_repeats_however_slowly_input_comes():
    text = """volatile int n; void spin(void) { for (;;) n++; }
        void main(void) { int p = create(spin, 1024, 20, "spin", 0); resume(p);
            while (getchar() != EOF) printf("%d %u\\n", n, ctr1000); kill(p); }"""
    with program(text) as path:
        prompt = turnstile("run", path, "--seed", "5", input="a\nbc").out
        slow = execute(["sh", "-c", '(echo a; sleep 1; printf bc) | "$@"', "sh", *COMMAND, "run",
                        path, "--seed", "5"]).out
    assert prompt == slow and prompt.count("\n") == 4


def test_sleeps_keep_their_lengths_under_any_seed():
    listing = turnstile("run", TEST / "programs/sleepers.c", "--seed", "0..5").out
    contains(listing, "6 seeds, 1 different outcome", "clktime advanced by 2")
