"""Runs every test_* function in test/test_*.py, two or more at a time.
Words on the command line choose among them; --slow runs the slow_* functions instead.

A test fails by raising. One that returns a dict stands for several: name to complaint, or to None.
One that raises Skipped is counted apart.
"""
import importlib
import os
import sys
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import support


def collect(words):
    for path in sorted(Path(__file__).parent.glob("test_*.py")):
        for name, function in vars(importlib.import_module(path.stem)).items():
            if not name.startswith(("slow_", "test_")):
                continue
            for number, case in enumerate(getattr(function, "cases", [None])):
                is_slow = name.startswith("slow_") or number % getattr(function, "every", 1) != 0
                if is_slow != ("--slow" in words):
                    continue
                title = f"{path.stem[5:]}: {name[5:]}"
                title += "" if case is None else f" [{support.label(case)}]"
                if all(word in title for word in words if word != "--slow"):
                    yield title, function, () if case is None else (case,)


def attempt(test):
    title, function, arguments = test
    start = time.monotonic()
    try:
        parts = function(*arguments) or {"": None}
    except support.Skipped as reason:
        parts = {"": reason}
    except Exception:
        parts = {"": traceback.format_exc()}
    if "TIMES" in os.environ:
        print(f"{time.monotonic() - start:.1f} s  {title}")
    return {f"{title} {name}".strip(): complaint for name, complaint in parts.items()}


def main():
    passed = failed = skipped = 0
    # The command starts hundreds of times, and needs only the standard library.
    support.COMMAND.insert(1, "-S")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(support.BUILD / "bytecode")
    support.turnstile("run", "--cmd", "echo", timeout=600)
    support.turnstile("check", support.TEST / "check/masked.c", timeout=600)
    support.BUILT += [support.BUILD / "release", support.BUILD / "check"]
    with ThreadPoolExecutor(max(2, os.cpu_count())) as pool:
        for results in pool.map(attempt, list(collect(sys.argv[1:]))):
            for title, complaint in results.items():
                if isinstance(complaint, support.Skipped):
                    print(f"skip  {title}: {complaint}", flush=True)
                    skipped += 1
                    continue
                print(f"ok    {title}" if complaint is None else f"FAIL  {title}\n{complaint}",
                      flush=True)
                passed += complaint is None
                failed += complaint is not None
    print(f"{passed} passed, {failed} failed" + f", {skipped} skipped" * bool(skipped))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
