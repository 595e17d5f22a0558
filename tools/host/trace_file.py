"""--trace FILE: checks the destination before the run, and writes it afterwards."""
from __future__ import annotations

import dataclasses
import os
import struct
from pathlib import Path
from typing import Callable

from . import Refusal, notify
from .check_record import Record
from .machine import RAW_TRACE, Guest, Machine
from .picture import as_svg
from .trace import Trace, as_json
from .view_file import Run, as_html

SUFFIXES = (".html", ".json", ".svg")
REPLAY_SECONDS = 120


def require_writable(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise Refusal(f"--trace {path}: the name must end in .html, .json or .svg")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise Refusal(f"--trace {path}: cannot write there")


def title_of(files: list[str], lines: list[str]) -> str:
    return "; ".join(lines) or " ".join(Path(name).resolve().name for name in files) or "the shell"


def write(run: Run, paths: list[Path]) -> None:
    try:
        raw = (run.folder / RAW_TRACE).read_bytes()
        trace = Trace(raw, run.in_nanoseconds)
    except (OSError, struct.error):
        notify("no trace was written: the kernel sent none")
        return
    for loss in trace.losses:
        notify(f"trace: {loss}")
    writers: dict[str, Callable[[], str]] = {
        ".html": lambda: as_html(run, raw), ".json": lambda: as_json(trace),
        ".svg": lambda: as_svg(trace)}
    for path in paths:
        text = writers[path.suffix.lower()]()
        try:
            path.write_text(text, encoding="utf-8")
        except OSError as error:
            raise Refusal(f"--trace {path}: {error.strerror}")


def write_counterexample(checked: Machine, token: str | None, run: Run, paths: list[Path]) -> None:
    """A search is never traced. Its token is replayed here, quietly, on the same image."""
    if token is None:
        notify("no trace was written: check found no schedule that goes wrong")
        return
    options = [option for option in checked.options if option[0] not in ("replay", "json")]
    machine = dataclasses.replace(checked, traced=True,
                                  options=[*options, ("json", "1"), ("replay", token)])
    record = Record()
    with Guest(machine, machine.command(["plain", "piped"])) as guest:
        guest.patience, guest.take_field, guest.write_notice = REPLAY_SECONDS, record.add_field, len
        guest.run(None, len)
    if record.values["token"] is None:
        notify("no trace was written: the schedule did not go wrong when it was repeated")
        return
    run.story, run.output_skipped = record.story(), record.for_view["output_skipped"]
    run.add_output(record.raw_output)
    write(run, paths)
