"""What a function's statements do with memory, read from GCC's dump.

There a scalar's value is loaded into a numbered name, as in `_3 = job->size`, while a struct is
copied without one. That tells a use from a copy, which the instructions do not.
"""
from __future__ import annotations

import re
from dataclasses import dataclass

from . import accesses, functions

STATEMENT = re.compile(r"^  (?:\[[^\n]*?:(\d+):(\d+)[^]\n]*\] )?(.*?);?$", re.MULTILINE)
ASSIGNMENT = re.compile(r"(.*?) =(?:\{v\})? (.*)")
ANNOUNCEMENT = re.compile(r"__builtin___tsan_(?:volatile_)?(read|write)")
NUMBERED = re.compile(r"(?<![\w$.>])([a-zA-Z_$][\w$]*?)?(\.\d+)?_\d+\b(?:\(D\))?")


@dataclass
class Statement:
    place: tuple[int, int]
    text: str

    def sides(self) -> tuple[str, str]:
        assignment = ASSIGNMENT.fullmatch(self.text)
        return (assignment[1], assignment[2]) if assignment else ("", self.text)


@dataclass
class Reference:
    line: int
    name: str  # roughly as the program wrote it
    is_use: bool


def last_part(reference: str) -> str:
    """A member's name, or [] for an element. Nothing for a whole variable."""
    member = re.search(r"(?:\.|->)([a-zA-Z_][\w$]*)$", reference)
    return member[1] if member else "[]" * (reference[:1] == "*" or reference[-1:] == "]")


class Statements:
    def __init__(self, body: str) -> None:
        head, _, code = body.partition("<bb ")
        self.heading = head.partition("\n{")[0].rpartition("\n")[2]
        self.scalars = accesses.scalar_names(functions.without_places(body))
        self.all = [Statement((int(line or 0), int(column or 0)), functions.bare(text))
                    for line, column, text in STATEMENT.findall(code)]
        self.values = dict(each.sides() for each in self.all if self.is_value(each.sides()[0]))
        self.users: dict[str, list[Statement]] = {}
        for each in self.all:
            target, source = each.sides()
            for name in re.findall(r"[\w$.]*_\d+", source if self.is_value(target) else each.text):
                self.users.setdefault(name, []).append(each)

    def is_value(self, text: str) -> bool:
        name = NUMBERED.fullmatch(text)
        return name is not None and (not name[1] or bool(name[2]) or name[1] in self.scalars)

    def name_of(self, reference: str, depth: int = 0) -> str:
        """Without GCC's numbers. A temporary gives way to what it was computed from."""
        def plain(name: re.Match[str]) -> str:
            if not self.is_value(name[0]):
                return name[0]
            if name[1] or depth > 4:
                return name[1] or "..."
            source = re.sub(r"^\(.*?\) ", "", self.values.get(name[0], "..."))
            if re.match(r"[\w$]+ \(", source):
                return source.partition(" ")[0] + "()"
            first, _, rest = source.partition(" ")
            is_index = reference[:name.start()].endswith("[")
            return self.name_of(first, depth + 1) + (" + ..." if rest and is_index else "")

        offset = self.values.get(reference[1:], "")
        if reference[:1] == "*" and " + " in offset:
            return self.name_of(offset.partition(" ")[0], depth + 1) + "[...]"
        return "" if "MEM" in reference else NUMBERED.sub(plain, reference)[:40]

    def is_use(self, load: Statement) -> bool:
        """A member that only goes to the same member elsewhere is part of a copy. So is an
        element that only goes to an element."""
        value, source = load.sides()
        users = self.users.get(value, [])
        return self.is_value(value) and not (
            len(users) == 1 and users[0].sides()[1] == value and last_part(source) != ""
            and last_part(users[0].sides()[0]) == last_part(source))

    def prepares_access(self, statement: Statement) -> bool:
        target, source = statement.sides()
        return (ANNOUNCEMENT.match(source) is not None
                or self.is_value(target) and source.startswith("&"))

    def announced(self) -> list[Reference]:
        """What each announcement of the thread sanitizer is about, in order."""
        references = []
        for at, each in enumerate(self.all):
            if (announcement := ANNOUNCEMENT.match(each.text)) is not None:
                subject = next((later for later in self.all[at:at + 6]
                                if not self.prepares_access(later)), each)
                reads = announcement[1] == "read"
                references.append(Reference(each.place[0], self.name_of(subject.sides()[reads]),
                                            reads and self.is_use(subject)))
        return references

    def loads(self) -> set[tuple[tuple[int, int], str]]:
        """The place and the source of each load that is a use."""
        return {(each.place, each.sides()[1]) for each in self.all if self.is_use(each)}

    def places_using_results(self) -> set[tuple[int, int]]:
        """Of the calls whose results are used. To return one is only to pass it on."""
        def is_used(value: str) -> bool:
            return any(not user.text.startswith(("return", "# ")) and
                       not (user.sides()[1] == value and re.fullmatch(r"_\d+", user.sides()[0]))
                       for user in self.users.get(value, []))

        return {each.place for each in self.all
                if re.fullmatch(r"[\w$.]+(\(D\))? \(.*\)", each.sides()[1])
                and self.is_value(each.sides()[0])
                and (is_used(each.sides()[0]) or self.is_merged(each.sides()[0]))}

    def is_merged(self, value: str) -> bool:
        """Whether it is a variable's value, and meets another where two ways join."""
        return not value.startswith("_") and any(user.text.startswith("# ")
                                                 for user in self.users.get(value, []))

    def indexed_array(self, at: int) -> str:
        """The array whose index is passed to the handler that statement at calls."""
        index = self.all[at].text.rpartition(", ")[2].rstrip(")")
        index = self.values.get(index, index).rpartition(" ")[2]
        for each in self.all[at + 1:]:
            array = re.search(rf"([^\s&]+?)\[{re.escape(index)}\]", each.text)
            if array is not None:
                return re.sub(r"^\(\*(\w+)\)$", r"\1", self.name_of(array[1]))
        return "here"
