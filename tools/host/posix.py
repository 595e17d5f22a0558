"""Compiles and links a program against the POSIX layer: include/posix and lib/posix."""
from __future__ import annotations

import os
import re
from pathlib import Path

from . import ROOT, Refusal, foreign_names
from .functions import Function
from .sources import COMMENT_OR_LITERAL, INCLUDE, Copies, our_header
from .toolchain import Toolchain

HEADERS = ROOT / "include/posix"
# With the first, a main that does not return a value returns 0. Programs test the last to see
# whether they may use sem_t.
FLAGS = ["-fhosted", "-fno-builtin", "-mno-tls-direct-seg-refs", "-ftls-model=local-exec",
         "-D__linux__=1"]
LINK_FLAGS = ["--wrap=main"]
PREFIX = "posix_"
# The textbook's programs can include these too, so they do not say which kind a program is.
NEUTRAL_HEADERS = ("stdint.h", "stddef.h")
THREAD_CALL = re.compile(r"\b(pthread_create|sem_(init|open))\s*\(")
THREAD_POINTER = re.compile(r"^\t(\w+)\t%gs:0, (%\w+)\b.*$", re.MULTILINE)
THREAD_SECTION = re.compile(r"^\t\.section\t\.t(bss|data)\b.*$", re.MULTILINE)
THREAD_OFFSET = re.compile(r'^(\t(?!\.(?:string|ascii))[^\n]*?)@[nd]tpoff', re.MULTILINE)


def is_posix(copies: Copies) -> bool:
    """Whether the program uses something that only POSIX has, and no header that only Xinu has."""
    code = COMMENT_OR_LITERAL.sub(lambda match: "" if match[0][0] == "/" else match[0],
                                  b"\n".join(copies.originals.values()).decode("latin-1"))
    names = {os.fsdecode(name) for _, _, name in INCLUDE.findall(code.encode("latin-1"))}
    names = {name for name in names
             if copies.own_header(name) is None and name not in NEUTRAL_HEADERS}
    ours = {name for name in names if our_header(name)}
    theirs = {name for name in names if os.path.isfile(HEADERS / name)}
    if "xinu.h" in names or (ours - theirs and "pthread.h" not in names):
        return False
    defines_its_own = re.search(THREAD_CALL.pattern + r"[^;{}()]*\)\s*\{", code) is not None
    return bool(theirs - ours or copies.program.arguments
                or (THREAD_CALL.search(code) and not defines_its_own))


def with_thread_variables(assembly: str) -> str:
    """Puts __thread variables in an image, of which each thread gets a copy. Their offsets become
    their addresses in it. See lib/posix/thread_pointer.S."""
    assembly = THREAD_POINTER.sub(r"\tpushl\t$0\n\tcall\t__thread_pointer\n\t\1\t(%esp), \2\n"
                                  r"\tleal\t4(%esp), %esp", assembly)
    assembly = THREAD_SECTION.sub('\t.section\t.thread_image,"a",@progbits', assembly)
    return THREAD_OFFSET.sub(r"\1", assembly)


def declared_names() -> set[str]:
    headers = [*HEADERS.glob("**/*.h"), ROOT / "include/xinu/string.h",
               ROOT / "include/libc/ctype.h", ROOT / "include/tools/check.h"]
    code = COMMENT_OR_LITERAL.sub("", "".join(path.read_text() for path in headers))
    return set(re.findall(r"(\w+)\(", code))


def bindings(tools: Toolchain, imports: set[str]) -> dict[str, str]:
    """The layer's own name for each import that has one. Refuses what only Xinu has."""
    parts = [tools.kernel / name for name in ("kernel.o", "library.o")]
    offered = set(re.findall(rf"^{PREFIX}(\w+) ", tools.output(
        "nm", "-P", "-g", "--defined-only", *parts), re.MULTILINE))
    known = offered | declared_names()
    missing = [name for name in sorted(imports - known) if not re.match(
        rf"__|{PREFIX}|stand_in_|stopped_|cover_any_|assembly_is_buffered|ran_unknown", name)]
    if missing:
        raise Refusal("\nturnstile: ".join(
            foreign_names.explain_for_posix(name) or f"{name} is not defined: it is misspelt, or "
            "in a file that was not named, or not in Turnstile's library (see docs/posix.md)"
            for name in missing))
    return {name: PREFIX + name for name in offered}


def boot_options(copies: Copies, units: list[dict[str, Function]],
                 imports: set[str]) -> list[tuple[str, str]]:
    program = copies.program
    is_void = any("main" in unit and not unit["main"].returns_value() for unit in units)
    return [("posix", "1"), ("void-main", f"{is_void:d}"),
            ("never-cancels", f"{'pthread_cancel' not in imports:d}"),
            *(("argument", word) for word in [Path(program.files[0]).stem, *program.arguments])]
