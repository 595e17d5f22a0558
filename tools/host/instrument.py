"""Compiles a program for the checker. GCC's thread sanitizer announces most accesses; this deals
with what it leaves out."""
from __future__ import annotations

import re

from . import Refusal, accesses, registers

FLAGS = ["-fsanitize=thread", "--param=tsan-distinguish-volatile=1", *accesses.FLAGS]

CLOCK = ("clktime", "ctr1000", "getticks", "calendar_now", "preempt", "sleepq")
UNSUPPORTED = ("policy_select", "irq_attach", "listener_add", "lockorder_switch", "trace_start")


def add_hooks(assembly: str, dump: str) -> str:
    """Besides each access, announces each jump backwards, so that any loop can be preempted, each
    asm statement, and each return from a call."""
    lines: list[str] = []
    labels = set()
    in_asm = False
    for line in accesses.announce_each(assembly, dump).split("\n"):
        jump = re.fullmatch(r"\tj\w+\t(\.L\w+)", line)
        if jump and jump[1] in labels and not in_asm:
            lines.append("\tcall\t__check_loop")
        labels.add(line.rstrip(":"))
        lines.append(line)
        if re.match(r"\tcall\t(?!__(tsan|check)_(volatile|read|write|func))", line) and not in_asm:
            lines.append("\tcall\t__check_return")
        # GCC brackets an asm statement with comments, which for i686-elf begin with a slash.
        if re.fullmatch(r'[#/] +\d+ ".*" 1', line):
            lines.append("\tcall\t__check_assembly")
        in_asm = line in ("#APP", "/APP") or (in_asm and line not in ("#NO_APP", "/NO_APP"))
    return "\n".join(registers.clear_dead(lines)) + "\n"


def limitations(symbols: str) -> list[tuple[str, str]]:
    """Boot options that tell the checker why it cannot say ok. symbols is what nm -P prints."""
    imports = re.findall(r"^(\w+) U", symbols, re.MULTILINE)
    for name in UNSUPPORTED:
        if name in imports:
            raise Refusal(f"check cannot follow a program that calls {name}")
    options = [("timeless", f"the program reads {name}, and time stands still in the search")
               for name in CLOCK if name in imports]
    if "readylist" in imports:
        options.append(("doubt", "the program reads the ready list, whose order is not searched"))
    return options
