"""--trace FILE: checks the destination before the run, and writes it afterwards."""
from __future__ import annotations

import os
import struct
import sys
from pathlib import Path

from . import Refusal
from .picture import as_svg
from .trace import Trace, as_json

WRITERS = {".json": as_json, ".svg": as_svg}


def require_writable(path: Path) -> None:
    if path.suffix.lower() not in WRITERS:
        raise Refusal(f"--trace {path}: the name must end in .json or .svg")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise Refusal(f"--trace {path}: cannot write there")


def write(raw: Path, paths: list[Path], in_nanoseconds: bool) -> None:
    try:
        trace = Trace(raw.read_bytes(), in_nanoseconds)
    except (OSError, struct.error):
        print("turnstile: no trace was written: the kernel sent none", file=sys.stderr)
        return
    for loss in trace.losses:
        print(f"turnstile: trace: {loss}", file=sys.stderr)
    for path in paths:
        try:
            path.write_text(WRITERS[path.suffix.lower()](trace), encoding="utf-8")
        except OSError as error:
            raise Refusal(f"--trace {path}: {error.strerror}")
