"""Clears the registers that a program has finished with.

A saved register is part of the checker's state. If it still held the value that a counter had a
moment ago, states that differ in nothing else would each be searched.
"""
from __future__ import annotations

import re

# Those that survive a call. The hooks clear the others.
KEPT = frozenset(["ebx", "esi", "edi"])
PARTS = {"ebx": r"%(ebx|b[xlh])\b", "esi": r"%e?si\b", "edi": r"%e?di\b"}
OVERWRITES = re.compile(r"\t(?:movl|mov[sz][bw]l|leal|popl)\t(.*?)(?:, )?%(e..)")
JUMP = re.compile(r"\t(j\w+)\t(\.L\w+)")
# These use registers without naming them, or go on at a place that is not known.
MAY_USE_ANY = re.compile(r"[#/]APP|\t(ret|rep|jmp\t[^.]|(movs|stos|cmps)[bwl]\s*$|cmpxchg8b)")


def effects(line: str) -> tuple[frozenset[str], frozenset[str]]:
    """The registers that a line reads, and those that it overwrites whole."""
    if MAY_USE_ANY.match(line):
        return KEPT, frozenset()
    move = OVERWRITES.fullmatch(line)
    read = move[1] if move else line
    return (frozenset(name for name in KEPT if re.search(PARTS[name], read)),
            frozenset([move[2]] if move else []))


def live_before_each(lines: list[str]) -> list[frozenset[str]]:
    """A register is live where some way onwards reads it before overwriting it."""
    place_of = {line[:-1]: at for at, line in enumerate(lines) if line.endswith(":")}
    steps = []
    for at, line in enumerate(lines):
        jump = JUMP.fullmatch(line)
        onwards = [] if jump and jump[1] == "jmp" else [at + 1]
        steps.append((at, *effects(line), onwards + ([place_of.get(jump[2], -1)] if jump else [])))
    live = [frozenset[str]()] * len(lines) + [KEPT]
    changed = True
    while changed:
        changed = False
        for at, read, overwritten, onwards in reversed(steps):
            now = read.union(*(live[place] - overwritten for place in onwards))
            changed |= now != live[at]
            live[at] = now
    return live


def clear_dead(lines: list[str]) -> list[str]:
    result = []
    in_asm = False
    for line, live in zip(lines, live_before_each(lines)):
        in_asm = line[1:] == "APP" or (in_asm and line[1:] != "NO_APP")
        if line.startswith("\tcall\t") and not in_asm:
            result += [f"\tmovl\t$0, %{name}" for name in sorted(KEPT - live)]
        result.append(line)
    return result
