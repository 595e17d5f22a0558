"""A program's assembly as functions, with what each line does to its function's frame."""
from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Callable, FrozenSet

from .accesses import FUNCTION, NOTE, Access

Bytes = FrozenSet[int]  # of a frame, as offsets from ebp
NOTHING: Bytes = frozenset()
FRAME_OPERAND = re.compile(r"(-?\d*)\(%ebp([,)])")
JUMP = re.compile(r"\t(j\w+)\t(.*)")
LABEL = re.compile(r"\.L\w+")
# What makes a frame: saving registers, aligning the stack, and touching each page of a large one.
PROLOGUE = re.compile(r"\t(pushl\t(%e..|-4\(%e..\))|movl\t%esp, %ebp|(subl|andl)\t\$.*, %esp"
                      r"|leal\t-?\d+\(%esp\), %e..|orl\t\$0, \d*\(%esp\)|cmpl\t%e.., %esp"
                      r"|jne\t\.LPSR.*|call\t__check_loop|movl\t%e(bx|si|di), -\d+\(%ebp\)"
                      r"|flds\t\.LC\d+)")
EPILOGUE = re.compile(r"\t(popl\t%e..|(movl|leal)\t.*%ebp\)?, %esp)")


@dataclass
class Line:
    text: str
    place: tuple[int, int]  # the line and the column in the source
    access: Access | None = None
    before: list[str] = field(default_factory=list)  # what the passes add

    def is_instruction(self) -> bool:
        return re.match(r"\t[a-z]", self.text) is not None

    def is_scalar(self) -> bool:
        return self.access is not None and self.access.is_scalar

    def frame_bytes(self) -> Bytes:
        """Those that it reads or writes without an index."""
        operand = FRAME_OPERAND.search(self.text)
        if operand is None or operand[2] == "," or self.text.startswith("\tleal"):
            return NOTHING
        start = int(operand[1] or 0)
        return frozenset(range(start, start + (self.access.size if self.access else 4)))


class Body:
    """The lines of one function, and the ways through them."""

    def __init__(self, name: str, lines: list[Line]) -> None:
        self.name, self.lines = name, lines
        doubtful = NOTHING.union(*(line.frame_bytes() for line in lines if not line.is_scalar()))
        # For each line, the bytes of the scalar local that it uses.
        self.slots = [line.frame_bytes() - doubtful for line in lines]
        self.has_assembly = any(line.text[1:] == "APP" for line in lines)
        self.successors = self.find_successors()
        self.predecessors: list[list[int]] = [[] for _ in lines]
        for at, onwards in enumerate(self.successors):
            for place in onwards:
                self.predecessors[place].append(at)

    def find_successors(self) -> list[list[int]]:
        place_of = {line.text[:-1]: at for at, line in enumerate(self.lines)
                    if line.text.endswith(":")}
        # A switch, or a computed goto, may go to any label whose address is taken.
        in_tables = [place_of[label] for line in self.lines if not JUMP.fullmatch(line.text)
                     for label in LABEL.findall(line.text)
                     if label in place_of and not line.text.endswith(":")]
        successors = []
        for at, line in enumerate(self.lines):
            jump = JUMP.fullmatch(line.text)
            goes_on = at + 1 < len(self.lines) and not line.text.startswith(("\tjmp\t", "\tret"))
            targets = [] if not jump else [place_of[jump[2]]] if jump[2] in place_of else in_tables
            successors.append([at + 1] * goes_on + targets)
        return successors

    def prologue_length(self) -> int:
        """It ends, at the latest, where the second place in the source is given."""
        places = 0
        for at, line in enumerate(self.lines):
            places += line.text.startswith("\t.loc ")
            if line.is_instruction() and (places > 1 or not PROLOGUE.fullmatch(line.text)):
                return at
        return len(self.lines)

    def exits(self) -> list[Line]:
        """The first line of each epilogue that gives the frame up."""
        found: list[Line] = []
        for at, line in enumerate(self.lines):
            if line.text in ("\tleave", "\tpopl\t%ebp"):
                while not self.lines[at - 1].text.endswith(":") and (
                        self.lines[at - 1].text.startswith("\t.") or
                        EPILOGUE.fullmatch(self.lines[at - 1].text)):
                    at -= 1
                found.append(next(each for each in self.lines[at:] if each.is_instruction()))
        return found

    def end_label(self) -> str:
        return [line.text[:-1] for line in self.lines if line.text.startswith(".LFE")][-1]

    def spread(self, change: Callable[[int, Bytes], Bytes], first: Bytes = NOTHING,
               backwards: bool = False) -> list[Bytes]:
        """For each line, the bytes that reach it by some way. change says what a line passes on."""
        onwards = self.predecessors if backwards else self.successors
        reaching = [first] + [NOTHING] * (len(self.lines) - 1)
        waiting = list(range(len(self.lines)))[::1 if backwards else -1]
        while waiting:
            at = waiting.pop()
            passed = change(at, reaching[at])
            for place in onwards[at]:
                if not passed <= reaching[place]:
                    reaching[place] |= passed
                    waiting.append(place)
        return reaching

    def untouched(self) -> list[Bytes]:
        """For each line, the scalars' bytes that it can be reached without reading or writing."""
        return self.spread(lambda at, reaching: reaching - self.slots[at],
                           NOTHING.union(*self.slots))


class Listing:
    def __init__(self, texts: list[str]) -> None:
        self.lines: list[Line] = []
        self.bodies: list[Body] = []
        place, name, start = (0, 0), "", 0
        for text in texts:
            if text.startswith(NOTE):
                # Another pass may have put lines between the instruction and its note.
                access = Access.from_note(text)
                next(line for line in reversed(self.lines)
                     if access.operand in line.text).access = access
                continue
            if (source := re.match(r"\t\.loc \d+ (\d+) (\d+)", text)) is not None:
                place = int(source[1]), int(source[2])
            elif (function := FUNCTION.fullmatch(text)) is not None:
                name, start = function[1], len(self.lines)
            self.lines.append(Line(text, place))
            if text.startswith(f"\t.size\t{name}, .-"):
                self.bodies.append(Body(name, self.lines[start:]))

    def text(self) -> list[str]:
        return [text for line in self.lines for text in (*line.before, line.text)]
