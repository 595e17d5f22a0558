"""Lets the checker see each use of a value that may never have been set (check/memory/unset.c)."""
from __future__ import annotations

import re

from .frames import NOTHING, Body, Line
from .notes import Notes
from .statements import Statements

HOOK = re.compile(r"\tcall\t__(tsan|check)_(volatile_)?(read|write)")


def name_hooks(body: Body, statements: Statements, notes: Notes) -> None:
    """Notes what each hook is about, and whether the value is used."""
    references, after_hook = statements.announced(), None
    for line, following in zip(body.lines, body.lines[1:]):
        if HOOK.match(line.text):
            after_hook = following
        elif line.access and after_hook and 0 <= line.access.announcement < len(references):
            reference = references[line.access.announcement]
            notes.add_after(after_hook, reference.name,
                            reference.is_use and reference.line == line.place[0])
            after_hook = None


def watch_private_uses(body: Body, statements: Statements, may_be_process: bool,
                       notes: Notes) -> bool:
    """For the locals that have no hooks. Returns whether any of them may be unset."""
    untouched, loads = body.untouched(), statements.loads()
    code = "\n".join(each.text for each in statements.all)
    uses: list[tuple[Line, str]] = []
    unset = NOTHING
    for line, slot, not_yet in zip(body.lines, body.slots, untouched):
        access = line.access
        if access is None or access.is_hooked or not access.reads:
            continue
        source = access.expression.rpartition("+")[0]
        if not access.is_scalar and (line.place, source) in loads:
            uses.append((line, source))
        elif slot & not_yet and (min(slot) < 0 or may_be_process):
            # GCC marks the value that a variable has on entry with (D).
            if re.search(rf"(?<![\w$]){re.escape(source)}_\d+\(D\)", code):
                uses.append((line, source))
                unset |= slot
    for line, slot in zip(body.lines, body.slots):
        access = line.access
        # Only for a char or a short does the checker have to know that it was written.
        if (access and not access.is_hooked and access.kind.endswith("write")
                and (not access.is_scalar or slot & unset and access.size < 4)):
            line.before += access.hook("private_write")
    for line, name in uses:
        assert line.access is not None
        line.before += line.access.hook("private_use") + notes.add_call(name, True)
    return any(offset < 0 for offset in unset)


def watch_results(body: Body, statements: Statements, notes: Notes) -> None:
    """Notes the calls whose results are used, and the ways out of the function that give none."""
    places = statements.places_using_results()
    for line, following in zip(body.lines, body.lines[1:]):
        if line.place in places and re.match(r"\tcall\t(?!__(tsan|check|ubsan)_)", line.text):
            notes.add_after(following, "", True)
    returns = [each.text for each in statements.all if re.match(r"return\b", each.text)]
    if "return" not in returns or re.match(r"void \w", statements.heading):
        return
    instructions = [line for line in body.lines if line.is_instruction()]
    if set(returns) == {"return"}:
        exits = body.exits()
    else:
        # A test picks between the two returns, and this one jumps over the other.
        last_label = [line.text[:-1] for line in body.lines if re.fullmatch(r"\.L\d+:", line.text)]
        exits = [jump for test, jump in zip(instructions, instructions[1:])
                 if re.match(r"\tj(?!mp)", test.text) and returns[-1] != "return"
                 and [jump.text.removeprefix("\tjmp\t")] == last_label[-1:]][-1:]
    for line in exits:
        line.before += ["\tpushl\t$0", "\tpushl\t$0", "\tcall\t__check_no_result"]
