"""Draws a trace as a self-contained SVG picture."""
from __future__ import annotations

import itertools
import re
from html import escape
from typing import Iterator

from .trace import Lane, Trace

LEFT, WIDTH, RIGHT, TOP, ROW = 130, 960, 30, 44, 34
MOST_ARROWS = 400
# Colour and height: the heights differ so that it reads in grey too.
LOOKS = {"running": ("#0072b2", 20), "ready": ("#e69f00", 8), "waiting": ("#cc3311", 4),
         "receiving": ("#aa4499", 2), "sleeping": ("#009e73", 2), "suspended": ("#999999", 1)}


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    printable = re.sub("[\x00-\x1f\x7f\ufffe\uffff]", "\ufffd", words)
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(printable, False)}</text>'


def bar(state: str, left: float, right: float, middle: float) -> str:
    colour, height = LOOKS.get(state, LOOKS["waiting"])
    return (f'<rect x="{left:.1f}" y="{middle - height / 2:g}" width="{max(right - left, 0.5):.1f}"'
            f' height="{height}" fill="{colour}"/>')


def arrow(x1: float, y1: float, x2: float, y2: float) -> str:
    return (f'<path d="M{x1:.1f} {y1:g}L{x2:.1f} {y2:g}" stroke="#222" stroke-width="0.7" '
            'marker-end="url(#head)"/>')


class Picture:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.lanes = {number: lane for number, lane in trace.lanes.items()
                      if lane.slices and not re.fullmatch(r"prnull\d?", lane.name)}
        self.rows = {number: TOP + ROW * row + ROW / 2 for row, number in enumerate(self.lanes)}
        self.start = min((lane.slices[0].start for lane in self.lanes.values()), default=0)
        end = max((lane.slices[-1].end for lane in self.lanes.values()), default=0)
        self.span = max(end - self.start, 1)
        self.bottom = TOP + ROW * len(self.lanes)

    def x(self, time: float) -> float:
        return LEFT + WIDTH * (time - self.start) / self.span

    def legend(self) -> Iterator[str]:
        for place, state in enumerate(LOOKS):
            yield bar(state, LEFT + 125 * place, LEFT + 125 * place + 24, 20)
            yield text(LEFT + 125 * place + 30, 25, state)
        yield arrow(LEFT + 750, 20, LEFT + 774, 20)
        yield text(LEFT + 780, 25, "wakes")

    def axis(self) -> Iterator[str]:
        step = next(digit * 10 ** power for power in itertools.count() for digit in (1, 2, 5)
                    if self.span / (digit * 10 ** power) <= 12)
        for time in range(0, int(self.span) + 1, step):
            x = self.x(self.start + time)
            yield f'<path d="M{x:.1f} {TOP}V{self.bottom + 4}" stroke="#ddd"/>'
            yield text(x, self.bottom + 20, f"{time / 1000:g}", "middle")
        yield text(LEFT - 20, self.bottom + 20, "time (ms)", "end")

    def lane(self, lane: Lane, middle: float) -> Iterator[str]:
        yield text(LEFT - 8, middle + 5, lane.name, "end")
        drawn_to = dict.fromkeys(LOOKS, 0.0)
        for part in lane.slices:
            left, right = self.x(part.start), self.x(part.end)
            if right > drawn_to.get(part.state, 0):  # or else a widened bar covers it
                yield bar(part.state, left, right, middle)
                if part.state not in LOOKS and part.state not in drawn_to:
                    yield text(min(left, LEFT + WIDTH - 7 * len(part.state)), middle - 6,
                               part.state)
                drawn_to[part.state] = max(right, left + 0.5)
            if "processor" in part.notes and right - left > 12:
                yield text((left + right) / 2, middle + 5, part.notes["processor"],
                           "middle").replace("<text", '<text fill="white"')

    def parts(self) -> Iterator[str]:
        wakeups = [(self.x(time), self.rows[waker], self.rows[woken])
                   for time, waker, woken in self.trace.wakeups
                   if waker in self.rows and woken in self.rows and waker != woken]
        every = len(wakeups) // MOST_ARROWS + 1
        notes = self.trace.losses + [f"one wake-up in {every} is drawn"] * (every > 1)
        size = LEFT + WIDTH + RIGHT, self.bottom + 34 + 20 * len(notes)
        yield ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d" '
               'font-family="sans-serif" font-size="14">' % (size * 2))
        yield ('<defs><marker id="head" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="7" '
               'markerHeight="7" orient="auto"><path d="M0 0L6 3L0 6z" fill="#222"/>'
               '</marker></defs>')
        yield '<rect width="100%" height="100%" fill="white"/>'
        yield from self.legend()
        yield from self.axis()
        for number, lane in self.lanes.items():
            yield from self.lane(lane, self.rows[number])
        for x, waker, woken in wakeups[::every]:
            edge = 10 if woken > waker else -10
            yield arrow(x, waker + edge, x, woken - edge / 2)
        for line, note in enumerate(notes):
            yield text(LEFT, self.bottom + 42 + 20 * line, note)
        yield "</svg>\n"


def as_svg(trace: Trace) -> str:
    return "\n".join(Picture(trace).parts())
