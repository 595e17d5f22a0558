"""The classic problems under `turnstile check` and under Spin. `make bench` runs this too."""
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from collections import namedtuple
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support import COMMAND, TEST, execute, find, has, scratch, turnstile  # noqa: E402

MODELS = TEST / "bench/spin"
PROGRAMS = TEST / "check/classics"
NAMES = ["barrier", "bathroom", "buffer_six_items", "filter", "philosophers", "santa"]
SECONDS = 30  # for each search, as check has by default
SPIN_MEGABYTES = 2048
# A table of 2 to this power slots suits these models. The default takes 128 MB and time to clear.
SPIN_TABLE_BITS = 20
ROW = "{:17} {:10} {:13} {:>9} {:>9} {:>9} {:>6}"

Result = namedtuple("Result", "verdict states search_seconds seconds megabytes")


def measure(command, folder, limit=None):
    """The output, the time, and the peak memory of the largest process that the command ran."""
    start = time.monotonic()
    with subprocess.Popen([str(word) for word in command], cwd=folder, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        alarm = threading.Timer(limit, process.kill)
        if limit is not None:
            alarm.start()
        out = process.stdout.read()
        alarm.cancel()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    unit = 1 << 20 if sys.platform == "darwin" else 1 << 10
    return out, time.monotonic() - start, usage.ru_maxrss / unit


def with_turnstile(name):
    out, seconds, megabytes = measure(
        [*COMMAND, "check", PROGRAMS / f"{name}.c", "--timeout", SECONDS], PROGRAMS)
    effort = re.search(r"(\d+) states .* in ([\d.]+) s", out)
    states, search_seconds = (int(effort[1]), float(effort[2])) if effort else (None, None)
    return Result(find(r"^verdict: (.*)", out)[1], states, search_seconds, seconds, megabytes)


def verdict_of_spin(out):
    if "assertion violated" in out:
        return "assertion"
    if "pan:1: invalid end state" in out:
        return "deadlock"
    if "errors: " not in out:
        return "out of time"
    if "MEMLIM" in out or "out of memory" in out:
        return "out of memory"
    is_whole = "errors: 0" in out and not re.search("depth too small|not completed", out)
    return "ok" if is_whole else "inconclusive"


def with_spin(name, *defines):
    with scratch() as folder:
        shutil.copytree(MODELS, folder, dirs_exist_ok=True)
        start = time.monotonic()
        execute(["spin", *defines, "-a", f"{name}.pml"], cwd=folder)
        execute(["cc", "-O2", "-w", "-DSAFETY", f"-DMEMLIM={SPIN_MEGABYTES}", "-o", "pan", "pan.c"],
                cwd=folder)
        out, seconds, _ = measure([folder / "pan", "-n", f"-w{SPIN_TABLE_BITS}"], folder, SECONDS)
        states = re.search(r"([\d.e+]+) states, stored", out)
        # The peak that the system reports would be Python's, from before pan started.
        memory = re.search(r"([\d.]+)\s+total actual memory usage", out)
        return Result(verdict_of_spin(out), states and int(float(states[1])), seconds,
                      time.monotonic() - start, memory and float(memory[1]))


def row(name, tool, result):
    figures = ["" if figure is None else format(figure, form)
               for figure, form in zip(result[1:], (",", ".2f", ".2f", ".0f"))]
    return ROW.format(name, tool, result.verdict, *figures)


def compare():
    has_spin = has("spin") and has("host-cc")
    turnstile("check", TEST / "check/masked.c", timeout=600)  # so that no build is timed
    print(ROW.format("program", "tool", "verdict", "states", "search s", "in all s", "MB"))
    for name in NAMES:
        print(row(name, "Turnstile", with_turnstile(name)), flush=True)
        if has_spin:
            print(row("", "Spin", with_spin(name)), flush=True)
    print(f"Each search may take {SECONDS} s. The time in all includes compiling.")
    print(f"{execute(['spin', '-V']).out.strip()}, with at most {SPIN_MEGABYTES} MB." if has_spin
          else "There is no comparison with Spin, which needs spin and cc to be installed.")


if __name__ == "__main__":
    compare()
