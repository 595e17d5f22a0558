"""The table in which the checker looks up the program's code (check/memory/notes.h)."""
from __future__ import annotations

from .frames import Line

CALL, FUNCTION, GLOBAL = range(3)


def text_constant(label: str, text: str) -> list[str]:
    encoded = "".join(f"{byte}, " for byte in text.encode("utf-8", "surrogateescape"))
    return ["\t.pushsection .rodata", f"{label}: .byte {encoded}0", "\t.popsection"]


class Notes:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.count = 0

    def new_label(self) -> str:
        self.count += 1
        return f".Lnote{self.count}"

    def text(self, text: str) -> str:
        """Returns its label."""
        label = self.new_label()
        self.lines += text_constant(label, text)
        return label

    def row(self, kind: int, address: str, size: int | str, detail: int, name: str) -> list[str]:
        return ['\t.pushsection .memory_notes, "a"',
                f"\t.long\t{kind}, {address}, {size}, {detail}, {self.text(name)}",
                "\t.popsection"]

    def add_call(self, name: str, is_use: bool) -> list[str]:
        """The lines that must follow the call at once."""
        label = self.new_label()
        return [f"{label}:", *self.row(CALL, label, 1, int(is_use), name)]

    def add_after(self, following: Line, name: str, is_use: bool) -> None:
        following.before[:0] = self.add_call(name, is_use)
