"""Programs as courses write them: their headers, the textbook's rarer names, the usual slips."""
from support import ROOT, cases, contains, program, run_text, scratch, turnstile


def write_tree(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def run_tree(files, *words, action="run", **how):
    with scratch() as folder:
        write_tree(folder, files)
        return turnstile(action, *words, cwd=folder, **how)


def printing(expression, *headers):
    lines = "".join(f"#include {header}\n" for header in ("<xinu.h>", *headers))
    return lines + f'void main(void) {{ printf("%d", {expression}); }}\n'


def test_own_headers_come_first_and_ours_still_find_each_other():
    files = {"a.c": printing("A + B + C + D + isempty(sleepq)", "<run.h>", "<queue.h>", '"mutex.h"',
                             "<limits.h>"),
             "run.h": "#define A 1000\n", "queue.h": "#define B 200\n",
             "more/mutex.h": "#define C 30\n",
             "limits.h": "#include <limits.h>\n#define D CHAR_BIT\n"}
    assert run_tree(files, "a.c", "-Imore").out == "1239"


def test_an_error_in_an_own_header_has_its_plain_path():
    files = {"a.c": printing("1", "<run.h>"), "run.h": "\nint x = ;\n"}
    assert "\nrun.h:2:9: error" in run_tree(files, "a.c", status=2).err


def test_a_folder_stands_for_its_sources_and_headers():
    files = {"lab/main.c": printing("twice(N)", "<twice.h>"), "lab/._main.c": "\0",
             "lab/include/twice.h": "int twice(int);", "lab/build/old.c": "main() {}",
             "lab/lib/twice.c": "int twice(int n) { return 2 * n; }"}
    assert run_tree(files, "lab", "-D", "N=21").out == "42"


def test_include_acts_as_if_xinu_h_did():
    files = {"a.c": printing("sizeof(struct future) + more()", "<future.h>"),
             "b.c": "int more(void) { return sizeof(struct future) + abs(-RAND_MAX); }",
             "h/future.h": "struct future { sid32 ready; };"}
    run = run_tree(files, "a.c", "b.c", "-I", "h", "--include", "future.h", "--include=stdlib.h")
    assert run.out == str(8 + 32767)


def test_another_kernels_headers_do_not_replace_ours():
    files = {"a.c": printing("FUTURE + strlen(\"ab\")", "<future.h>", "<string.h>"),
             "include/future.h": "#define FUTURE 5\n",
             **{f"include/{name}.h": "#error theirs\n" for name in ("xinu", "kernel", "string")}}
    result = run_tree(files, "a.c", "-I", "include")
    assert result.out == "7"
    contains(result.err, "headers of another Xinu")


def test_our_own_header_folder_may_be_named():
    assert run_tree({"a.c": printing("3", "<mutex.h>")}, "a.c", "-I", ROOT / "include").out == "3"


@cases((["-I", "nowhere"], "no such folder"), (["-D", "1x"], "not NAME"),
       (["--include", "no.h"], "no such header"), (["empty"], "no .c or .h file"))
def test_bad_options(case):
    files = {"a.c": printing("1"), "empty/notes.txt": ""}
    contains(run_tree(files, "a.c", *case[0], status=2).err, case[1])


def test_a_token_belongs_to_its_macros():
    text = "#include <assert.h>\nvoid main(void) { assert(N == 0); }"
    with program(text) as path:
        token = turnstile("check", path, "-DN=1", status=1).out.split("--replay ")[1].split()[0]
        turnstile("run", path, "-DN=1", "--replay", token, status=1)
        contains(turnstile("run", path, "-DN=2", "--replay", token, status=2).out, "different")


def test_the_rarer_names():
    text = r"""#include <stddef.h>
    #include <shprototypes.h>
    memmark ready_to_use;
    void leave(void) { INITRET(); printf("not reached"); }
    void main(void) { uint32 now, start; char date[21]; uchar c = 1; ushort s = 2; uint u = 3;
        ulong l = 4; intmask mask;
        printf("%d %d %d %lu\n", MAXPRIO, PT_MSGS, SHELL_CMDPRIO, c + s + u + l);
        sleepms(1250); gettime(&now); printf("%u %u %u\n", clktime, count1000, now);
        ascdate(now, date); printf("%s, ", date); ascdate(1709251199, date); printf("%s\n", date);
        printf("%d %d %d %d\n", getdev("NULLDEV"), getdev("none"), ioerr(), ionull());
        printf("%d", notmarked(ready_to_use)); mark(ready_to_use);
        printf("%d", notmarked(ready_to_use)); markinit(); printf("%d\n", notmarked(ready_to_use));
        printf("%d %x\n", &text < (void *)main && (void *)main < &etext && &etext <= &data &&
            &data < (void *)ready_to_use && (void *)ready_to_use < &ebss && &edata <= &bss &&
            &ebss <= &end && &end == &_end && &end < minheap, htons(0x1234));
        outb(0x3ff, 0x5a); printf("%x\n", inb(0x3ff));
        mask = disable(); start = getticks(); MDELAY(7);
        printf("%u ", ((uint32)getticks() - start) / 1000000); restore(mask);
        sleepms(1); start = ctr1000; pause(); printf("%u\n", ctr1000 - start);
        xsh_echo(2, (char *[]){ "echo", "called", NULL });
        resume(create(leave, NULLSTK, MAXPRIO, "leave", 0)); halt(); printf("not reached"); }"""
    result = run_text(text, "--seed", "0")
    assert result.err == "" and result.out.splitlines() == [
        "32767 100 20 10", "1 250 946684801", "Jan  1 2000  0:00:01, Feb 29 2024 23:59:59",
        "1 -1 -1 1", "101", "1 3412", "5a", "7 1", "called"], result


def test_a_program_may_have_its_own_idea_of_those_names():
    text = """#include <stddef.h>
    #ifndef MAXPRIO
    #define MAXPRIO 50
    #endif
    enum { PT_MSGS = 3, CONTEXT }; typedef char uint; static int data[2] = { 5, 6 }, mark = 7;
    char *text = "t"; int count1000; struct { int DELAY; } shell = { 8 };
    int halt(int n) { return n; } static int isleap(int year) { return 9; }
    long gettime(void) { return 10; }
    void main(void) { sleepms(5); printf("%d %d %d %d %d %s %d %d %d %d %ld %d", MAXPRIO, CONTEXT,
        (int)sizeof(uint), data[1], mark, text, count1000, shell.DELAY, halt(2), isleap(4),
        gettime(), SHELL_CMDPRIO); }"""
    result = run_text(text)
    assert (result.out, result.err) == ("50 4 1 6 7 t 0 8 2 9 10 20", "")


@cases(("sched_cntl(1);", "sched_cntl is from the textbook's Linksys edition; the second edition "
        "has resched_cntl"),
       ("STATWORD ps;", "STATWORD is from the textbook's first edition"),
       ("tid_typ id;", "Embedded Xinu"), ("udp_send(1, 0, 0);", "belongs to the network"),
       ('open(LFILESYS, "a", "r");', "LFILESYS belongs to the file systems"),
       ("data = 1;", "'data' undeclared"))
def test_a_name_that_is_not_here_is_explained(case):
    contains(run_text(f"void main(void) {{ {case[0]} }}", status=2).err, "program.c:", case[1])


def test_a_header_that_is_not_here_is_explained():
    contains(run_text("#include <net.h>", status=2).err, "no net.h; it belongs to the network")


CREATES = """#include <stdarg.h>
#define START(f, ...) resume(create((void *)f, 2048, 20, "a, (b", __VA_ARGS__))
void none() {} static void two(int a, void (*b)(int, int)) {} void wide(double d) {}
void many(int n, ...) { va_list rest; va_start(rest, n); }
void main(void) { void *unknown = none; int count = 0;
START(none, 0); START(none, 0, NULL); START(two, 2, 1, "x,y"); START(wide, 2, 1.5);
START(many, 3, 1, 2, 3); START(none, count); START(unknown, 1, 7);
START(two, 1, 3, 4);
START(two, 2, 3);
START(none, 1, 7);
START(&two, 0);
START(unknown, 2, 7);
START(wide, 1, 1.5); }"""


def test_a_create_with_the_wrong_count_is_named():
    warnings = [line.partition("program.c:")[2].replace(": warning: create is told to pass", "")
                for line in run_text(CREATES).err.splitlines()]
    assert warnings == [
        "9 1 argument, but 2 are given after the count and two takes 2",
        "10 2 arguments, but 1 is given after the count", "11 1 argument, but none takes 0",
        "12 0 arguments, but two takes 2", "13 2 arguments, but 1 is given after the count",
        "14 1 argument, but 1 is given after the count and wide takes 1; a double or a long long "
        "counts as two"], warnings


@cases(("", 0), ('printf("%d", n);', 1))
def test_check_gives_no_ok_if_a_missing_argument_is_used(case):
    files = {"f.c": f"#include <xinu.h>\nvoid f(int n) {{ {case[0]} }}",
             "a.c": '#include <xinu.h>\nvoid f();\nmain() { resume(create(f, 999, 9, "f", 0)); }'}
    contains(run_tree(files, "a.c", "f.c", action="check", status=case[1]).err, "a.c:3: warning")


LEAK = """int take(int fail) { intmask mask = disable();
    if (fail) return SYSERR;
    restore(mask); return OK; }
void good(void) { take(0); sleepms(1); disable(); enable(); }
void leaves(void) { disable(); exit(); }
void bad(void) { take(0); take(1); sleepms(2); take(0); }
void start(void *f, char *name) { resume(create(f, 2048, 20, name, 0)); }
void main(void) { start(bad, "bad"); start(bad, "bad"); start(good, "good"); start(leaves, "l"); }
"""


def test_returning_with_interrupts_masked_is_named():
    result = run_text(LEAK, "--seed", "0")
    assert result.out == "" and result.err.count("warning") == 1, result.err
    contains(result.err, '"bad" returned with interrupts masked', "take at program.c:2")
    with program(LEAK) as path:
        contains(turnstile("check", path, status=1).out, "masked", "verdict: fault")


def test_the_clocks_variables_may_be_declared_again():
    text = """extern uint32 ctr1000, clktime;
    void main(void) { sleepms(1001); printf("%u %u", ctr1000, clktime); }"""
    assert run_text(text, "--seed", "0").out == "1001 1"


@cases("halt()", "DELAY(5)", "outb(0xf4, 0)")
def test_check_refuses_what_would_end_or_escape_the_search(call):
    with program(f"void main(void) {{ {call}; }}") as path:
        contains(turnstile("check", path, status=2).err, f"calls {call.partition('(')[0]}")


LOST = """void scout(pid32 camp) { for (int i = 0; i < SENDS; i++)
    send(camp, 77); }
void main(void) { resume(create(scout, 2048, 25, "north", 1, getpid()));
    resume(create(scout, 2048, 25, "south", 1, getpid())); receive(); receive(); }"""


@cases(("run", 3), ("check", 1))
def test_a_deadlock_names_the_messages_that_were_refused(case):
    with program(LOST) as path:
        sent, silent = (turnstile(case[0], path, f"-DSENDS={sends}", status=case[1]).out
                        for sends in (2, 0))
    contains(sent, '1 message from process 2 "north" to "main" was refused, at program.c:3',
             '2 messages from process 3 "south" to "main" were refused')
    contains(silent, 'the exit message of process 3 "south" to "main" was refused')
    assert '"north" to' not in silent
