"""Gives the checker one hook for each instruction that touches shared memory.

GCC's thread sanitizer announces accesses as the source has them. The machine can be preempted
inside some: a bit-field is loaded and then stored, and a struct or a long long moves a word at a
time. A struct that goes to or from a call is not announced at all. With -dP, GCC describes each
instruction in a comment before it, and that is where the real accesses are read from.
"""
from __future__ import annotations

import json
import re
from dataclasses import astuple, dataclass

from . import Refusal

# Copies become loops of moves, not string instructions, and arguments are pushed.
FLAGS = ["-dP", "-mstringop-strategy=loop", "-mno-accumulate-outgoing-args"]

# Comments begin with #, or for i686-elf with a slash.
DESCRIPTION = re.compile(r"[#/](\(| +[^\d ])")
ANNOTATION = re.compile(r"\s+[#/] +\d+\t\[c=.*")
MEMORY = re.compile(r"(\(set )?\(mem((?:/\w)*):(?!BLK)\w+ (.*?) \[\d+ (.*?) ?S(\d+) A\d+\]\)")
ANNOUNCEMENT = re.compile(r"\tcall\t__tsan_(volatile_)?(read|write)\w+")
FUNCTION = re.compile(r"\t\.type\t(.*), @function")
NAME = re.compile(r"D\.\d+|(?!\d)[\w$]+")
COMPILERS_OWN = {"sfp", "result_ptr"}  # spilled registers, and where a struct is to be returned
NOTE = "\t.access\t"  # follows an instruction, for later passes; the assembler never sees it


@dataclass
class Access:
    operand: str
    kind: str
    size: int
    expression: str  # that it comes from, if GCC still knows it
    is_in_frame: bool
    is_direct: bool  # of a variable, not through a pointer
    reads: bool  # as some instructions do before they write
    is_hooked: bool = False
    announcement: int = -1  # which of its function's announcements is about it, if it is the first
    is_scalar: bool = False  # of a local that no pointer can reach, and that has no parts

    @property
    def names(self) -> set[str]:
        return set(NAME.findall(self.expression))

    def note(self) -> str:
        return NOTE + json.dumps(astuple(self))

    @staticmethod
    def from_note(line: str) -> Access:
        return Access(*json.loads(line[len(NOTE):]))

    def hook(self, name: str) -> list[str]:
        operand = self.operand
        if "(%esp" in operand:
            operand = "4" + ("" if operand.startswith("(") else "+") + operand
        return ["\tpushl\t%eax", f"\tleal\t{operand}, %eax", "\txchgl\t%eax, (%esp)",
                f"\tpushl\t${self.size}", f"\tcall\t__check_{name}"]


def access_of(instruction: str, description: str) -> Access | None:
    """Leaves out constants, the thread pointer, and the stack's side of a push or a pop."""
    pattern = " ".join(description.partition(" {")[0].split())
    if not pattern.startswith("(insn") or pattern.startswith("(insn/f") or "%gs:" in instruction:
        return None
    found = MEMORY.findall(pattern)
    if len(found) != len(re.findall(r"\(mem\S*:(?!BLK)", pattern)):
        raise Refusal(f"check cannot read this compiler's description of `{instruction.strip()}`")
    found = [memory for memory in found
             if "/u" not in memory[1] and not memory[2].startswith(("(pre_", "(post_"))]
    operands = re.findall(r"[ \t]([^$%].*?)(?=, |$)", instruction.lstrip("\t"))
    if not found or not operands:
        return None
    _, flags, address, expression, size = found[0]
    kind = "write" if any(memory[0] for memory in found) else "read"
    return Access(operands[0], "volatile_" * ("/v" in flags) + kind, int(size), expression,
                  re.search(r"\(%e[bs]p", operands[0]) is not None,
                  "/c" in flags and "symbol_ref" not in address,
                  not all(memory[0] for memory in found))


def bodies_in(dump: str) -> dict[str, str]:
    """By the names that the functions have in the assembly."""
    dump = re.sub(r"\\U(000[0-9a-f]{5})", lambda escape: chr(int(escape[1], 16)), dump)
    return dict(re.findall(r"^;; Function \S+ \(([^,]+),(.*?)^}$", dump, re.MULTILINE | re.DOTALL))


def private_names(dump: str) -> dict[str, set[str]]:
    """For each function, the names in it whose addresses it never takes."""
    return {function: set(NAME.findall(body)) - set(re.findall(rf"&({NAME.pattern})", body))
            | COMPILERS_OWN for function, body in bodies_in(dump).items()}


def scalar_names(body: str) -> set[str]:
    """GCC numbers each value of such a local, as in sum_41, and never uses its bare name."""
    statements = re.sub(r'"(?:\\.|[^"\\\n])*"|<bb \d+>|(\.|->)[a-zA-Z_]\w*', "",
                        body.partition("<bb ")[2])
    numbered = re.findall(r"([\w$]+)_\d+\b", statements)
    return set(numbered) - set(NAME.findall(statements)) | {"sfp"}


def may_be_shared(access: Access, private: set[str], symbols: set[str], announced: bool) -> bool:
    """A name that is not known counts as shared: a hook too many costs only time."""
    if not access.is_in_frame and not (access.is_direct and access.names.isdisjoint(symbols)):
        return True
    if not access.names:  # a temporary, unless it is the word that holds a bit-field
        return announced
    return not access.names <= private


def announce_each(assembly: str, dump: str) -> str:
    """Keeps an announcement that stands for exactly one instruction, and replaces any other."""
    if ";; Function" in dump and not ANNOTATION.search(assembly):
        raise Refusal("check cannot read this compiler's description of the instructions")
    symbols = set(re.findall(r'symbol_ref\S* \("([\w$]+)', assembly))
    private_in, private = private_names(dump), COMPILERS_OWN
    scalars_in = {function: scalar_names(body) for function, body in bodies_in(dump).items()}
    scalars: set[str] = set()
    lines: list[str] = []
    unmatched: list[int] = []  # places in lines of announcements whose access is still to come
    description = ""
    announced = False
    count, latest = 0, dict[bool, int]()  # of the announcements, and by whether they are of reads
    for line in assembly.split("\n"):
        if DESCRIPTION.match(line):
            description += line[1:]
            continue
        line, is_instruction = ANNOTATION.subn("", line)
        access = access_of(line, description) if is_instruction else None
        description = "" if is_instruction else description
        if (function := FUNCTION.fullmatch(line)) is not None:
            private = private_in.get(function[1], COMPILERS_OWN)
            scalars = scalars_in.get(function[1], set())
            count = 0
        if (announcement := ANNOUNCEMENT.fullmatch(line)) is not None:
            latest[announcement[2] == "read"], count = count, count + 1
            unmatched.append(len(lines))
            announced = True
        elif line.startswith(("\tcall\t", "\tret")):
            unmatched, announced, latest = [], False, {}
        elif access is not None and may_be_shared(access, private, symbols, announced):
            if [lines[at] for at in unmatched] == [f"\tcall\t__tsan_{access.kind}{access.size}"]:
                announced = False
            else:
                for at in unmatched:
                    lines[at] = ""
                lines += access.hook(access.kind)
            unmatched, access.is_hooked = [], True
            access.announcement = latest.pop(access.kind.endswith("read"), -1)
        elif access is not None:
            access.is_scalar = bool(access.names) and access.names <= scalars
        lines += [line] if access is None else [line, access.note()]
    return "\n".join(lines)
