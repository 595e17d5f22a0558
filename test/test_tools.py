"""What must hold with every release of the tools. .ci/debian runs the main job with others."""
import os
import re
import sys

from support import ROOT, SETUP, TEST, Terminal, cases, contains, execute, find, scratch, turnstile


def test_main_job_runs_a_program_and_the_demos():
    result = turnstile("run", "examples/hello.c")
    assert (result.out, result.err) == ("ping 1\npong 1\nping 2\npong 2\n", ""), result
    contains(execute(["make", "run"], "demo prodcons\n").out, "arrived once")
    contains(turnstile("run", "--seed=0", "--cmd=demo convoy").out, "convoy formed")


def test_main_job_names_a_missing_function():
    with scratch() as folder:
        (folder / "a.c").write_text("int absent(void);\nint main(void) { return absent(); }\n")
        message = turnstile("run", folder / "a.c", status=2).err
    contains(message, "absent", "a.c:2")
    assert ".text" not in message, message


def test_main_job_checks():
    contains(turnstile("check", TEST / "check/lost_update.c", status=1, timeout=600).out,
             "verdict: assertion")
    contains(turnstile("check", TEST / "check/peterson.c").out, "verdict: ok")


def test_main_job_debugs():
    result = turnstile("debug", TEST / "faults/stuck.c", "--ex=xinu ctxsw", "--ex=quit",
                       timeout=600)
    contains(result.out, 'ctxsw from process 1 "main" to process 2 "left"', "pushal")
    assert not re.search("Exception|deprecated", result.err), result.err


def pretend(path, answer):
    path.write_text(f"#!/bin/sh\necho '{answer}'\n")
    path.chmod(0o755)


@cases(("old-gcc", "gcc (Debian 12.1-6) {} 20210110", "10.2", "11.1", "GCC", "run"),
       ("make", "GNU Make {}", "3.80", "3.81", "make", "run"),
       ("qemu-system-i386", "QEMU emulator version {}.0 (v9.9)", "5.1", "10.0", "QEMU", "run"),
       ("gdb", "GNU gdb (GDB) {}", "9.2", "10.1", "GDB", "debug"))
def test_a_tool_that_is_too_old_is_named(case):
    program, banner, old, new, name, job = case
    with scratch() as folder:
        env = {"PATH": f"{folder}:{os.environ['PATH']}", "XDG_CACHE_HOME": str(folder),
               **({"CROSS": "old-"} if name == "GCC" else {})}
        pretend(folder / program, banner.format(new) + " ")
        assert execute([*SETUP, job], env=env).err == ""
        pretend(folder / program, banner.format(old) + "   ")
        for _ in range(2):
            find(rf"^{name} {old} .* is too old", execute([*SETUP, job], env=env).err)


def test_an_old_python_is_named():
    script = "import runpy, sys; sys.version_info = (3, 8, 10); " \
             "runpy.run_path('tools/turnstile', run_name='__main__')"
    contains(execute([sys.executable, "-c", script], status=2).err, "Python 3.8 is too old")


def test_the_makefiles_need_nothing_after_make_3_81():
    later = r"\b(private|undefine)\b|\.(ONESHELL|RECIPEPREFIX|SHELLFLAGS|SHELLSTATUS|WAIT|" \
            r"EXTRA_PREREQS|NOTINTERMEDIATE)\b|\$\((file|guile|let|intcmp) |^\w+ *(!|::+)=|&:|" \
            r"^define .*=|MAKE_TERM(OUT|ERR)|--output-sync"
    for path in [ROOT / "Makefile", *ROOT.glob("config/*.mk")]:
        assert not re.search(later, re.sub("#.*", "", path.read_text()), re.MULTILINE), path


def test_a_first_build_shows_progress_only_on_a_terminal():
    with scratch() as folder:
        make = ["make", "-s", "-f", "config/build.mk", f"BUILD={folder}"]
        result = execute([*make, folder / "release/lib/sort.c.o"])
        assert result.out + result.err == "", result
        with Terminal([*make, folder / "release/lib/ctype.c.o"]) as terminal:
            assert terminal.finish() == 0
            find(r"compiling 1 of \d+", terminal.unread)
