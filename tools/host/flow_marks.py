"""Tells the checker what follows from where a program's values go (check/flow).

docs/check-values.md gives the argument for each rule.
"""
from __future__ import annotations

import itertools
import re

from . import flow_updates
from .flow_code import ANNOUNCEMENT, Unit
from .flow_graph import (CLOCK_VARIABLES, MATTERS, NAMES_PROCESS, NEGATIVE, POSIX_CLOCKS, STORED,
                         UNKNOWN, Graph, Node, parameter_of, result_of, variable)
from .flow_updates import Access
from .notes import text_constant

ADDITION, ARGUMENTS, UPDATE_LOAD, UPDATE_STORE = range(4)
MAIN_PRIORITY = "20"  # INITPRIO
CLOCK_STAND_INS = {**dict.fromkeys(CLOCK_VARIABLES, "stopped_clock"),
                   "getticks": "stopped_getticks",
                   **dict.fromkeys(["gettime", "getutime"], "stopped_gettime"),
                   **{name: f"posix_{name}" for name in POSIX_CLOCKS}}  # these always stand
SEMAPHORE_CALLS = ("wait", "signal", "signaln", "semdelete")
# With nothing but these, a program cannot tell whether an equal is asleep or ready. Nor can it get
# a pid, or the result of a semaphore's call, by way of a library.
SIMPLE_IMPORTS = re.compile(
    r"__(tsan|ubsan)_\w+|__assertion_failed|create|resume|getpid|currpid|semcreate|sleep(ms)?|yield"
    r"|ready|exit|__\w+_idle_wait|s?rand|abs|atoi|(k|f|s|sn)?printf|k?putc|puts|putchar"
    r"|__\w+di[34]|str(n?(cpy|cmp|cat)|len)|mem(cpy|set|move|cmp)|[mc]alloc|free|getmem|freemem|"
    + "|".join([*SEMAPHORE_CALLS, *CLOCK_STAND_INS]))


class Marker:
    def __init__(self, units: list[Unit], is_posix: bool) -> None:
        self.is_posix = is_posix  # then all are equals, and no length is negative
        self.units, self.label_numbers = units, itertools.count()
        self.graph = Graph(units, is_posix and all(unit.is_understood() for unit in units))
        self.options: list[tuple[str, str]] = []
        self.made_up: set[Node] = set()  # what the search does not give its real value
        self.is_simple = all(SIMPLE_IMPORTS.fullmatch(name) for name in self.graph.imports)

    def new_label(self) -> str:
        return f".Lflow{next(self.label_numbers)}"

    def add_mark(self, unit: Unit, kind: int, start: str, end: str, detail: int | str = 0,
                 name: str = "") -> None:
        """A struct mark of check/flow/marks.h."""
        text = self.new_label()
        unit.ending += [*text_constant(text, name), '\t.pushsection .flow_marks, "a"',
                        f"\t.long\t{kind}, {start}, {end}, {detail}, {text}", "\t.popsection"]

    def replace(self, stand_ins: dict[str, str]) -> None:
        for unit in self.units:
            unit.ending += [f"\t.set\t{name}, {stand_in}" for name, stand_in in stand_ins.items()
                            if name in self.graph.imports and name not in unit.defined]

    def has_effect_on_sleep(self, reached: set[Node]) -> bool:
        """A length of 0 only yields. Unless all processes are equals, that must stay as it is."""
        return not reached.isdisjoint(self.graph.sleeps) and not self.is_posix and not (
            self.is_simple and self.graph.priorities <= {MAIN_PRIORITY})

    def mark_rand(self) -> None:
        reached = self.graph.reach([result_of("rand")])
        if reached.isdisjoint([MATTERS, NAMES_PROCESS, STORED]):
            self.replace({"rand": "stand_in_rand", "srand": "stand_in_srand"})
            self.made_up |= reached

    def mark_clock(self) -> None:
        names = self.graph.imports & CLOCK_STAND_INS.keys()
        reached = self.graph.reach([*map(variable, names),
                                    *map(result_of, ["getticks", "time", "clock"])])
        if names and reached.isdisjoint([MATTERS, NAMES_PROCESS]):
            self.replace(CLOCK_STAND_INS)
            self.made_up |= reached
            self.options.append(("stopped-clock", "1"))

    def mark_pids(self) -> None:
        graph = self.graph
        reached = graph.reach([result_of("create"), result_of("getpid"), variable("currpid")])
        if (MATTERS in reached or NAMES_PROCESS in graph.reach(reached & graph.computed)
                or not self.is_simple or self.has_effect_on_sleep(reached)):
            return
        self.options.append(("pids-are-unobserved", "1"))
        self.made_up |= reached
        if graph.reach([result_of("getpid")]).isdisjoint([NAMES_PROCESS, STORED]):
            self.replace({"getpid": "stand_in_getpid"})

    def mark_call_results(self) -> None:
        if self.is_simple and not any(self.graph.edges.get(result_of(name))
                                      for name in SEMAPHORE_CALLS):
            self.options.append(("results-are-unused", "1"))

    def mark_arguments(self) -> None:
        for code in self.graph.functions:
            if code.name == "main" or not code.has_plain_parameters() or not (
                    code in self.graph.created or variable(code.name) in self.graph.escaped):
                continue
            mask = 0
            for place, name in enumerate(code.parameters[:31]):
                reached = self.graph.reach([parameter_of(code, name)])
                if (reached.isdisjoint([MATTERS, NAMES_PROCESS, STORED])
                        and not self.has_effect_on_sleep(reached)):
                    mask |= 1 << place
                    self.made_up |= reached
            if mask != 0:
                self.add_mark(code.unit, ARGUMENTS, f'"{code.name}"', f'"{code.name}"', mask)

    def mark_sleeps(self) -> None:
        """Just before each call, the checker may change the length where it lies on the stack."""
        doubtful = self.graph.reach([NEGATIVE, UNKNOWN])
        for length, (unit, line) in self.graph.sleeps.items():
            if length in self.made_up:
                may_be_skipped = length in doubtful and not self.is_simple and not self.is_posix
                unit.add_after(line - 1, "\tpushl\t%esp",
                               f"\tcall\tcover_any_{'' if may_be_skipped else 'natural_'}length",
                               "\taddl\t$4, %esp")

    def label_hook(self, access: Access) -> tuple[str, str] | None:
        """Labels the code from the access's announcement to the next call."""
        unit, lines = access.code.unit, access.code.find_calls(ANNOUNCEMENT)
        if lines is None or (hook := access.hook()) is None:
            return None
        start, end = self.new_label(), self.new_label()
        next_call = next(at for at in range(lines[hook] + 1, len(unit.lines))
                         if unit.lines[at].startswith(("\tcall\t", "\t.size\t")))
        unit.after.setdefault(lines[hook], []).insert(0, f"{start}:")
        unit.add_after(next_call - 1, f"{end}:")
        return start, end

    def mark_additions(self) -> None:
        for access in flow_updates.additions(self.graph):
            if (labels := self.label_hook(access)) is not None:
                self.add_mark(access.code.unit, ADDITION, labels[0], labels[0])

    def mark_volatile_updates(self) -> None:
        self.options += [("inconclusive", f"the updates of volatile variables in {name} could not "
                          "be followed") for unit in self.units for name in unit.unread_functions()]
        updates = flow_updates.volatile_updates(self.graph)
        stores = dict.fromkeys(store for each in updates.values() for store in each)
        for number, access in enumerate([*updates, *stores], 1):
            unit, labels = access.code.unit, self.label_hook(access)
            name = access.code.statements.name_of(access.reference())
            if labels is None:
                continue
            if access.is_store:
                loads = self.new_label()
                unit.ending += ["\t.pushsection .rodata", f"{loads}:",
                                *(f"\t.long\t{place}" for place, load in enumerate(updates, 1)
                                  if access in updates[load]), "\t.long\t0", "\t.popsection"]
                self.add_mark(unit, UPDATE_STORE, *labels, loads, name)
            else:
                self.add_mark(unit, UPDATE_LOAD, *labels, number, name)

    def describe_seed(self) -> None:
        seeds = sorted(set(self.graph.seeds))
        is_known = variable("srand") not in self.graph.escaped and len(seeds) <= 1 and all(
            seed.isdigit() for seed in seeds)
        self.options.append(("seed-of-rand", (seeds or ["1"])[0] if is_known else "own"))


def mark(units: list[Unit], kernel_is_edited: bool,
         is_posix: bool = False) -> list[tuple[str, str]]:
    """Adds to the units' assembly, and returns boot options. Code that a student has put in the
    kernel or in apps/ may do anything with a value, so then no value is left out."""
    marker = Marker(units, is_posix)
    if all(unit.is_understood() for unit in units) and not kernel_is_edited:
        marker.mark_rand()
        marker.mark_clock()
        marker.mark_pids()
        marker.mark_call_results()
        marker.mark_arguments()
        marker.mark_sleeps()
        marker.mark_additions()
    marker.mark_volatile_updates()
    if "rand" in marker.graph.imports and result_of("rand") not in marker.made_up:
        marker.describe_seed()
    return marker.options
