"""A program's functions, as GCC's dump describes them once macros and casts are gone."""
from __future__ import annotations

import re
from dataclasses import dataclass

DUMP_FLAG = "-fdump-tree-optimized-lineno"
FUNCTION = re.compile(r"^;; Function (\w+) .*?^([^\n]*)\n\{\n(.*?)^}", re.MULTILINE | re.DOTALL)
STRING_OR_PLACE = re.compile(r'"(?:\\.|[^"\\\n])*"|\[[^\n]*?:\d+:\d+[^]\n]*\] ')
TWO_WORDS = re.compile(r"(double|long long( unsigned)? int|u?int64(_t)?) \w+")


@dataclass
class Function:
    name: str
    parameters: list[str]  # each with its type
    body: str  # each statement starts with its place, as [file:line:column]
    is_global: bool

    def returns_value(self) -> bool:
        return re.search(r" return \S+;$", self.body, re.MULTILINE) is not None

    def is_variadic(self) -> bool:
        return "__builtin_va_start" in self.body or "__builtin_apply_args" in self.body

    def words(self) -> list[int]:
        """The size of each parameter."""
        return [2 if TWO_WORDS.fullmatch(parameter) else 1 for parameter in self.parameters]

    def uses(self, parameter: str) -> bool:
        name = re.escape(parameter.split()[-1])
        return re.search(rf"\b{name}(_\d+\(D\)|\b)", bare(self.body)) is not None


def without_places(code: str) -> str:
    return STRING_OR_PLACE.sub(lambda match: match[0] if match[0][0] == '"' else "", code)


def bare(code: str) -> str:
    """Without places, and without the contents of strings."""
    return STRING_OR_PLACE.sub(lambda match: '""' if match[0][0] == '"' else "", code)


def split_list(text: str) -> list[str]:
    """The items between a pair of parentheses; inner lists are left out."""
    while "(" in text:
        text, count = re.subn(r"\([^()]*\)", "", text)
        if count == 0:
            break
    return [item.strip() for item in text.split(",") if item.strip()]


def read_dump(dump: str, assembly: str) -> dict[str, Function]:
    exported = set(re.findall(r"^\s*\.globl\s+(\w+)$", assembly, re.MULTILINE))
    return {name: Function(name, split_list(heading.partition(f"{name} (")[2][:-1]), body,
                           name in exported)
            for name, heading, body in FUNCTION.findall(dump)}


def as_table(functions: list[Function], symbol: str = "__program_functions") -> str:
    """Assembly for the array of struct program_function (include/tools/shell.h)."""
    names = "".join(f'.L{number}: .asciz "{function.name}"\n'
                    for number, function in enumerate(functions))
    rows = "".join(f'.long .L{number}, "{function.name}", {function.returns_value():d}\n'
                   for number, function in enumerate(functions))
    return (f".section .rodata\n{names}.balign 4\n.globl {symbol}\n"
            f"{symbol}:\n{rows}.long 0\n")
