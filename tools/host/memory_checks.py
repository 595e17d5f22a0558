"""Adds to a program's assembly what check/memory needs to find its mistakes with memory."""
from __future__ import annotations

import re
from dataclasses import dataclass

from . import accesses, array_bounds, dead_locals, stack_frames, unset_values
from .frames import Listing
from .notes import Notes
from .statements import Statements

# With the second, GCC does not align frames, so every local is at a known offset from ebp.
FLAGS = ["-fsanitize=bounds-strict", "-mincoming-stack-boundary=3"]

# The program's calls of these go to heap.c and pools.c in check/memory.
HEAP_CALLS = ["malloc", "calloc", "realloc", "strdup", "free", "getmem", "freemem", "getstk",
              "mkbufpool", "getbuf", "freebuf"]
# Labels that carry a fact about one file to boot_options.
UNCHECKED, INSPECTS_STACKS = "__memory_is_unchecked", "__inspects_stacks"


@dataclass(frozen=True)
class Wanted:
    checks: bool = True
    clears_dead_locals: bool = True

    @staticmethod
    def of(token: str | None, is_debugged: bool) -> Wanted:
        """A token of the first version has no digit before its dash. It counts the hooks of a
        program without the checks. A debugger should show the values that locals last had."""
        checks = token is None or token.partition("-")[0][6:7].isdigit()
        return Wanted(checks, checks and not is_debugged)

    def flags(self) -> list[str]:
        return FLAGS if self.checks else []

    def renamed_calls(self) -> dict[str, str]:
        return {name: f"checked_{name}" for name in HEAP_CALLS if self.checks}


def may_be_process(name: str, assembly: str) -> bool:
    """Whether create may be given it: its address is taken, or nothing here calls it."""
    return (f"\tcall\t{name}\n" not in assembly
            or re.search(rf"(\$|\.long\t){re.escape(name)}\b", assembly) is not None)


def add(lines: list[str], dump: str, warnings: str, wanted: Wanted) -> list[str]:
    """The passes rely on the shape of GCC's output. Where it has another, the program goes without
    them, and a label says so."""
    if not wanted.checks:
        return Listing(lines).text()
    try:
        return with_checks(lines, dump, warnings, wanted)
    except (LookupError, StopIteration, ValueError):
        return [*Listing(lines).text(), "\t.text", f"{UNCHECKED}:"]


def with_checks(lines: list[str], dump: str, warnings: str, wanted: Wanted) -> list[str]:
    listing, notes = Listing(lines), Notes()
    assembly, described = "\n".join(lines), accesses.bodies_in(dump)
    places = {line.text: at for at, line in enumerate(listing.lines) if line.text.endswith(":")}
    returned_locals = stack_frames.returned_locals(warnings)
    for body in listing.bodies:
        statements = Statements(described.get(body.name, ""))
        if wanted.clears_dead_locals:
            dead_locals.clear(body)
        has_unset_scalar = unset_values.watch_private_uses(
            body, statements, may_be_process(body.name, assembly), notes)
        unset_values.watch_results(body, statements, notes)
        stack_frames.refuse_returned_locals(body, statements, returned_locals, notes)
        stack_frames.watch(body, statements, has_unset_scalar, notes)
        unset_values.name_hooks(body, statements, notes)
        array_bounds.name_arrays(statements, listing.lines, places, notes)
    array_bounds.add_gaps(listing.lines, notes)
    if re.search(r"prstk(base|ptr)|__builtin_frame_address|__asm__.*%e[bs]p", dump):
        notes.lines += ["\t.text", f"{INSPECTS_STACKS}:"]
    return listing.text() + notes.lines


def boot_options(symbols: str) -> list[tuple[str, str]]:
    """symbols is what nm -P prints."""
    options = [("reads-free-list", "1")] if re.search(r"^memlist U", symbols, re.MULTILINE) else []
    if INSPECTS_STACKS in symbols:
        options.append(("inspects-stacks", "1"))
    if UNCHECKED in symbols:
        options.append(("inconclusive", "the checks of memory cannot read this compiler's output"))
    return options
