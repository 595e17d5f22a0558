"""Checks the layers of docs/architecture.md. Part of `make lint`.

A file may use only its own layer and those below, and no files may use each other in a ring.
The arguments are folders that hold a built variant of the kernel, such as build/release.
"""
from __future__ import annotations

import re
import sys
from pathlib import Path

from host.toolchain import Toolchain

# Lowest first. A file belongs to the longest of these that its path starts with.
LAYERS = ["lib/", "config/", "boot/", "system/x86/", "system/", "lib/xinu/", "system/sync/",
          "device/", "system/sched/", "debug/symbols/", "debug/trace/", "debug/", "lib/posix/",
          "check/", "shell/", "demo/", "apps/"]
# Start-up and the device table have to name every part.
KNOW_EVERYONE = ("system/start.c", "config/devices.c")
# In the check build every file calls these: the compiler adds the first, and disable() is a hook.
HOOKS = re.compile(r"__tsan_.*|__check_.*|disable")
# The textbook's tables and variables belong to the whole core, so using one closes no ring.
CORE = "system/"
PRIVATE_HEADER = re.compile(r"#include <(core|x86|debug|sync|driver|check)/.*>")

# For each file, the files that it uses, each with one of the names that it uses from there.
Uses = dict[str, dict[str, str]]


def layer_of(source: str) -> int:
    layers = [layer for layer in LAYERS if source.startswith(layer)]
    if not layers:
        sys.exit(f"{source} is in no layer; add its folder to LAYERS in tools/layers.py")
    return LAYERS.index(max(layers, key=len))


def read_symbols(variant: Path) -> list[tuple[str, str, str]]:
    """Each global name with its file, and nm's letter: U or w if the file only uses it."""
    objects = (variant / "objects").read_text().split()
    listing = Toolchain(variant).output("nm", "-A", "-P", "-g", *objects)
    return [(source, name, kind) for source, name, kind in re.findall(
        rf"^{re.escape(str(variant))}/(.*)\.o: (\S+) (\w)", listing, re.MULTILINE)
        if source not in KNOW_EVERYONE and not HOOKS.fullmatch(name)]


def uses_among(symbols: list[tuple[str, str, str]]) -> Uses:
    homes = {name: source for source, name, kind in symbols if kind not in "Uw"}
    uses: Uses = {source: {} for source, _, _ in symbols}
    for source, name, kind in symbols:
        if kind in "Uw" and name in homes:
            uses[source].setdefault(homes[name], name)
    return uses


def upward_uses(uses: Uses) -> list[str]:
    return [f"{source} uses {name} from {home}, which is above it"
            for source, used in uses.items() for home, name in used.items()
            if layer_of(home) > layer_of(source)]


def shortest_ring(uses: Uses, start: str) -> list[str]:
    """The files from start round to the last one before start again; empty if there is no ring.
    An assembly file ends a path, since it is an entry point that has to call back into C."""
    paths, seen = [[start]], {start}
    for path in paths:
        for home in [] if path[-1].endswith(".S") else sorted(uses[path[-1]]):
            if home == start:
                return path
            if home not in seen:
                seen.add(home)
                paths.append([*path, home])
    return []


def describe_ring(uses: Uses, ring: list[str]) -> str:
    first = ring.index(min(ring))
    ring = ring[first:] + ring[:first]
    return f"a ring: {ring[0]} uses " + ", which uses ".join(
        f"{uses[source][home]} from {home}" for source, home in zip(ring, ring[1:] + ring[:1]))


def rings(uses: Uses) -> list[str]:
    found = (shortest_ring(uses, source) for source in uses)
    return sorted({describe_ring(uses, ring) for ring in found if ring})


def problems_among(symbols: list[tuple[str, str, str]]) -> list[str]:
    without_tables = [(source, name, kind) for source, name, kind in symbols
                      if kind not in "BD" or layer_of(source) != LAYERS.index(CORE)]
    return upward_uses(uses_among(symbols)) + rings(uses_among(without_tables))


def private_includes() -> list[str]:
    return [f"{path} has {match[0]}, which is not a public header"
            for folder in ("shell", "demo", "examples") for path in Path(folder).rglob("*.[ch]")
            for match in PRIVATE_HEADER.finditer(path.read_text())]


def main(variants: list[str]) -> None:
    problems = set(private_includes())
    for variant in variants:
        problems.update(problems_among(read_symbols(Path(variant))))
    sys.exit("\n".join(sorted(problems)) or 0)


if __name__ == "__main__":
    main(sys.argv[1:])
