"""Tells the checker when a frame begins and ends, and which part of it pointers may reach
(check/memory/stacks.c)."""
from __future__ import annotations

import re

from .frames import FRAME_OPERAND, Body, Line
from .notes import FUNCTION, Notes
from .statements import Statements

ARRAY_ALLOCATION = re.compile(r"\tsubl\t(%e..), %esp")  # for one whose length is a variable
ADDRESS_TAKEN = re.compile(r"\tleal\t.*\(%ebp.*, %e(?!sp)..")
CAST_TO_NUMBER = re.compile(r"\([^*)]*\) (\S+)")


def measure(prologue: list[str]) -> tuple[int, int]:
    """The bytes below ebp that hold saved registers, and that the whole frame has."""
    text = "\n".join(prologue).partition("%esp, %ebp")[2]
    saved = len(re.findall(r"\tpushl\t%e(?:bx|cx|si|di)|\tmovl\t%e.., -", text))
    without_probes = re.sub(r"\.LPSR.*?jne", "", text, flags=re.DOTALL)
    growths = re.findall(r"(?:subl\t\$|leal\t-)(\d+)", without_probes)
    return 4 * saved, 4 * text.count("\tpushl") + sum(map(int, growths))


def call_with_top(name: str, first: int, top: int) -> list[str]:
    return ["\tpushl\t%eax", f"\tleal\t{top}(%ebp), %eax", "\txchgl\t%eax, (%esp)",
            f"\tpushl\t${first}", f"\tcall\t__check_{name}"]


def offsets_of_other_locals(lines: list[Line], saved: int) -> list[int]:
    """Where the code reaches arrays, structs, temporaries and whatever has its address taken."""
    offsets = []
    for line in lines:
        operand = FRAME_OPERAND.search(line.text)
        if operand is not None and not line.is_scalar() and not line.text.endswith("%esp"):
            offset = int(operand[1] or 0)
            if offset < -saved or operand[2] == "," or offset < 0 and "leal" in line.text:
                offsets.append(offset)
    return offsets


def lent_parameters(body: Body, statements: Statements) -> list[int]:
    """The offsets of those whose addresses are taken."""
    if any("__builtin_va_start" in each.text for each in statements.all):
        return []
    return sorted({int(address[1]) for line in body.lines
                   if (address := re.fullmatch(r"\tleal\t(\d+)\(%ebp\), %e..", line.text))})


def takes_address_as_number(statements: Statements) -> bool:
    casts = (CAST_TO_NUMBER.fullmatch(each.sides()[1]) for each in statements.all)
    return any(statements.values.get(cast[1], cast[1]).startswith("&") for cast in casts if cast)


def watch(body: Body, statements: Statements, has_unset_scalar: bool, notes: Notes) -> None:
    length = body.prologue_length()
    prologue = [line.text for line in body.lines[:length]]
    saved, size = measure(prologue)
    others = offsets_of_other_locals(body.lines[length:], saved)
    # GCC puts the scalars above all other locals.
    above = [min(slot) for slot in body.slots if slot and others and min(slot) > max(others)]
    top = min([-saved, *above]) if others else -size
    # The locals of a frame that is aligned after ebp is set are at no known offset from it.
    is_realigned = "\tandl" in "".join(prologue).partition("%esp, %ebp")[2]
    body.lines[0].before += notes.row(FUNCTION, body.name, f"{body.end_label()} - {body.name}",
                                      0 if is_realigned else top, "")
    if is_realigned:
        return
    poison_variable_arrays(body)
    # A tag would spoil an address that is kept as a number, as for measuring the stack.
    may_tag = not takes_address_as_number(statements)
    lends_locals = top > -size and any(ADDRESS_TAKEN.fullmatch(line.text) for line in body.lines)
    if lends_locals:
        announce_return(body, -size, top)
    for offset in lent_parameters(body, statements):
        announce_return(body, offset, offset + 4)
        for line in body.exits() if may_tag else []:
            line.before += call_with_top("end_of_parameter", 4, offset)
    if others or has_unset_scalar:
        body.lines[length].before[:0] = call_with_top("new_locals", 1, -saved)
        for line in body.exits():
            line.before += call_with_top("end_of_frame", size,
                                         top if lends_locals and may_tag else -size)


def announce_return(body: Body, start: int, end: int) -> None:
    for line in body.lines:
        if line.text == "\tcall\t__tsan_func_exit":
            line.before += [f"\tleal\t{start}(%ebp), %edx", f"\tleal\t{end}(%ebp), %ecx",
                            "\tcall\t__check_leaving"]


def poison_variable_arrays(body: Body) -> None:
    for line, following in zip(body.lines, body.lines[1:]):
        allocation = ARRAY_ALLOCATION.fullmatch(line.text)
        if allocation is not None:
            following.before[:0] = ["\tpushl\t%eax", f"\tleal\t4(%esp,{allocation[1]}), %eax",
                                    "\txchgl\t%eax, (%esp)", "\tpushl\t$0",
                                    "\tcall\t__check_new_locals"]


def returned_locals(warnings: str) -> dict[int, str]:
    """By line. GCC returns NULL for the address of a local, and only its warning tells."""
    found = re.findall(r":(\d+):\d+: [^\n]*return-local-addr[^\n]*\n([^\n]*)",
                       re.sub(r"\x1b\[[\d;]*[mK]", "", warnings))
    return {int(line): (re.findall(r"return\s*(?:\([^)&]*\*\))?\W*(\w+)", source) or ["it"])[-1]
            for line, source in found}


def refuse_returned_locals(body: Body, statements: Statements, names: dict[int, str],
                           notes: Notes) -> None:
    for number, name in names.items():
        places = {each.place for each in statements.all
                  if each.place[0] == number and re.fullmatch(r"_\d+ = 0B", each.text)}
        lines = [line for line in body.lines if line.place in places and line.is_instruction()]
        if len(places) == 1 and lines:
            lines[0].before += [f"\tpushl\t${notes.text(name)}", "\tpushl\t$0",
                                "\tcall\t__check_returned_local"]
