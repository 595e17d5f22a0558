"""Kernels that a student has changed. test_edits_manual.py runs the manual's examples."""
import json
import re
from pathlib import Path

from support import (ROOT, cases, contains, edited_kernel, execute, find, in_kernel, program,
                     run_text, scratch)

XINU = "#include <xinu.h>\n"
TICKETS = """
static int32 next;
syscall take_ticket(void)
{
    intmask mask = disable();
    int32 ticket = next;

    next = ticket + 1;
    restore(mask);
    return ticket;
}
"""
UNMASKED_TICKETS = re.sub(r".*mask.*\n", "", TICKETS)
CUSTOMERS = """#include <assert.h>
syscall take_ticket(void);
sid32 done;
int32 got[2];
process customer(int32 me) { got[me] = take_ticket(); return signal(done); }
process main(void)
{
    done = semcreate(0);
    resume(create(customer, 2048, 20, "a", 1, 0));
    resume(create(customer, 2048, 20, "b", 1, 1));
    wait(done);
    wait(done);
    assert(got[0] != got[1]);
    return OK;
}
"""
SCHEDULER = XINU + """
uint32 decisions;
void resched(void)
{
    pid32 old = currpid;

    if (Defer.ndefers > 0) {
        Defer.attempt = TRUE;
        return;
    }
    decisions++;
    if (proctab[old].prstate == PR_CURR) {
        proctab[old].prstate = PR_READY;
        insert(old, readylist, proctab[old].prprio);
    }
    currpid = dequeue(readylist);
    proctab[currpid].prstate = PR_CURR;
    preempt = QUANTUM;
    if (currpid != old)
        ctxsw(&proctab[old].prstkptr, &proctab[currpid].prstkptr);
}
shellcmd xsh_decisions(int32 nargs, char *args[])
{
    uint32 before = decisions;

    resched_cntl(DEFER_START);
    yield();
    resched_cntl(DEFER_STOP);
    printf("%s\\n", decisions > before ? "mine" : "not mine");
    return SHELL_OK;
}
"""
OWN_DEFERRAL = """
status resched_cntl(int32 action)
{
    intmask mask = disable();

    if (action == DEFER_START && Defer.ndefers++ == 0)
        Defer.attempt = FALSE;
    if (action == DEFER_STOP && --Defer.ndefers == 0 && Defer.attempt)
        resched();
    restore(mask);
    return OK;
}
"""


def appended(path, text):
    return (ROOT / path).read_text() + text


def with_program(tree, action, text, *options, **how):
    with program(text) as path:
        return in_kernel(tree, action, path, *options, **how)


def commands(tree, *lines, options=(), **how):
    return in_kernel(tree, "run", *options, *[f"--cmd={line}" for line in lines], **how)


def test_manifest_tells_added_changed_and_deleted_files():
    edits = {"device/new/ticket.c": "int ticket;\n", "apps/mine.c": "int mine;\n",
             "system/kill.c": ("#include", "int kills;\n#include"),
             "system/choose.c": ("#include", "/* Only a comment. */\r\n#include")}
    with edited_kernel(edits) as tree:
        def differences():
            return execute(["sh", "config/manifest.sh", "compare"], cwd=tree).out.split()

        (tree / "system/mark.c").unlink()
        assert differences() == ["added:apps/mine.c", "added:device/new/ticket.c",
                                 "changed:system/kill.c", "changed:system/mark.c"]
        execute(["make", "manifest"], cwd=tree)
        assert differences() == ["added:apps/mine.c"]
        names = ["system/my file.c", "apps/it's.c", 'include/a"b.h', "lib/$(error x).c"]
        for name in names:
            (tree / name).write_text("")
        contains(commands(tree, "echo", status=2).err, "rename it", *names)


def test_added_files_give_commands_and_a_main_and_are_checked():
    edits = {"device/new/ticket.c": XINU + UNMASKED_TICKETS,
             "system/mine.c": XINU + """int trace = 5;
                 double mutex_lock(int n) { return n * trace / 2.0; }
                 int xsh_half(void) { printf("%.1f\\n", mutex_lock(1)); return 0; }""",
             "apps/shop.c": XINU + CUSTOMERS + 'void hello(void) { printf("hi\\n"); }\n'}
    with edited_kernel(edits) as tree:
        result = commands(tree, "half", "hello", "demo inversion")
        assert result.out.startswith("2.5\nhi\n")
        contains(result.err, "main does not run")
        contains(in_kernel(tree, "check", status=1).out, "ticket.c:", "next write")


def test_a_programs_states_are_shown_by_name():
    text = """#include <inspect.h>
#define PR_LOW 9
#define PR_GATE (PR_RECTIM + 1)
#define PR_FORMAT "%s "
enum { PR_DOOR = 0x9, /* a, b */ PR_STILE, PR_FAR = PR_GATE << 2 };
void enter(void) { proctab[0].prstate = PR_DOOR; }
void main(void) { for (int n = 8; n < 40; n += n < 11 ? 1 : 21) printf(PR_FORMAT, state_name(n)); }
"""
    assert run_text(text).out.split() == ["PR_GATE", "PR_DOOR", "PR_STILE", "11", "PR_FAR"]


@cases("device/uart.c", "config/devices.c", "system/x86/pit.c", "lib/format.c", "boot/options.c",
       "debug/symbols/describe.c", "apps/deep/er/ticket.c", "shell/ticket.c")
def slow_check_finds_a_missing_disable_in(path):
    def edit(text):
        text = "#include <kernel.h>\n" + text.replace("next", "next_ticket")
        return appended(path, text) if (ROOT / path).exists() else text

    with edited_kernel({path: edit(UNMASKED_TICKETS)}) as tree:
        out = with_program(tree, "check", CUSTOMERS, status=1).out
        # A step inside the C library is shown at the program's line, as always.
        contains(out, "program.c:" if path.startswith("lib/") else Path(path).name + ":",
                 "next_ticket write")
        (tree / path).write_text(edit(TICKETS))
        # The search runs no interrupt handler, so it cannot vouch for a changed console driver.
        with_program(tree, "check", CUSTOMERS, status=4 if path == "device/uart.c" else 0)


def slow_check_preempts_added_assembly():
    def source(steps):
        return (f".data\nnext: .byte 0, 0, 0, 0\n.text\n.globl take_ticket\ntake_ticket:\n{steps}"
                "\nret /* the ticket is in eax */\n")

    with edited_kernel({"system/ticket.S": source("movl next, %eax\nincl next")}) as tree:
        with_program(tree, "run", CUSTOMERS)
        contains(with_program(tree, "check", CUSTOMERS, status=1).out, "verdict: assertion")
        (tree / "system/ticket.S").write_text(source("movl $1, %eax\nlock\nxaddl %eax, next"))
        contains(with_program(tree, "check", CUSTOMERS).out, "verdict: ok")


@cases(("system/ctxsw.S", ".globl take_ticket\ntake_ticket: movl %s, %%eax; incl %s; ret\n"),
       ("system/mark.c", """int take_ticket(void)
        { int n; __asm__ volatile("movl %s, %%0; incl %s" : "=r"(n)); return n; }\n"""))
def slow_check_gives_no_ok_for_assembly_in_a_changed_file(case):
    path, text = case
    edits = {path: appended(path, text % ("next", "next")), "system/next.c": "int next;\n"}
    with edited_kernel(edits) as tree:
        contains(with_program(tree, "check", CUSTOMERS, status=4).out, f"your assembly in {path}")


def slow_check_gives_no_ok_if_a_tick_could_switch_or_the_clock_is_kept():
    text = """void work(void) { }
        void main(void) { resume(create(work, 999, 30, "work", 0)); }"""
    with edited_kernel({"system/ready.c": ("\t\tresched();\n", "")}) as tree:
        contains(with_program(tree, "check", text, status=4).out, "higher priority was ready")
    with edited_kernel({"system/create.c": ("child->job = parent->job;", "child->job = ctr1000;")}
                       ) as tree:
        contains(with_program(tree, "check", text, status=4).out, "the clock is read")


def slow_a_priority_changed_behind_the_ready_lists_back_is_no_deadlock():
    lend = XINU + """void lend(pid32 pid)
        { intmask mask = disable(); proctab[pid].prprio += 5; restore(mask); }"""
    text = """void lend(pid32); sid32 done;
        void work(void) { signal(done); }
        void main(void) { pid32 pid = create(work, 999, 10, "work", 0);
            done = semcreate(0); resume(pid); lend(pid); wait(done); }"""
    with edited_kernel({"system/lend.c": lend}) as tree:
        contains(with_program(tree, "check", text, status=4).out, "not in the order of priority")


def slow_restore_in_a_file_with_private_headers_is_no_assembly():
    bump = XINU + """#include <core/scheduler.h>
        int total; void bump(void) { intmask mask = disable(); total++; restore(mask); }"""
    text = """#include <assert.h>
        void bump(void); extern int total;
        void main(void) { resume(create(bump, 999, 20, "bump", 0)); bump(); assert(total == 1); }"""
    with edited_kernel({"system/bump.c": bump}) as tree:
        out = with_program(tree, "check", text, "--full", status=1).out
    assert "total write" in out and " asm" not in out, out


def slow_check_names_an_unmasked_resched():
    with edited_kernel({"system/pass.c": XINU + "void pass(void)\n{\n    resched();\n}\n"}) as tree:
        out = with_program(tree, "check", "void pass(void);\nvoid main(void) { pass(); }",
                           status=1).out
        contains(out, "unmasked call", "resched", "pass.c:4")


def slow_check_gives_no_ok_for_a_call_that_uses_a_port():
    with edited_kernel({"device/port.c": XINU + "int probe(void) { return inb(0x80); }"}) as tree:
        with_program(tree, "check", "void main(void) {}")
        out = with_program(tree, "check", "int probe(void);\nvoid main(void) { probe(); }",
                           status=4).out
        contains(out, "device/port.c calls inb")


@cases(("alone", ""), ("with its deferral", "struct defer Defer;" + OWN_DEFERRAL),
       ("with an initializer", "struct defer Defer = { 0 };" + OWN_DEFERRAL))
def slow_resched_c_takes_the_place_of_ours(case):
    with edited_kernel({"system/resched.c": SCHEDULER + case[1]}) as tree:
        result = commands(tree, "decisions", "sched rr", "decisions", "sched xinu", "decisions",
                          "audit")
        assert result.out.startswith("mine\nnot mine\nmine\n"), result.out
        assert result.err.count("system/resched.c, is set aside") == 1, result.err
        report = in_kernel(tree, "run", ROOT / "test/faults/stuck.c", status=3)
        contains(report.out + report.err, "stuck.c:12")
        out = with_program(tree, "check", "void main(void) {}", status=4).out
        contains(out, "did not use your scheduler", "verdict: inconclusive")


@cases(("system/resched.c", SCHEDULER), ("system/choose.c", ("prprio > first", "prprio >= first")))
def slow_the_tools_say_when_they_set_a_scheduler_aside(case):
    notice = f"{case[0]}, is set aside"
    with edited_kernel(dict([case])) as tree:
        assert notice not in commands(tree, "echo").err
        contains(commands(tree, "echo", options=["--policy", "rr"]).err, notice)
        contains(commands(tree, "gantt fcfs A:0:3 B:1:2").err, notice)
        contains(commands(tree, "demo prodcons", options=["--cpus", "2"]).err, notice)
        contains(with_program(tree, "check", "void main(void) {}", status=4).out, case[0])


def slow_a_changed_clock_ages_keys_and_uses_double():
    aging = """double load;
void clkhandler(void)
{
    load = 0.5 * load + 0.5 * (currpid != NULLPROC);
    for (pid32 pid = firstid(readylist); pid < NPROC; pid = queuetab[pid].qnext)
        queuetab[pid].qkey += pid != NULLPROC;
"""
    text = """#include <inspect.h>
extern double load;
volatile int ran;
void low(void) { ran = 1; }
void main(void)
{
    resume(create(low, 4096, 5, "low", 0));
    while (!ran)
        if (audit() != NULL)
            panic(audit());
    printf("%.1f\\n", load);
}
"""
    with edited_kernel({"system/clock.c": ("void clkhandler(void)\n{\n", aging)}) as tree:
        assert with_program(tree, "run", text, "--seed", "0").out == "1.0\n"
        contains(with_program(tree, "check", "void main(void) {}", status=4).out, "clock handler")


def slow_a_students_names_do_not_clash_with_ours():
    edits = {
        "include/mutex.h": "#pragma once\ntypedef struct waitable { sid32 sem; } mutex_t;\n"
                           "#define MUTEX_BARGING 0\nvoid mutex_lock(mutex_t *lock, int why);\n",
        "include/xinu.h": ("#include <prototypes.h>",
                           "#include <mutex.h>\n#include <prototypes.h>"),
        "include/prototypes.h": appended("include/prototypes.h",
                                         "int32 trace_start(char *why);\nvoid usage(mutex_t *);\n"),
        "include/process.h": appended("include/process.h", "extern int32 trace;\n"),
        "system/mutex.c": XINU + "void mutex_lock(mutex_t *lock, int why)\n"
                                 "{ trace += why; wait(lock->sem); }\n"
                                 "int32 trace_start(char *why) { return *(volatile int *)NULL; }\n",
        # One changed file means the student's name, and the other means ours.
        "system/create.c": ("int32 prcount;", "int32 prcount, trace = 40;"),
        "system/start.c": appended("system/start.c", "int32 unrelated;\n")}
    text = """void main(void)
{
    mutex_t lock = { semcreate(1) };
    mutex_lock(&lock, 2);
    printf("%d\\n", trace);
    trace_start("to fail");
}
"""
    with edited_kernel(edits) as tree, scratch() as folder:
        result = with_program(tree, "run", text, "--trace", folder / "trace.json", status=1)
        assert result.out.startswith("42\n") and json.loads((folder / "trace.json").read_text())
        find(r"^ +trace_start +mutex.c:4", result.out + result.err)
        commands(tree, "demo inversion", "trace demo prodcons")
        contains(with_program(tree, "check", text, status=1).out, "mutex.c:4")


def slow_a_program_that_includes_our_header_gets_our_function():
    with edited_kernel({"system/mine.c": "int mutex_lock(void) { return 77; }\n"}) as tree:
        call = 'void main(void) { %s printf("%%d", mutex_lock(%s)); }'
        assert with_program(tree, "run", "int mutex_lock(void);" + call % ("", "")).out == "77"
        ours = "#include <mutex.h>\n" + call % ('mutex_t m; mutex_init(&m, "m", 0);', "&m")
        assert with_program(tree, "run", ours).out.startswith("1")


@cases(({"system/wait.c": XINU + "syscall wait(sid32 sem) { return OK; }"},
        "wait is defined in both system/semaphore.c and system/wait.c"),
       ({"system/clkhandler.c": "void clkhandler(void) {}"}, "system/clock.c and system/clkh"),
       ({"system/a.c": "int twice = 1;", "apps/b.c": "int twice = 2;"}, "apps/b.c and system/a.c"),
       ({"system/lottery.c": "void resched(void) {}"}, "belongs in system/resched.c"),
       ({"system/resched.c": "int nothing;"}, "must define resched"),
       ({"system/typo.c": "int broken(void) { return 1 }"}, "system/typo.c:1:"),
       ({"include/prototypes.h": "int counter;\n"}, "include/prototypes.h defines counter"))
def slow_a_mistake_is_explained(case):
    with edited_kernel(case[0]) as tree:
        contains(commands(tree, "echo", status=2).err, case[1])


def slow_a_main_in_the_kernel_gives_way_to_a_program_and_to_cmd():
    main = XINU + 'void main(void) { printf("built in\\n"); %s }'
    shell = 'resume(create(shell, 8192, 20, "shell", 1, CONSOLE));'
    with edited_kernel({"system/main.c": main % ""}) as tree:
        assert in_kernel(tree, "run").out == "built in\n"
        assert commands(tree, "echo one").out == "one\n"
        assert with_program(tree, "run", 'void main(void) { printf("mine\\n"); }').out == "mine\n"
        out = with_program(tree, "run", "void f(void) {}", input="echo two\n").out
        assert "two\n" in out and "built in" not in out, out
        contains(in_kernel(tree, "check").out, "verdict: ok")
        execute(["make"], cwd=tree, env={"BUILD": "build"})
        assert b"built in" in (tree / "build/xinu.elf").read_bytes()

        (tree / "system/main.c").write_text(main % shell)
        assert commands(tree, "echo one").out == "built in\none\n"
        contains(with_program(tree, "check", "void main(void) {}").out, "verdict: ok")
        contains(in_kernel(tree, "check", status=2).err, "a main that starts the shell")

        (tree / "system/main.c").unlink()
        assert commands(tree, "echo one").out == "one\n"


def slow_an_installed_copy_has_the_added_files():
    with edited_kernel({"apps/hi.c": XINU + 'void hi(void) { printf("hi\\n"); }'}) as tree:
        (tree / "docs").symlink_to(ROOT / "docs")
        execute(["make", "install", f"PREFIX={tree.parent}/usr"], cwd=tree, env={"BUILD": "build"},
                timeout=900)
        assert execute([tree.parent / "usr/bin/turnstile", "run", "--cmd", "hi"]).out == "hi\n"
