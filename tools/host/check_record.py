"""check --json FILE: turns the fields that check/story/fields.c sends into a JSON file."""
from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any, Callable

from . import BAD_USAGE, Refusal

FORMAT_VERSION = 1
SOURCE_SUFFIXES = (".c", ".h", ".s")
FLAGS = ("replayed", "complete", "needs_early_wake", "may_be_simpler")
NEW_ITEMS: dict[str, dict[str, Any]] = {
    "idle": {}, "processes": {}, "steps": {"file": None, "line": None, "gap": 0},
    "rows": {}, "values": {}}


class Record:
    """Every key is always there, with null where it does not apply."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {
            "format": "turnstile-check", "version": FORMAT_VERSION,
            **dict.fromkeys(("verdict", "status", "reason", "replayed", "complete", "states",
                             "schedules", "random_schedules", "milliseconds")),
            "requirements": {}, "idle": [],
            **dict.fromkeys(("token", "preemptions", "may_be_simpler", "needs_early_wake",
                             "explanation", "output", "marked_step", "loop_start")),
            "processes": [], "steps": []}
        # These come only with a trace, and are no part of the file.
        self.for_view: dict[str, Any] = {
            "rows": [], "values": [], "end": {}, "remark": "", "output_skipped": 0}
        self.raw_output = b""

    def add_field(self, field: bytes) -> None:
        match = re.fullmatch(rb"(\w+)\.?(\w*)(?:=(.*)|#([0-9]+))\n", field, re.DOTALL)
        if match is None:
            return
        key, part = match[1].decode(), match[2].decode()
        values = self.for_view if key in self.for_view else self.values
        if key not in values:
            return
        value = match[3].decode(errors="replace") if match[4] is None else int(match[4])
        if key == "output":
            self.raw_output = match[3]
        if key in NEW_ITEMS and not part:
            values[key].append(dict(NEW_ITEMS[key]))
        elif part:
            (values[key][-1] if key in NEW_ITEMS else values[key])[part] = value
        else:
            values[key] = bool(value) if key in FLAGS else value

    def story(self) -> dict[str, Any]:
        """As web/view/story.js describes it."""
        told = ("verdict", "explanation", "marked_step", "loop_start", "token")
        return {**{key: self.values[key] for key in told},
                **{key: self.for_view[key] for key in ("values", "end", "remark")},
                "steps": [{**step, **row}
                          for step, row in zip(self.values["steps"], self.for_view["rows"])]}


def keep(path: Path, check: Callable[[Record], int]) -> int:
    """Runs the check and returns its status. The file is emptied first and always written, so
    that a grader never reads the verdict of an earlier check."""
    if path.suffix.lower() in SOURCE_SUFFIXES:
        raise Refusal(f"--json {path}: that would overwrite a source file; name a FILE.json")
    try:
        file = path.open("wb", buffering=0)
    except OSError as error:
        raise Refusal(f"--json {path}: cannot write there: {error.strerror}")
    record = Record()
    with file:
        try:
            status = record.values["status"] = check(record)
            return status
        except Refusal as refusal:
            record.values.update(status=BAD_USAGE, reason=str(refusal))
            raise
        finally:
            try:
                file.write(json.dumps(record.values, indent=1).encode() + b"\n")
            except OSError as error:
                raise Refusal(f"--json {path}: {error.strerror}")
