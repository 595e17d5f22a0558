"""xinu ctxsw: the walk through one context switch."""
from __future__ import annotations

import gdb
from xinu_context import (ABOVE_FIRST, ABOVE_SWITCH, RETURN_ADDRESS, offset_of, saved_words,
                          switch_arguments)
from xinu_screen import on_screen, pause, show
from xinu_target import describe, function_name, kernel, number, quietly, word_at

COLUMN_WIDTH = 39


class Stack:
    """One process's saved context, and what lies just above it."""

    def __init__(self, role: str, pointer: int, context: int) -> None:
        table = kernel("proctab")
        self.pid = (pointer - int(table[0]["prstkptr"].address)) // table[0].type.sizeof
        self.title = f"     {role}: process {describe(self.pid)}"
        self.context = context
        self.lowest_in_use = context
        returns_to = word_at(context + offset_of(RETURN_ADDRESS))
        has_run = role == "old" or returns_to != number("&process_entry")
        self.labels = saved_words() + (ABOVE_SWITCH if has_run else ABOVE_FIRST)

    def follow(self, stack_pointer: int) -> None:
        if 0 <= stack_pointer - self.context <= 4 * len(self.labels):
            self.lowest_in_use = stack_pointer

    def row(self, slot: int, stack_pointer: int) -> str:
        address = self.context + 4 * slot
        if address < self.lowest_in_use or slot >= len(self.labels):
            return f"     {address:08x}"
        label, value = self.labels[slot], f"{word_at(address):08x} "
        if label in (RETURN_ADDRESS, "function"):
            label = f"{label.split('_')[0]}: {function_name(word_at(address))}"
            if on_screen():
                value = ""  # there is room for the name or the number
        mark = "esp> " if address == stack_pointer else "     "
        return f"{mark}{address:08x} {value}{label}"


def draw(old: Stack, new: Stack) -> None:
    stack_pointer = number("$esp")
    old.follow(stack_pointer)
    new.follow(stack_pointer)
    most = COLUMN_WIDTH if on_screen() else None
    print(f"{old.title:{COLUMN_WIDTH + 1 if on_screen() else COLUMN_WIDTH + 5}}{new.title}")
    for slot in reversed(range(max(len(old.labels), len(new.labels)))):
        left, right = old.row(slot, stack_pointer), new.row(slot, stack_pointer)
        print(f"{left[:most]:{COLUMN_WIDTH}} {right[:most]}")


def run_to_ctxsw() -> None:
    start = number("&ctxsw")
    stop = gdb.Breakpoint(f"*{start}", internal=True)
    try:
        if number("$pc") != start:
            quietly("continue")
    finally:
        stop.delete()
    if not gdb.selected_inferior().threads():
        raise gdb.GdbError("The run ended before the next switch.")
    if number("$pc") != start:
        raise gdb.GdbError(f"Stopped in {function_name(number('$pc'))} before the next switch.")


def current_instruction() -> str:
    place = gdb.newest_frame().find_sal()
    with open(place.symtab.fullname()) as source:
        return " ".join(source.readlines()[place.line - 1].split())


def step_one_instruction() -> None:
    """With processors in parallel, QEMU now and then ends a step before the instruction has run."""
    start = number("$pc")
    while number("$pc") == start:
        quietly("stepi")


def walk_switch() -> None:
    run_to_ctxsw()
    old_sp, new_sp = switch_arguments()
    old = Stack("old", old_sp, number("$esp") - offset_of(RETURN_ADDRESS))
    new = Stack("new", new_sp, word_at(new_sp))
    print(f"ctxsw from process {describe(old.pid)} to process {describe(new.pid)}")
    draw(old, new)
    step = 0
    while function_name(number("$pc")) == "ctxsw":
        step += 1
        instruction = current_instruction()
        if not pause(f"runs step {step}, {instruction.partition('/*')[0].strip()}"):
            print("The processor is still in ctxsw. stepi goes on from here.")
            return
        show(["", f"step {step}: {instruction}"])
        step_one_instruction()
        draw(old, new)
    show(["", f"Process {describe(new.pid)} is running, in {function_name(number('$pc'))}."])
