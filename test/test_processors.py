"""Several processors. The seeded runs repeat; the others are truly parallel."""
import json

from support import (COMMAND, ROOT, TEST, Terminal, cases, contains, execute, find, header_field,
                     reported_results, run_text, scratch, shell, turnstile)


@cases(("processors.c", "--seed=1"), ("processors.c", "--timeout=100"),
       ("../kernel/primitives.c", "--seed=1"))
def test_on_four(case):
    results = reported_results(turnstile("run", "--cpus", "4", case[1], TEST / "data" / case[0]))
    return {f"{case[1]} {name}": complaint for name, complaint in results.items()}


@cases("2", "4")
def test_seeded_stress_repeats(cpus):
    first, second = (shell("stress 20000", "uptime",
                           options=[TEST / "stress/stress.c", "--cpus", cpus, "--seed", "3"])
                     for _ in range(2))
    assert first == second and "audits: ok" in first, first + second


@cases("deep_recursion.c", "stuck.c", "overflow_in_kernel.c")
def test_reports(name):
    path = TEST / "faults" / name
    out = turnstile("run", "--cpus", "2", "--seed", "2", path,
                    status=int(header_field(path, "status"))).out
    contains(out, *[part.strip() for part in header_field(path, "says").split(";")])
    assert "FAIL" not in out and (name == "stuck.c" or ", on processor " in out), out


def test_an_image_of_more_than_four_mebibytes():
    out = run_text("""#include <processors.h>
        const char table[6 << 20] = { 1 };
        int deep(int n) { return deep(n + 1) + table[n]; }
        void main(void) { pid32 pid = create(deep, 999, 20, "deep", 1, 0);
            setaffinity(pid, 1 << 1); resume(pid); receive(); kprintf("main lives"); }""",
                   "--cpus", "2", "--seed", "1", status=1).out
    contains(out, "stack overflow", "on processor 1", "main lives")


SPINNERS = """void spin(void) { for (;;) ; }
    void main(void) { resume(create(spin, 999, 20, "other", 0)); sleepms(5); %s; }"""


def test_a_timeout_finds_each_processor():
    out = run_text(SPINNERS % "disable(); spin()", "--cpus", "2", "--timeout", "2", status=124).out
    contains(out, "running on processor 0", "running on processor 1", "program.c:2")


def test_a_panic_stops_them_all():
    contains(run_text(SPINNERS % 'panic("enough")', "--cpus", "3", status=1).out, "has stopped")


def test_the_demos():
    out = shell("demo smp-masking --ms 50", "demo balance --ms 100", "demo reorder --ms 10",
                "demo spin-or-sleep --ms 40", "demo speedup --ms 20", "demo philosophers naive",
                "ps", "audit", options=["--cpus", "2", "--seed", "1"])
    find(r"masking: [1-9]\d* of \d+ updates lost; spin-lock: 0 of", out)
    find(r"common: \d\d+ migrations.*soft: \d migrations.*separate: \d migrations", out)
    find(r"store-buffer: both read 0 0 times in \d+ \(--seed rules reordering out", out)
    find(r"long-spin: \d+ entries, 0 ms left.*long-sleep: \d+ entries, [1-9]\d+ ms left", out)
    contains(out, "as fast on 2 processors", "result: deadlock", "prnull1", "moves")


@cases("smp-masking", "reorder", "spin-or-sleep", "balance", "speedup")
def test_with_one_processor_it_says_how_to_get_more(name):
    find(r"^result: .*--cpus 2", shell(f"demo {name}"))


def test_what_needs_one_processor_says_so():
    hello = ROOT / "examples/hello.c"
    for words in (["check", hello], ["run", "--policy", "rr"], ["run", "--count-instructions"]):
        contains(turnstile(*words, "--cpus", "2", status=2).err, "one processor")
    out = shell("sched rr", "gantt rr A:0:1", options=["--cpus", "2"], status=1)
    assert out.count("--cpus") == 2


def test_the_trace_names_processors():
    with scratch() as folder:
        options = ["--cpus", "2", "--trace", folder / "t.json"]
        find(r"^worker#\d .*111", shell("trace demo speedup --ms 20", options=options))
        events = json.loads((folder / "t.json").read_text())["traceEvents"]
    turns = [event for event in events if event["name"] == "running"]
    assert {turn["args"]["processor"] for turn in turns} == {"0", "1"}


def test_without_acpi_it_goes_on_with_one():
    link = ("import sys, pathlib; from host import build, sources; "
            "build.link_image('smp', sources.Program([]), pathlib.Path(sys.argv[1]))")
    with scratch() as folder:
        execute([COMMAND[0], "-c", link, folder], cwd=ROOT / "tools")
        # Unlike the usual firmware, this one makes no tables of its own.
        with Terminal(["qemu-system-i386", "-nodefaults", "-display", "none", "-nic", "none",
                       "-smp", "2", "-machine", "acpi=off", "-bios", "qboot.rom",
                       "-serial", "stdio", "-kernel", folder / "xinu.elf"]) as terminal:
            contains(terminal.expect("xsh $ "), "so only one is used")
            assert terminal.ask("cpus").count("processor") == 1


def slow_gdb_knows_the_processors():
    out = turnstile("debug", "--cpus", "2", TEST / "faults/stuck.c", "--ex=break take",
                    "--ex=continue", "--ex=xinu ps", "--ex=xinu ready", "--ex=xinu bt 3",
                    "--ex=delete", "--ex=xinu ctxsw", "--ex=quit").out
    find(r"(left|right) +curr +20  \(running on processor \d\)", out)  # whichever comes first
    contains(out, ", on processor 1", "stuck.c:9", "step 12: ret")
