"""Holds a program to the lab's `allowed` list.

The compiled code is judged, so a macro, a header or the student's own declaration hides nothing.
"""
from __future__ import annotations

import re
from fnmatch import fnmatchcase
from pathlib import Path

from .. import Refusal
from ..build import Compiler
from ..explanations import explain_compile_errors
from ..sources import Copies, Program
from ..toolchain import Toolchain
from .description import Lab
from .workspace import execute

# These are of no use for synchronizing. The last pattern is the compiler's 64-bit arithmetic.
ALWAYS_ALLOWED = ["printf", "kprintf", "sprintf", "snprintf", "puts", "putchar", "assert",
                  "panic", "__assertion_failed", "getpid", "currpid", "abs", "getmem", "freemem",
                  "malloc", "calloc", "realloc", "free", "mem[cms]*", "str*", "bzero", "__*di[234]"]
# What needs no import: the word that allows it, its name, and how it shows in assembly.
INSTRUCTIONS = [("asm", "inline assembly", r"^#APP$"),
                ("atomic", "atomic operations", r"^\t(lock|xchg)")]


def to_assembly(compiler: Compiler, source: Path, name: str) -> Path:
    """As Compiler.compile does, but within the grader's limits, and without printing."""
    assembly = compiler.folder / "unit.s"
    while True:
        status, errors = execute([compiler.tools.prefix + "gcc", *compiler.flags, "-S", str(source),
                                  "-o", str(assembly)], compiler.folder, {"LC_ALL": "C"})
        if status == 0:
            return assembly
        if not compiler.optional.withdraw_those_in(errors):
            explanation = explain_compile_errors(compiler.copies, errors, compiler.is_posix)
            raise Refusal(f"{name} does not compile\n"
                          + compiler.copies.with_real_paths(f"{errors}{explanation}"))


def require_allowed_imports(lab: Lab, folder: Path, tools: Toolchain) -> None:
    """The folder is a workspace. The program is compiled as it is for the lab's first test."""
    step = lab.tests[0].steps[0]
    own = [name for name in lab.files if name.endswith(".c")]
    work = folder / ".imports"
    copies = Copies(work / "source", Program([str(folder / name) for name in own + step.files],
                                             defines=step.defines))
    compiler = Compiler(tools, copies, work)
    imports, defined = {}, set()
    for name, source in zip(own, copies.units):
        assembly = to_assembly(compiler, source, name)
        text = assembly.read_text("latin-1")
        for word, what, pattern in INSTRUCTIONS:
            if word not in lab.allowed and re.search(pattern, text, re.MULTILINE):
                raise Refusal(f"{name} uses {what}, which this lab does not allow")
        tools.output("as", "--32", assembly, "-o", work / "unit.o")
        symbols = re.findall(r"^(\S+) (\w)", tools.output("nm", "-Pg", work / "unit.o"), re.M)
        imports[name] = {symbol for symbol, kind in symbols if kind in "Uwv"}
        defined |= {symbol for symbol, _ in symbols} - imports[name]
    for name, symbols_used in imports.items():
        used = [symbol for symbol in sorted(symbols_used - defined)
                if not any(fnmatchcase(symbol, each) for each in lab.allowed + ALWAYS_ALLOWED)]
        if used:
            raise Refusal(f"{name} uses {', '.join(used)}, which this lab does not allow\n"
                          f"It allows {', '.join(lab.allowed)},\n"
                          "and printing, assert, getpid, the heap and <string.h>.")
