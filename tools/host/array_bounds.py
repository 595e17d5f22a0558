"""Names the arrays whose indexes GCC tests, and puts a gap after each global."""
from __future__ import annotations

import re

from .frames import Line
from .notes import GLOBAL, Notes
from .statements import Statements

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


def name_arrays(statements: Statements, lines: list[Line], places: dict[str, int],
                notes: Notes) -> None:
    """In the sanitizer's record of each test. places says where each label is among the lines."""
    for at, each in enumerate(statements.all):
        label = re.search(r"Lubsan_data\d+", each.text)
        if label is None or f".{label[0]}:" not in places:
            continue
        record, name = places[f".{label[0]}:"], statements.indexed_array(at)
        type_name = lines[places[lines[record + 4].text.split()[-1] + ":"] + 3].text
        # A member of length 0 or 1 is an old way to choose its length when it is allocated.
        is_open = re.search(r"->|\.|^here$", name) and re.search(r"^[^[]*\[[01*]\]", type_name)
        lines[record + 1].text = f"\t.long\t{0 if is_open else notes.text(name)}"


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
