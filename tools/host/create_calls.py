"""Finds calls of create whose count of arguments disagrees with the call or with the function."""
from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Iterator

from .functions import Function, bare, split_list

CALL = re.compile(r"^\s*\[([^\n]*?:\d+):\d+[^]\n]*\] (?:\S+ = )?create \((.*)\);$", re.MULTILINE)


@dataclass
class Mismatch:
    place: str
    text: str
    passes_garbage: bool  # to a parameter that the function uses


def count_of(number: int) -> str:
    return f"{number} argument{'s' * (number != 1)}"


def judge(place: str, count: int, given: list[str], function: Function | None) -> Mismatch | None:
    if count == 0 and given in (["0"], ["0B"]):
        given = []  # the textbook itself ends such a call with NULL
    sizes = function.words() if function else []
    words_given = len(given) + sum(size - 1 for size in sizes[:len(given)])
    faults = []
    if count != words_given:
        faults.append(f"{len(given)} {'is' if len(given) == 1 else 'are'} given after the count")
    if function and count != sum(sizes) and not (function.is_variadic() and count > sum(sizes)):
        faults.append(f"{function.name} takes {len(sizes)}")
    if not faults:
        return None
    text = f"create is told to pass {count_of(count)}, but {' and '.join(faults)}"
    if 2 in sizes:
        text += "; a double or a long long counts as two"
    arrived = min(count, words_given)
    if function is None:
        return Mismatch(place, text, count > words_given)
    return Mismatch(place, text, any(sum(sizes[:at + 1]) > arrived and function.uses(parameter)
                                     for at, parameter in enumerate(function.parameters)))


def mismatches(units: list[dict[str, Function]]) -> Iterator[Mismatch]:
    """Each unit is the functions of one file."""
    exported = {name: function for unit in units for name, function in unit.items()
                if function.is_global}
    for unit in units:
        known = {**exported, **unit}
        for caller in unit.values() if "create" not in known else ():
            for place, text in CALL.findall(caller.body):
                arguments = split_list(bare(text))
                if len(arguments) >= 5 and arguments[4].isdecimal():
                    found = judge(place, int(arguments[4]), arguments[5:], known.get(arguments[0]))
                    if found is not None:
                        yield found
