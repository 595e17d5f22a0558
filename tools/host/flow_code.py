"""A compiled file as the analysis of values reads it: GCC's dump, beside its assembly."""
from __future__ import annotations

import re
from dataclasses import dataclass, field

from . import accesses, functions
from .statements import STATEMENT, Statement, Statements

NAME = re.compile(r"(?<![\w$.])(?<!->)(?!\d)[\w$]+(?:\.\d\w*)*")
DECLARATION = re.compile(r"^  (static )?(.*?) ?([\w$.]+)((?:\[.*?\])*)(?: = .*)?;$", re.MULTILINE)
CALL = re.compile(r"([\w$.]+)(?:\(D\))? \((.*)\)")
ANNOUNCEMENT = re.compile(r"(?:__builtin_)?(__tsan_(?:volatile_)?(read|write)\w+)")
# Any other assembly could reach a variable, or define a name, behind the compiler's back.
HARMLESS_ASSEMBLY = re.compile(r"\s*(|[#/].*|nop|pause|[lms]fence)\s*")
INTEGER_SIZES = {
    **dict.fromkeys(["char", "signed char", "unsigned char", "byte", "uint8", "bool8"], 1),
    **dict.fromkeys(["short int", "short unsigned int", "unsigned short", "int16", "uint16",
                     "pri16"], 2),
    **dict.fromkeys(["int", "unsigned int", "long int", "long unsigned int", "unsigned long",
                     "int32", "uint32", "pid32", "sid32", "umsg32", "size_t", "int32_t",
                     "uint32_t"], 4),
    **dict.fromkeys(["long long int", "long long unsigned int", "uint64"], 8)}


def names_in(text: str) -> list[str]:
    """Of values and variables. Members are left out."""
    return NAME.findall(text.replace("(D)", ""))


def unqualified(type_name: str) -> str:
    return re.sub(r"\b(const|volatile|register) ", "", type_name + " ").strip()


def words_of(type_name: str) -> int | None:
    """How much of the stack an argument of that type takes, if that is known."""
    if type_name in INTEGER_SIZES:
        return (INTEGER_SIZES[type_name] + 3) // 4
    return 2 if type_name == "double" else 1 if type_name.endswith(("*", "_Bool")) else None


class Code:
    """One function."""

    def __init__(self, unit: Unit, name: str, body: str) -> None:
        self.unit, self.name = unit, name
        self.statements = Statements(body)
        self.all = self.statements.all
        head, _, code = functions.without_places(body).partition("<bb ")
        self.texts_with_strings = [text for _, _, text in STATEMENT.findall(code)]
        self.types: dict[str, str] = {}
        self.statics = set()
        for is_static, type_name, variable, bounds in DECLARATION.findall(head):
            self.declare(variable, type_name + bounds)
            if is_static:
                self.statics.add(variable)
        self.parameters = []
        for parameter in functions.split_list(self.statements.heading.partition(f"{name} (")[2]
                                              .rpartition(")")[0]):
            type_name, _, variable = parameter.rpartition(" ")
            self.parameters.append(variable)
            self.declare(variable, type_name)

    def declare(self, variable: str, type_name: str) -> None:
        """Two blocks may use one name for different types."""
        type_name = unqualified(type_name)
        self.types[variable] = type_name if self.types.get(variable, type_name) == type_name else ""

    def is_value(self, name: str) -> bool:
        """Whether it is one of the names that GCC assigns only once. A program may have a variable
        called count_1, so the form of the name is not enough."""
        return (re.fullmatch(r"[\w$.]*_\d+", name) is not None and name not in self.unit.symbols
                and (name not in self.types or "." in name or name[1:].isdigit()))

    def type_of(self, operand: str) -> str:
        name = operand.replace("(D)", "")
        return self.types.get(name if name in self.types else name.rpartition("_")[0], "")

    def has_plain_parameters(self) -> bool:
        """Whether each is one word, that is reached only by its own name."""
        code = "\n".join(each.text for each in self.all)
        return (all(words_of(self.types[name]) == 1 for name in self.parameters)
                and set(self.parameters).isdisjoint(names_in(code))
                and not self.statements.heading.startswith(("struct ", "union "))
                and re.search("__builtin_(va_start|apply|frame_address)", code) is None)

    def find_calls(self, callee: re.Pattern[str]) -> dict[int, int] | None:
        """For each statement that makes such a call, its line in the assembly. At -O0 they come in
        the same order. Returns None if the two do not agree."""
        described = [(at, call[1].replace("__builtin_", "")) for at, each in enumerate(self.all)
                     if (call := CALL.fullmatch(each.sides()[1])) and callee.fullmatch(call[1])]
        made = [(line, name) for line, name in self.unit.calls.get(self.name, [])
                if callee.fullmatch(name)]
        if [name for _, name in described] != [name for _, name in made]:
            return None
        return {at: line for (at, _), (line, _) in zip(described, made)}

    def find_hook(self, at: int, kind: str) -> int | None:
        """The statement that announces the read or the write in statement at."""
        for earlier in range(at - 1, -1, -1):
            announcement = ANNOUNCEMENT.match(self.all[earlier].text)
            if announcement is not None and announcement[2] == kind:
                return earlier
            if not self.statements.prepares_access(self.all[earlier]):
                break
        return None

    def only_announces(self, statement: Statement) -> bool:
        """The thread sanitizer's own statements take addresses that the program never has."""
        target, source = statement.sides()
        users = self.statements.users.get(target, [])
        return ANNOUNCEMENT.match(source) is not None or (
            self.is_value(target) and source.startswith("&") and len(users) == 1
            and ANNOUNCEMENT.match(users[0].text) is not None)


@dataclass
class Unit:
    """One file. What is added to its assembly goes in after and ending."""
    assembly: str
    dump: str
    after: dict[int, list[str]] = field(default_factory=dict)  # by the number of the line
    ending: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.lines = self.assembly.split("\n")
        text = re.split(r"^\t\.section\t\.debug_info", self.assembly, flags=re.MULTILINE)[0]
        self.symbols = set(re.findall(r'symbol_ref\S* \("([^"]+)"', text))
        self.defined = set(re.findall(r"^\t\.(?:type|comm)\t([^,]+),", text, re.MULTILINE))
        self.exported = (set(re.findall(r"^\t\.(?:globl|comm)\t([^,\n]+)", text, re.MULTILINE))
                         - set(re.findall(r"^\t\.local\t(.*)", text, re.MULTILINE)))
        # A static variable of a function has a number after its name.
        self.in_initializers = set(re.findall(r"^\t\.long\t((?!\d)[\w$]+)", text, re.MULTILINE))
        self.calls: dict[str, list[tuple[int, str]]] = {}
        calls: list[tuple[int, str]] = []
        for at, line in enumerate(self.lines):
            if (function := accesses.FUNCTION.fullmatch(line)) is not None:
                calls = self.calls[function[1]] = []
            elif line.startswith("\tcall\t"):
                calls.append((at, line.split()[1]))
        self.functions = {name: Code(self, name, body)
                          for name, body in accesses.bodies_in(self.dump).items()}

    def is_understood(self) -> bool:
        """Whether the dump tells all that the file does, under the names that the linker uses."""
        inline = re.findall(r"^[#/]APP\n(.*?)(?:^[#/]NO_APP|\Z)", self.assembly,
                            re.MULTILINE | re.DOTALL)
        return (self.functions.keys() == self.calls.keys()
                and all(f" {name} (" in code.statements.heading and code.all
                        and len(code.all) == len(code.texts_with_strings)
                        for name, code in self.functions.items())
                and all(HARMLESS_ASSEMBLY.fullmatch(line) for line in "".join(inline).split("\n"))
                and not re.search(r"^\t\.(set|weak|weakref)\t", self.assembly, re.MULTILINE)
                and not any(re.match(r"\*[^.]|.*(setjmp|longjmp)", name) for name in self.symbols))

    def unread_functions(self) -> list[str]:
        """Those with a volatile write whose accesses the dump does not account for."""
        return [name for name, calls in self.calls.items()
                if any(callee.startswith("__tsan_volatile_write") for _, callee in calls)
                and (name not in self.functions
                     or self.functions[name].find_calls(ANNOUNCEMENT) is None)]

    def add_after(self, line: int, *lines: str) -> None:
        self.after.setdefault(line, []).extend(lines)

    def text(self) -> str:
        return "\n".join([text for at, line in enumerate(self.lines)
                          for text in (line, *self.after.get(at, ()))] + self.ending + [""])
