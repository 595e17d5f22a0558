"""GDB runs this for record.py, once tools/debugger/xinu.py has stopped the kernel at main."""
from __future__ import annotations

import json
import os

import gdb
from xinu_context import RETURN_ADDRESS, offset_of, switch_arguments
from xinu_target import function_name, kernel, number, word_at
from xinu_walk import Stack, run_to_ctxsw, step_one_instruction

FORMAT_VERSION = 1
REGISTERS = ("eip", "esp", "ebp", "eflags", "eax", "ecx", "edx", "ebx", "esi", "edi")
PR_FREE = 0


def callers() -> list[str]:
    names = []
    frame: gdb.Frame | None = gdb.newest_frame()
    while frame is not None:
        names.append(frame.name() or "?")
        frame = frame.older()
    return names


def observe(stacks: list[Stack], pointers: tuple[int, int]) -> dict[str, object]:
    in_ctxsw = function_name(number("$pc")) == "ctxsw"
    return {"line": gdb.newest_frame().find_sal().line if in_ctxsw else None,
            "registers": {name: number(f"${name}") for name in REGISTERS},
            "prstkptr": [word_at(pointer) for pointer in pointers],
            "words": [[word_at(stack.context + 4 * slot) for slot in range(len(stack.labels))]
                      for stack in stacks],
            "calls": callers()}


def describe(stack: Stack, pointer: int) -> dict[str, object]:
    return {"pid": stack.pid, "name": kernel("proctab")[stack.pid]["prname"].string(),
            "lowest": stack.context, "labels": stack.labels, "pointer": pointer,
            "functions": {label: function_name(word_at(stack.context + 4 * slot))
                          for slot, label in enumerate(stack.labels)
                          if label in (RETURN_ADDRESS, "function")}}


def record_next(has_run: bool) -> dict[str, object]:
    """The next switch to a process that has run before, or has not, from one that lives on."""
    while True:
        run_to_ctxsw()
        old_sp, new_sp = pointers = switch_arguments()
        stacks = [Stack("old", old_sp, number("$esp") - offset_of(RETURN_ADDRESS)),
                  Stack("new", new_sp, word_at(new_sp))]
        lives_on = int(kernel("proctab")[stacks[0].pid]["prstate"]) != PR_FREE
        if lives_on and (stacks[0].labels == stacks[1].labels) == has_run:
            break
        step_one_instruction()
    processes = [describe(stack, pointer) for stack, pointer in zip(stacks, pointers)]
    moments = [observe(stacks, pointers)]
    while moments[-1]["line"] is not None:
        step_one_instruction()
        moments.append(observe(stacks, pointers))
    return {"hasRun": has_run, "processes": processes, "moments": moments}


def record() -> dict[str, object]:
    run_to_ctxsw()
    with open(gdb.newest_frame().find_sal().symtab.fullname(), encoding="utf-8") as file:
        source = file.read()
    first, later = record_next(has_run=False), record_next(has_run=True)
    return {"format": "turnstile-walk", "version": FORMAT_VERSION, "source": source,
            "switches": [later, first]}


recording = json.dumps(record())
with open(os.environ["TURNSTILE_WALK"], "w", encoding="utf-8") as destination:
    destination.write(recording + "\n")
