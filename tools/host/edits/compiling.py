"""Compiles a file that a student added to the kernel, in the way that a program is compiled."""
from __future__ import annotations

import json
import os
import re
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from .. import HEADER_FOLDERS, ROOT, Refusal, instrument
from ..additions import renaming
from ..build import Compiler
from ..sources import Copies, Program
from ..toolchain import Toolchain

SCHEDULER = "system/resched.c"
SECTION = re.compile(r"\s*\.(text|data|bss|section\s+[\w.]+)")


class SchedulerCompiler(Compiler):
    """Renames the file's resched, but not its calls of resched. Those go where all others go: to
    system/sched/framework/own_resched.S, or to resched.S if the student's is set aside."""

    def assemble(self, text: str) -> None:
        if "\t.globl\tresched\n" not in text:
            raise Refusal(f"{SCHEDULER} takes the place of resched.S, so it must define resched")
        super().assemble(text.replace("\tcall\tresched\n", "\tcall\t__call_of_resched\n"))
        self.tools.output("objcopy", *renaming(["resched"]),
                          "--redefine-sym=__call_of_resched=resched", self.objects[-1])


def with_hooks(assembly: str) -> str:
    """Lets the checker preempt before each instruction, as it does in inline assembly."""
    lines = []
    in_code, after_prefix = True, False
    for line in assembly.split("\n"):
        section = SECTION.match(line)
        if section:
            in_code = "text" in section[1]
        elif in_code and not line.lstrip().startswith("#"):
            statements, after_prefix = instrument.hook_statements(line, after_prefix)
            line = ";".join(statements)  # on one line, so that the line numbers stay right
        lines.append(line)
    return "\n".join(lines)


def assemble_file(compiler: Compiler, source: Path) -> None:
    result = compiler.tools.run("gcc", *compiler.flags, "-E", source)
    sys.stderr.write(compiler.copies.with_real_paths(result.stderr))
    if result.returncode != 0:
        raise Refusal(f"{source.name} does not compile")
    text = compiler.copies.with_real_paths(result.stdout)
    compiler.assemble(with_hooks(text) if compiler.tools.is_for_checker else text)


def share_kernel_headers(copies: Copies) -> None:
    """So that "../include/process.h" and <process.h> are one file to #pragma once."""
    for path in copies.originals:
        if path.suffix == ".h" and not set(HEADER_FOLDERS).isdisjoint(path.parents):
            copies.copy_of(path).unlink()
            copies.copy_of(path).symlink_to(path)


def compile_added_file(out: Path, source: str) -> None:
    """Beside the object go its dependencies, and a description for the link step."""
    tools, target = Toolchain(out), out / "added" / f"{source}.o"
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="turnstile-") as folder:
        copies = Copies(Path(folder, "source"), Program([source]))
        share_kernel_headers(copies)
        compiler = (SchedulerCompiler if source == SCHEDULER else Compiler)(tools, copies,
                                                                            Path(folder))
        compiler.flags += ["-I.", f"-I{out}", f"-ffile-prefix-map={copies.copy_of(ROOT)}=.",
                           f"-ffile-prefix-map={ROOT}=."]
        functions = {}
        if source.endswith(".S"):
            assemble_file(compiler, copies.units[0])
        else:
            try:
                functions = compiler.compile(copies.units[0])
            except Refusal as refusal:
                raise Refusal(str(refusal).replace("the program does", f"{source} does"))
        options = compiler.assemble_for_checker() if compiler.for_checker else []
        target.with_suffix(".json").write_text(json.dumps({
            "inconclusive": [value for name, value in options if name == "inconclusive"],
            "fingerprint": copies.fingerprint(),
            "functions": [asdict(function) for function in functions.values()]}))
        # Reports look past the kernel's own code for a line of the program (boot/kernel.ld).
        is_program = source.startswith("apps/") or "main" in functions
        tools.output("objcopy", *["--rename-section=.text=.added_text"] * (not is_program),
                     compiler.objects[0], target)
    inputs = [path for path in map(os.path.relpath, copies.originals)
              if re.fullmatch(r"[\w./+-]+", path)]
    target.with_suffix(".d").write_text("".join(f"{target}: {path}\n{path}:\n" for path in inputs))
