"""usage: record.py FILE.json

Steps through two context switches of examples/hello.c under `turnstile debug`, and writes what
the processor and both stacks held after each instruction. index.js draws that.
"""
from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def main(destination: Path) -> None:
    destination.parent.mkdir(parents=True, exist_ok=True)
    destination.unlink(missing_ok=True)
    # With a seed, it is the kernel that `make` has built already, and each recording is the same.
    result = subprocess.run(
        ["sh", str(ROOT / "tools/turnstile"), "debug", str(ROOT / "examples/hello.c"), "--seed",
         "0", "--ex", f"source {HERE / 'record_in_gdb.py'}", "--ex", "quit"],
        env={**os.environ, "TURNSTILE_WALK": str(destination)}, stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE, errors="replace")
    if not destination.exists():
        sys.exit(f"{result.stdout}record.py: GDB recorded no context switch")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
