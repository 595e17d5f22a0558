"""Finds the stores that are computed from a load of the same variable."""
from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Iterator

from .flow_code import ANNOUNCEMENT, CALL, INTEGER_SIZES, Code, names_in
from .flow_graph import BINARY, UNARY, UNKNOWN, VARIABLE, Graph, Node, reach
from .statements import Statement


@dataclass(frozen=True)
class Access:
    code: Code
    at: int  # the statement
    is_store: bool

    def reference(self) -> str:
        return self.code.all[self.at].sides()[not self.is_store]

    def value(self) -> str:
        return self.code.all[self.at].sides()[self.is_store].replace("(D)", "")

    def hook(self) -> int | None:
        return self.code.find_hook(self.at, "write" if self.is_store else "read")


def accesses_in(code: Code) -> Iterator[Access]:
    """Those that the thread sanitizer announces, and that move a single value."""
    for at, each in enumerate(code.all):
        for access in Access(code, at, False), Access(code, at, True):
            if (each.sides()[0] and not code.statements.prepares_access(each)
                    and code.is_value(access.value()) and access.hook() is not None):
                yield access


def without_copies(code: Code, reference: str) -> str:
    """The check of an index works on a copy of it."""
    def original(name: re.Match[str]) -> str:
        source = code.statements.values.get(name[0], "")
        return without_copies(code, source) if code.is_value(source.replace("(D)", "")) else name[0]

    return re.sub(r"[\w$.]+_\d+", original, reference)


def adds_to(code: Code, name: str, source: str, shared: set[Node]) -> bool:
    """Whether the source is the named value, perhaps with an amount that is the process's own."""
    sum_ = BINARY.fullmatch(source)
    if sum_ is None:
        cast = UNARY.fullmatch(source)
        return source == name or (cast is not None and cast[1].startswith("("))
    amount = sum_[3] if sum_[1] == name else sum_[1]
    return ((sum_[2] == "+" or (sum_[2] == "-" and sum_[1] == name)) and amount != name
            and (code, amount.replace("(D)", "")) not in shared)


def is_straight(statements: list[Statement]) -> bool:
    """Whether they make no call, and no jump leads in. The check of an index adds two blocks."""
    calls = [call[1] for each in statements if (call := CALL.fullmatch(each.sides()[1]))
             and call[1] != "if" and not ANNOUNCEMENT.match(call[1])]
    return (all(name.startswith("__builtin___ubsan") for name in calls)
            and sum(each.text.startswith("<bb ") for each in statements) == 2 * len(calls))


def store_of_addition(load: Access, shared: set[Node]) -> Access | None:
    code, name = load.code, load.value()
    size = INTEGER_SIZES.get(code.type_of(name), 0)
    # Additions of different sizes do not commute, and through a pointer or a union they could meet.
    if size != 4 and not (0 < size < 4 and re.fullmatch(r"[\w$]+(\[[^]]*\])*", load.reference())):
        return None
    for at in range(load.at + 1, len(code.all)):
        target, source = code.all[at].sides()
        if name not in names_in(code.all[at].text):
            continue
        if len(code.statements.users[name]) != 1:
            return None
        if not code.is_value(target):
            is_same = without_copies(code, target) == without_copies(code, load.reference())
            if is_same and source == name and is_straight(code.all[load.at:at]):
                return Access(code, at, True)
            return None
        if (INTEGER_SIZES.get(code.type_of(target), 0) < size
                or not adds_to(code, name, source, shared)):
            return None
        name = target
    return None


def additions(graph: Graph) -> Iterator[Access]:
    """The load and the store of each `variable += amount` whose value goes nowhere else."""
    shared = graph.reach([UNKNOWN])
    for code in graph.functions:
        for load in accesses_in(code):
            store = None if load.is_store else store_of_addition(load, shared)
            if store is not None and store.hook() is not None:
                yield from (load, store)


def may_be_same(load: Access, store: Access) -> bool:
    first, second = (VARIABLE.fullmatch(access.reference()) for access in (load, store))
    return first is None or second is None or first[1] == second[1]


def all_computations(graph: Graph) -> dict[Node, set[Node]]:
    """The graph's edges, and the operations at which it stops because they matter."""
    edges = {node: set(targets) for node, targets in graph.edges.items()}
    for code in graph.functions:
        for each in code.all:
            target, source = each.sides()
            if code.is_value(target) and re.fullmatch(r"(\S+ ([/%]|r<<|r>>)|\(.*\)) \S+", source):
                for name in names_in(source):
                    edges.setdefault((code, name), set()).add((code, target))
    return edges


def volatile_updates(graph: Graph) -> dict[Access, list[Access]]:
    """For each volatile load, the volatile stores that may put what it read back where it was."""
    volatile = [access for code in graph.functions for access in accesses_in(code)
                if "={v}" in code.all[access.at].text]
    edges, updates = all_computations(graph), {}
    for load in volatile:
        reached = set() if load.is_store else reach(edges, [(load.code, load.value())])
        stores = [store for store in volatile if store.is_store
                  and (store.code, store.value()) in reached and may_be_same(load, store)]
        if stores:
            updates[load] = stores
    return updates
