"""Compiles a program for the checker. GCC's thread sanitizer announces most accesses; this deals
with what it leaves out."""
from __future__ import annotations

import re

from . import Refusal

FLAGS = ["-fsanitize=thread", "--param=tsan-distinguish-volatile=1"]

CLOCK = ("clktime", "ctr1000", "getticks", "calendar_now", "preempt", "sleepq")
UNSUPPORTED = ("policy_select", "irq_attach", "listener_add", "lockorder_switch", "trace_start")
# An operand that is a temporary, a constant or an address is not a struct in memory.
HARMLESS_OPERAND = re.compile(r'&.*|"".*|-?[0-9].*|[\w.]*_[0-9]+(\(D\))?|D\.[0-9]+')


def add_hooks(assembly: str) -> str:
    """Announces each jump backwards, so that any loop can be preempted, each asm statement, and
    each return from a call."""
    lines: list[str] = []
    labels = set()
    in_asm = False
    for line in assembly.splitlines():
        jump = re.fullmatch(r"\tj\w+\t(\.L\w+)", line)
        if jump and jump[1] in labels and not in_asm:
            lines.append("\tcall\t__check_loop")
        labels.add(line.rstrip(":"))
        lines.append(line)
        if re.match(r"\tcall\t(?!__tsan_(volatile|read|write|func))", line) and not in_asm:
            lines.append("\tcall\t__check_return")
        # GCC brackets an asm statement with comments, which for i686-elf begin with a slash.
        if re.fullmatch(r'[#/] +\d+ ".*" 1', line):
            lines.append("\tcall\t__check_assembly")
        in_asm = line in ("#APP", "/APP") or (in_asm and line not in ("#NO_APP", "/NO_APP"))
    return "\n".join(lines) + "\n"


def unseen_access(dump: str, variables: set[str]) -> str | None:
    """GCC announces no access for a struct that is passed to a call, or assigned its result."""
    dump = re.sub(r'"(?:\\.|[^"\\])*"', '""', dump)
    for function in dump.split("\n;; Function "):
        shared = variables | set(re.findall(r"&(?:\[[^]]*\] )*(\w+)", function))
        for place, statement in re.findall(r"^  \[(?:.*?/)?([^/]*?:\d+):\d+[^]]*\] (.*\));",
                                           function, re.MULTILINE):
            call = re.fullmatch(r"(?:(.*?) = )?[\w.]+(?:\(D\))? \((.*)\)",
                                re.sub(r"\[[^][]*:\d+:\d+[^]]*\] ", "", statement))
            for operand in [call[1] or "", *call[2].split(", ")] if call else []:
                root = re.match(r"\w*", operand)
                if operand and not HARMLESS_OPERAND.fullmatch(operand) and (
                        re.search(r"\*|->|MEM", operand) or (root and root[0] in shared)):
                    return str(place)
    return None


def limitations(symbols: str, dumps: list[str]) -> list[tuple[str, str]]:
    """Boot options that tell the checker why it cannot say ok. symbols is what nm -P prints."""
    imports = re.findall(r"^(\w+) U", symbols, re.MULTILINE)
    for name in UNSUPPORTED:
        if name in imports:
            raise Refusal(f"check cannot follow a program that calls {name}")
    options = [("timeless", f"the program reads {name}, and time stands still in the search")
               for name in CLOCK if name in imports]
    if "readylist" in imports:
        options.append(("doubt", "the program reads the ready list, whose order is not searched"))
    variables = set(re.findall(r"^(\w+)\S* [bBdD]", symbols, re.MULTILINE))
    for place in filter(None, (unseen_access(dump, variables) for dump in dumps)):
        options.append(("doubt", f"at {place} a struct goes between a call and memory that may be "
                                 "shared, which the search cannot see; copy it through a local"))
    return options
