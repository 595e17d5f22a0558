"""Gives the checker one hook for each instruction that touches shared memory.

GCC's thread sanitizer announces accesses as the source has them. The machine can be preempted
inside some: a bit-field is loaded and then stored, and a struct or a long long moves a word at a
time. A struct that goes to or from a call is not announced at all. With -dP, GCC describes each
instruction in a comment before it, and that is where the real accesses are read from.
"""
from __future__ import annotations

import re
from dataclasses import dataclass

from . import Refusal

# Copies become loops of moves, not string instructions, and arguments are pushed.
FLAGS = ["-dP", "-mstringop-strategy=loop", "-mno-accumulate-outgoing-args"]

# Comments begin with #, or for i686-elf with a slash.
DESCRIPTION = re.compile(r"[#/](\(| +[^\d ])")
ANNOTATION = re.compile(r"\s+[#/] +\d+\t\[c=.*")
MEMORY = re.compile(r"(\(set )?\(mem((?:/\w)*):(?!BLK)\w+ (.*?) \[\d+ (.*?) ?S(\d+) A\d+\]\)")
ANNOUNCEMENT = re.compile(r"\tcall\t__tsan_(volatile_)?(read|write)\w+")
NAME = re.compile(r"D\.\d+|[^\W\d]\w*")


@dataclass
class Access:
    operand: str
    kind: str
    size: int
    names: set[str]  # in the expression that it comes from, if GCC still knows it
    is_in_frame: bool
    is_direct: bool  # of a variable, not through a pointer

    def hook(self) -> list[str]:
        operand = self.operand
        if "(%esp" in operand:
            operand = "4" + ("" if operand.startswith("(") else "+") + operand
        return ["\tpushl\t%eax", f"\tleal\t{operand}, %eax", "\txchgl\t%eax, (%esp)",
                f"\tpushl\t${self.size}", f"\tcall\t__check_{self.kind}"]


def access_of(instruction: str, description: str) -> Access | None:
    """Leaves out constants, and the stack's side of a push or a pop."""
    pattern = " ".join(description.partition("{")[0].split())
    if not pattern.startswith("(insn") or pattern.startswith("(insn/f"):
        return None
    found = MEMORY.findall(pattern)
    if len(found) != len(re.findall(r"\(mem\S*:(?!BLK)", pattern)):
        raise Refusal(f"check cannot read this compiler's description of `{instruction.strip()}`")
    found = [memory for memory in found
             if "/u" not in memory[1] and not memory[2].startswith(("(pre_", "(post_"))]
    operands = [word.rstrip(",") for word in instruction.split()[1:] if word[0] not in "$%"]
    if not found or not operands:
        return None
    _, flags, address, expression, size = found[0]
    kind = "write" if any(memory[0] for memory in found) else "read"
    return Access(operands[0], "volatile_" * ("/v" in flags) + kind, int(size),
                  set(NAME.findall(expression)), re.search(r"\(%e[bs]p", operands[0]) is not None,
                  "/c" in flags and "symbol_ref" not in address)


def exposed_locals(dump: str) -> dict[str, set[str]]:
    """For each function, the variables whose addresses it takes."""
    return {function: set(re.findall(rf"&({NAME.pattern})", body)) for function, body in
            re.findall(r"^;; Function \S+ \(([^,]+),(.*?)^}", dump, re.MULTILINE | re.DOTALL)}


def may_be_shared(access: Access, exposed: set[str], symbols: set[str], announced: bool) -> bool:
    if not access.is_in_frame and not access.is_direct:
        return True
    if not access.names:  # a temporary, unless it is the word that holds a bit-field
        return announced
    return not access.names.isdisjoint(exposed if access.is_in_frame else exposed | symbols)


def announce_each(assembly: str, dump: str) -> str:
    """Keeps an announcement that stands for exactly one instruction, and replaces any other."""
    locals_of = exposed_locals(dump)
    if ";; Function" in dump and not (locals_of and ANNOTATION.search(assembly)):
        raise Refusal("check cannot read this compiler's description of the instructions")
    symbols = set(re.findall(r'symbol_ref\S* \("(\w+)', assembly))
    exposed: set[str] = set()
    lines: list[str] = []
    unmatched: list[int] = []  # places in lines of announcements whose access is still to come
    description = ""
    announced = False
    for line in assembly.split("\n"):
        if DESCRIPTION.match(line):
            description += line[1:]
            continue
        line, is_instruction = ANNOTATION.subn("", line)
        access = access_of(line, description) if is_instruction else None
        description = "" if is_instruction else description
        exposed = locals_of.get(line.rstrip(":"), exposed)
        if ANNOUNCEMENT.fullmatch(line):
            unmatched.append(len(lines))
            announced = True
        elif line.startswith(("\tcall\t", "\tret")):
            unmatched, announced = [], False
        elif access is not None and may_be_shared(access, exposed, symbols, announced):
            if [lines[at] for at in unmatched] == [f"\tcall\t__tsan_{access.kind}{access.size}"]:
                announced = False
            else:
                for at in unmatched:
                    lines[at] = ""
                lines += access.hook()
            unmatched = []
        lines.append(line)
    return "\n".join(lines)
