"""Finds the PR_ names that a student gives to process states, for include/core/changes.h."""
from __future__ import annotations

import ast
import operator
import re
from typing import Any, Callable, Iterable

from . import ROOT
from .sources import COMMENT_OR_LITERAL, Copies

ADDED_STATES = range(8, 1 << 16)
MACRO = re.compile(r"^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+(.+)", re.MULTILINE)
ENUM = re.compile(r"\benum\b[\w\s]*\{([^{}]*)\}")
CAST = re.compile(r"\(\s*(?:u?int\w*|unsigned[\w ]*|short|byte)\s*\)")
NUMBER = re.compile(r"\b(0x[0-9a-f]+|0b[01]+|[0-9]+)[ul]*\b", re.IGNORECASE)
OPERATORS: dict[type, Callable[[int, int], Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.BitOr: operator.or_,
    ast.LShift: lambda value, count: value << count % 32}


def code_in(texts: Iterable[str]) -> str:
    return COMMENT_OR_LITERAL.sub(lambda match: " " if match[0][0] == "/" else '""',
                                  "\n".join(texts).replace("\\\n", ""))


def constants_in(code: str) -> list[tuple[str, str]]:
    """Each macro and each constant of an enum, with the expression for its value."""
    constants = MACRO.findall(code)
    for body in ENUM.findall(code):
        following = "0"
        for item in re.sub(r"(?m)^\s*#.*", "", body).split(","):
            name, _, expression = (part.strip() for part in item.partition("="))
            constants.append((name, expression or following))
            following = f"{name} + 1"
    return constants


def in_decimal(number: re.Match[str]) -> str:
    digits = number[1]
    return str(int(digits, 8 if re.fullmatch(r"0[0-7]+", digits) else 0))


def evaluate(expression: str, known: dict[str, str]) -> int:
    """Raises ValueError unless it is a plain constant, as the number of a state is."""
    def value_of(node: ast.expr) -> int:
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            return node.value
        if isinstance(node, ast.Name) and node.id in known:
            return evaluate(known[node.id], known)
        if isinstance(node, ast.BinOp) and type(node.op) in OPERATORS:
            return int(OPERATORS[type(node.op)](value_of(node.left), value_of(node.right)))
        raise ValueError(expression)

    try:
        plain = NUMBER.sub(in_decimal, CAST.sub("", expression))
        return value_of(ast.parse(" ".join(plain.split()), mode="eval").body)
    except (SyntaxError, RecursionError):
        raise ValueError(expression)


def find(texts: Iterable[str]) -> list[tuple[int, str]]:
    """PR_HIGH may be a priority, so the names that stand beside prstate come first."""
    code = code_in(texts)
    constants = constants_in(code)
    candidates = [(name, value) for name, value in constants if re.fullmatch(r"PR_\w+", name, re.A)]
    if not candidates:
        return []
    headers = code_in(path.read_text("latin-1") for path in sorted(ROOT.glob("include/*.h")))
    known = dict(constants_in(headers) + constants)
    states = []
    for name, expression in candidates:
        try:
            states.append((evaluate(expression, known), name))
        except ValueError:
            continue
    used = re.findall(r"prstate\s*[=!]?=\s*(\w+)", code)
    return sorted((state for state in dict.fromkeys(states) if state[0] in ADDED_STATES),
                  key=lambda state: state[1] not in used)


def as_table(texts: Iterable[str]) -> str:
    """Assembly for entries of struct state_name."""
    return "".join(f'.section .rodata\n1: .asciz "{name}"\n'
                   f'.section .state_names, "a"\n.balign 4\n.long {state}, 1b\n'
                   for state, name in find(texts))


def of_program(copies: Copies) -> str:
    return as_table([*(data.decode("latin-1") for data in copies.originals.values()),
                     *("#define " + define.replace("=", " ", 1)
                       for define in copies.program.defines)])
