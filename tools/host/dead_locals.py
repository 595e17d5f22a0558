"""Clears the locals that a program has finished with, as registers.py does for registers.

A step can stop only inside a call. So before each call, a scalar local is set to 0 if every way
onwards writes it before reading it. Nothing else can read it, since its address is never taken.
"""
from __future__ import annotations

from .frames import NOTHING, Body, Bytes


def live_after_each(body: Body) -> list[Bytes]:
    def before(at: int, live: Bytes) -> Bytes:
        access = body.lines[at].access
        return live | body.slots[at] if access and access.reads else live - body.slots[at]

    return body.spread(before, backwards=True)


def stores_of_zero(offsets: Bytes) -> list[str]:
    stores, left = [], set(offsets)
    while left:
        start = min(left)
        size = 4 if left >= set(range(start, start + 4)) else 1
        stores.append(f"\tmov{'l' if size == 4 else 'b'}\t$0, {start}(%ebp)")
        left -= set(range(start, start + size))
    return stores


def clear(body: Body) -> None:
    # These reach a local, or a place in the code, in ways that the lines do not show.
    if body.has_assembly or any("setjmp" in line.text or line.text.startswith("\tmovl\t%ebp, ")
                                and "%esp" not in line.text for line in body.lines):
        return
    live, untouched = live_after_each(body), body.untouched()

    def dead_at(at: int, stale: Bytes) -> Bytes:
        """A caller may have passed too few arguments, so one that was not used may not be there."""
        if not body.lines[at].text.startswith("\tcall\t") or at < first_statement:
            return NOTHING
        return frozenset(offset for offset in stale - live[at]
                         if offset < 0 or offset not in untouched[at])

    first_statement = body.prologue_length()
    stale = body.spread(lambda at, stale: stale - dead_at(at, stale) | body.slots[at],
                        NOTHING.union(*body.slots))
    for at, line in enumerate(body.lines):
        line.before += stores_of_zero(dead_at(at, stale[at]))
