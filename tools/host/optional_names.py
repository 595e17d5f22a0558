"""Lets a program use one of the textbook's rarer names for something of its own.

Each of these headers declares one name a line. When the program has its own idea of a name, it is
compiled with copies of the headers that lack that line.
"""
from __future__ import annotations

import re
from pathlib import Path

from . import ROOT
from .explanations import without_colours
from .sources import Copies

HEADERS = ["xinu/rare_names.h", "xinu/short_types.h", "date.h", "delay.h", "mark.h",
           "shprototypes.h"]
# Of this one only the variables are optional: programs declare them again, without volatile.
CLOCK_HEADER = "clock.h"
DECLARED = re.compile(r"#define (\w+)|[a-z][^(]*?(\w+)(?:[(\[;]| __asm__)")


def name_on(line: str) -> str | None:
    match = DECLARED.match(line)
    return None if match is None else match[1] or match[2]


class OptionalNames:
    def __init__(self, folder: Path, copies: Copies) -> None:
        self.folder = folder
        self.lines = {header: (ROOT / "include" / header).read_text().split("\n")
                      for header in HEADERS}
        self.offered = {name_on(line) for lines in self.lines.values() for line in lines}
        self.lines[CLOCK_HEADER] = (ROOT / "include" / CLOCK_HEADER).read_text().split("\n")
        self.offered |= {name_on(line) for line in self.lines[CLOCK_HEADER] if "extern" in line}
        self.withdrawn: set[str] = set()
        # A macro under #ifndef would give way to ours without a word from the compiler.
        text = b"\n".join(copies.originals.values()).decode("latin-1")
        self.withdraw({*re.findall(r"#\s*define\s+(\w+)", text),
                       *(define.partition("=")[0] for define in copies.program.defines)})

    def withdraw(self, names: set[str]) -> bool:
        """Returns whether any of them was still on offer."""
        names = {name for name in names - self.withdrawn if name in self.offered}
        if not names:
            return False
        self.withdrawn |= names
        for header, lines in self.lines.items():
            (self.folder / header).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / header).write_text("\n".join(
                "" if name_on(line) in self.withdrawn else line for line in lines))
        return True

    def withdraw_those_in(self, errors: str) -> bool:
        """Withdraws the names that the compiler's errors, or their notes, are about."""
        names: set[str] = set()
        in_error = False
        for kind, message in re.findall(r"^\S.*?: (error|warning|note): (.*)",
                                        without_colours(errors), re.MULTILINE):
            in_error = kind == "error" or (kind == "note" and in_error)
            if in_error:
                names.update(re.findall(r"""['"](\w+)['"]""", message))
        return self.withdraw(names)
