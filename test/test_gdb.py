"""turnstile debug, with a real GDB."""
import re

from support import (COMMAND, PROMPT, TEST, Terminal, contains, find, processes_in, scratch,
                     turnstile)

STUCK = TEST / "faults/stuck.c"
RACY = TEST / "data/racy.c"


def debug(path, *commands, options=()):
    result = turnstile("debug", path, *options, *[f"--ex={line}" for line in [*commands, "quit"]])
    assert "Python Exception" not in result.err, result.err
    return result.out


def backtraces(out):
    return [re.findall(r"^#\d+ +(?:0x\w+ in )?(<signal|\w+)", part, re.MULTILINE)
            for part in re.split(r"^(?=#0 )", out, flags=re.MULTILINE)[1:]]


def test_the_xinu_commands():
    out = debug(STUCK, "break report_deadlock", "continue", "xinu ps", "xinu sem", "xinu ready",
                "xinu bt 2", "backtrace")
    find(r"2 left +wait +20  semaphore 4", out)
    find(r'4 +-1  2 "left"', out)
    contains(out, 'running: 0 "prnull"', "stuck.c:12")
    other, own = backtraces(out)
    assert other[0] == "resched" and other[-3:] == ["wait", "take", "process_start"], out
    assert own[0] == "report_deadlock" and own[-1] == "boot_entry", out


def test_the_walk_through_ctxsw():
    out = debug(STUCK, "xinu ctxsw", "xinu ctxsw")
    contains(out, 'ctxsw from process 1 "main" to process 2 "left"', "function: take",
             'ctxsw from process 2 "left" to process 1 "main"', "return: resched", "eflags",
             "step 8: movl (%eax), %esp", 'Process 1 "main" is running, in resched')


def test_a_backtrace_of_another_process_leaves_the_registers_alone():
    out = debug(STUCK, "xinu ctxsw", "info registers", "xinu bt 1", "info registers")
    before, after = re.findall(r"^eax .*?^eflags", out, re.MULTILINE | re.DOTALL)
    assert before == after and "main" in backtraces(out)[0], out


def test_backtrace_is_right_at_every_instruction_of_ctxsw():
    out = debug(STUCK, "break *ctxsw", "continue", "continue", "delete",
                *["backtrace", "stepi"] * 12)
    traces = backtraces(out)
    assert len(traces) == 12 and "Backtrace stopped" not in out, out
    for index, trace in enumerate(traces):
        inner = ["sleepms", "take"] if index < 8 else ["resume", "main"]
        assert trace[:2] == ["ctxsw", "resched"] and trace[-3:] == [*inner, "process_start"], out


def test_backtrace_crosses_an_interrupt():
    out = debug(TEST / "data/jobs.c", "tbreak xsh_hog", "continue", "advance 9",
                "break clkhandler", "continue", "backtrace", options=["--cmd", "hog"])
    trace = backtraces(out)[0]
    assert trace[0] == "clkhandler" and trace[-1] == "process_start", out
    assert trace[trace.index("spin") + 1] == "xsh_hog", out


def test_stepping_stays_out_of_the_clock_handler():
    out = debug(RACY, "break adder", "continue", "delete", *["step"] * 60, "print 'racy.c'::count")
    assert "clkhandler" not in out and "trap" not in out and "$1 = " in out, out


def test_a_seed_interleaves_as_it_does_without_gdb():
    for seed in ("2", "7"):
        plain = turnstile("run", RACY, "--seed", seed).out
        assert plain != "count 4000\n"
        contains(debug(RACY, "break adder", "continue", *["next"] * 10, "continue", "delete",
                       "continue", options=["--seed", seed]), plain)


def test_one_terminal_serves_both_and_no_qemu_is_left():
    with scratch() as temporary:
        with Terminal([*COMMAND, "debug"], env={"TMPDIR": str(temporary), "TERM": "dumb"}) as gdb:
            gdb.expect("(gdb) ")
            gdb.type("continue\r")
            gdb.expect(PROMPT)
            gdb.type("echo a''b\r")
            gdb.expect("\nab\n")
            gdb.type("\x03")
            gdb.expect("(gdb) ")
            gdb.type("xinu ps\r")
            gdb.expect("shell")
            gdb.type("quit\r")
            assert gdb.finish() == 0 and gdb.is_sane()
        assert not processes_in(temporary)
