"""Compiles a program for the checker. GCC's thread sanitizer announces most accesses; this deals
with what it leaves out."""
from __future__ import annotations

import re

from . import Refusal, accesses, functions, memory_checks, outside_inputs, registers
from .assembly import buffer_hooks

FLAGS = ["-fsanitize=thread", "--param=tsan-distinguish-volatile=1", "-D__ASSEMBLY_IS_HOOKED",
         *accesses.FLAGS]

CLOCK = ("clktime", "ctr1000", "count1000", "getticks", "calendar_now", "gettime", "getutime",
         "preempt", "sleepq", "time", "clock", "clock_gettime", "gettimeofday", "timespec_get")
UNSUPPORTED = ("policy_select", "irq_attach", "listener_add", "lockorder_switch", "trace_start",
               "halt", "xdone", "run_finish", "run_stop", "run_wind_down", "pause", "clkhandler",
               "__spin_microseconds", "inb", "inw", "inl", "outb", "outw", "outl",
               "trap_handlers", "pic_unmask", "irq_attach_builtin")
STATEMENT = re.compile(r"((?:\s*[\w.$]+:)*)\s*([^;]*?)\s*(?:;|$)")
INSTRUCTION = re.compile(r"(?!nop|pause|[lms]fence)([a-z]|\.byte\b)[^=]*", re.IGNORECASE)
# An instruction that is spelt out in bytes may have a prefix among them.
PREFIX = re.compile(r"lock|rep\w*|\.byte\b.*", re.IGNORECASE)


def hook_statements(line: str, after_prefix: bool) -> tuple[list[str], bool]:
    """A line of inline assembly, with a hook before each instruction. Also returns whether it
    ends in a prefix, which nothing may part from its instruction."""
    if '"' in line or line.startswith("/"):
        return [line], False
    lines = []
    line = re.sub(r"\brep\s*;\s*nop\b", "rep nop", line)  # the old way to write pause
    for labels, statement in STATEMENT.findall(line.partition("#")[0]):
        needs_hook = not after_prefix and INSTRUCTION.fullmatch(statement)
        lines += [labels, "\tcall\t__check_assembly" if needs_hook else "",
                  *([] if after_prefix else buffer_hooks(statement)), f" {statement}"]
        after_prefix = PREFIX.fullmatch(statement) is not None if statement else after_prefix
    return lines, after_prefix


def add_hooks(assembly: str, dump: str, warnings: str, wanted: memory_checks.Wanted) -> str:
    """Besides each access, announces each jump backwards, so that any loop can be preempted, each
    instruction of inline assembly, and each return from a call."""
    lines: list[str] = []
    labels = set()
    in_asm = after_prefix = False
    for line in accesses.announce_each(assembly, functions.without_places(dump)).split("\n"):
        # GCC brackets inline assembly with comments, which for i686-elf begin with a slash.
        if line[1:] in ("APP", "NO_APP"):
            in_asm = line[1:] == "APP"
        elif in_asm:
            statements, after_prefix = hook_statements(line, after_prefix)
            lines += statements
            continue
        jump = registers.JUMP.fullmatch(line)
        if jump and jump[2] in labels:
            lines.append("\tcall\t__check_loop")
        labels.add(line.rstrip(":"))
        lines.append(line)
        if re.match(r"\tcall\t(?!__(tsan|check)_(volatile|read|write|func))", line):
            lines.append("\tcall\t__check_return")
    lines = registers.clear_dead(memory_checks.add(lines, dump, warnings, wanted))
    return "\n".join(lines + outside_inputs.markers(assembly)) + "\n"


def limitations(symbols: str) -> list[tuple[str, str]]:
    """Boot options that tell the checker why it cannot say ok. symbols is what nm -P prints."""
    imports = re.findall(r"^(\w+) U", symbols, re.MULTILINE)
    for name in UNSUPPORTED:
        if name in imports:
            raise Refusal("check cannot follow a program that calls "
                          + ("DELAY" if name.startswith("__") else name))
    options = [("timeless", f"the program reads {name}, and time stands still in the search")
               for name in CLOCK if name in imports]
    if "readylist" in imports:
        options.append(("inconclusive",
                        "the program reads the ready list, whose order is not searched"))
    return options + outside_inputs.limitations(imports) + memory_checks.boot_options(symbols)
