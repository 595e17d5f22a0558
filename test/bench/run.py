"""make bench. docs/performance.md explains each figure."""
import os
import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from classics import compare  # noqa: E402
from support import (BUILD, PROMPT, ROOT, TEST, Terminal, edited_kernel,  # noqa: E402
                     execute, find, scratch, turnstile)
from test_speed import CROWD_BUILD, LIMITS  # noqa: E402

BENCH = TEST / "bench"
AS_TYPED = ["sh", ROOT / "tools/turnstile"]  # so that finding and starting Python is timed too


def seconds_for(action, tries=5):
    times = []
    for _ in range(tries):
        start = time.monotonic()
        action()
        times.append(time.monotonic() - start)
    return statistics.median(times)


def until_prompt(command):
    with Terminal(command) as terminal:
        terminal.expect(PROMPT)


def counted(name, **how):
    return turnstile("run", BENCH / name, "--count-instructions", **how).out


def operations():
    print("operation     instructions  limit")
    for name, cost in map(str.split, counted("ops.c").splitlines()):
        print(f"{name:12} {cost:>13} {LIMITS[name]:6}" + "  OVER" * (int(cost) > LIMITS[name]))


def idle_share():
    with Terminal(bare_qemu()) as terminal:
        terminal.expect(PROMPT)
        stat = Path(f"/proc/{terminal.process.pid}/stat")
        before = sum(map(int, stat.read_text().split()[13:15]))
        time.sleep(4)
        used = sum(map(int, stat.read_text().split()[13:15])) - before
    return 100 * used / os.sysconf("SC_CLK_TCK") / 4


def bare_qemu():
    return ["qemu-system-i386", "-nodefaults", "-display", "none", "-nic", "none", "-icount",
            "shift=3", "-serial", "stdio", "-kernel", BUILD / "xinu.elf"]


def times():
    execute(["make", "-j2"])
    print(f"QEMU's start to the prompt: {seconds_for(lambda: until_prompt(bare_qemu())):.2f} s")
    to_prompt = seconds_for(lambda: until_prompt([*AS_TYPED, "run"]))
    print(f"turnstile run to the prompt: {to_prompt:.2f} s")
    hello = seconds_for(lambda: execute([*AS_TYPED, "run", ROOT / "examples/hello.c"]))
    print(f"turnstile run hello.c: {hello:.2f} s")
    with scratch() as folder:
        clean = seconds_for(lambda: execute(["make", "-j2", f"BUILD={folder}"]), 1)
    print(f"a clean build, make -j2: {clean:.1f} s")
    if Path("/proc/self/stat").exists():
        print(f"an idle shell: {idle_share():.1f}% of a host core")


def after_an_edit(name):
    """From saving that file of the kernel to the end of a short run."""
    with edited_kernel({}) as tree:
        def edit_and_run():
            with open(tree / name, "a") as source:
                source.write(f"extern int edit_{time.monotonic_ns()};\n")
            execute(["sh", "tools/turnstile", "run", "--cmd", "echo"], cwd=tree,
                    env={"BUILD": "build"})

        print(f"turnstile run after an edit to {name}: {seconds_for(edit_and_run):.2f} s")


def checker():
    out = turnstile("check", BENCH / "two_processes.c", "--no-reduction").out
    runs, seconds = find(r"(\d+) schedules in ([\d.]+) s", out).groups()
    print(f"check, two processes: {int(runs) / float(seconds):.0f} searched schedules a second")
    out = turnstile("check", BENCH / "two_processes.c", "--max-states", "2", "--timeout", "3",
                    status=4).out
    runs, seconds = find(r"(\d+) random schedules, in ([\d.]+) s", out).groups()
    print(f"check, two processes: {int(runs) / float(seconds):.0f} whole schedules a second")
    out = turnstile("check", ROOT / "examples/philosophers_ordered.c").out
    states, seconds = find(r"(\d+) states .* in ([\d.]+) s", out).groups()
    print(f"check, five ordered philosophers: {states} states in {seconds} s")


def speedup():
    gains = [float(find(r"result: ([\d.]+)", turnstile("run", "--cpus", "2", "--cmd",
                                                       "demo speedup").out)[1]) for _ in range(3)]
    print(f"two processors: {statistics.median(gains):.2f} times as fast as one")


if __name__ == "__main__":
    operations()
    print("\nwith NPROC 1000:")
    print(counted("crowd.c", env={"BUILD": CROWD_BUILD, "CONFIG": "-DNPROC=1000"}))
    print("\n".join(line.rpartition("\r")[2] for line in counted("latency.c").split("\n")))
    times()
    for name in ("system/semaphore.c", "apps/new.c", "include/prototypes.h", "include/process.h"):
        after_an_edit(name)
    checker()
    speedup()
    print()
    compare()
