"""Names the arrays whose indexes GCC tests, and puts a gap after each global."""
from __future__ import annotations

import re

from .frames import Body, Line
from .notes import GLOBAL, Notes
from .statements import Statements

HANDLER = "__ubsan_handle_out_of_bounds"
COMMON = re.compile(r"\t\.comm\t([^,]+),(\d+)(,\d+)")
SIZE = re.compile(r"\t\.size\t([^,]+), (\d+)")
DATA = re.compile(r"\t\.(byte|value|long|quad|zero|string|ascii|base64)\s")
SECTION = re.compile(r"\t(?:\.section\s+|(?=\.(?:data|bss|text)$))([^,\s]+)")


def end_of_data(lines: list[Line], size_at: int) -> Line:
    """The line after the object whose size is given there, and whose label comes next."""
    at = size_at + 2
    while DATA.match(lines[at].text):
        at += 1
    return lines[at]


def name_arrays(body: Body, statements: Statements, lines: list[Line], places: dict[str, int],
                notes: Notes) -> None:
    """places says where each label is among the lines."""
    calls = [line for line in body.lines if line.text == f"\tcall\t{HANDLER}"]
    tests = [at for at, each in enumerate(statements.all) if HANDLER in each.text]
    for number, at in enumerate(tests):
        label = re.findall(r"Lubsan_data\d+", statements.all[at].text)[0]
        if f".{label}:" not in places:
            continue
        record, name = places[f".{label}:"], statements.indexed_array(at)
        lines[record + 1].text = f"\t.long\t{notes.text(name)}"
        type_label = lines[record + 4].text.split()[-1]
        # An old way to write a last member whose length is chosen when it is allocated.
        if ("->" in name and len(calls) == len(tests)
                and re.search(r"^[^[]*\[[01]\]", lines[places[f"{type_label}:"] + 3].text)):
            calls[number].text = ""


def gap_for(size: int) -> int:
    return 4 if size <= 4 else min(size, 64)


def add_gaps(lines: list[Line], notes: Notes) -> None:
    """Also moves the sanitizer's records out of the data, which is searched."""
    section = ".text"
    for at, line in enumerate(lines):
        if (change := SECTION.match(line.text)) is not None:
            section = change[1]
        variable = COMMON.fullmatch(line.text) or SIZE.fullmatch(line.text)
        if variable is None:
            continue
        name, size = variable[1], int(variable[2])
        if name.startswith(".Lubsan"):
            line.before += ["\t.pushsection .rodata", "\t.balign 4"]
            end_of_data(lines, at).before[:0] = ["\t.popsection"]
            continue
        if variable.re is COMMON:
            line.text = f"\t.comm\t{name},{size + gap_for(size)}{variable[3]}"
        elif section in (".data", ".bss", ".rodata") and lines[at + 1].text == f"{name}:":
            end_of_data(lines, at).before[:0] = [f"\t.zero\t{gap_for(size)}"]
        else:
            continue
        notes.lines += notes.row(GLOBAL, name, size, gap_for(size), name.partition(".")[0])
