"""Decides whose definition each name means, and gathers the added files into additions.o.

A name of the textbook has one definition. Any other name may have two: ours, which our code uses,
and the student's, which gets a prefix in the files that use it.
"""
from __future__ import annotations

import json
import re
import sys
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Sequence

from .. import ROOT, Refusal, create_calls, functions, state_names
from ..additions import AddedFile, Additions, renaming
from ..build import WATCHED_CALLS
from ..explanations import as_lines
from ..toolchain import Toolchain
from . import text_of
from .compiling import SCHEDULER
from .declarations import code_of, declared_in
from .manifest import Differences

# Letters that nm prints. A common variable has no value, and the linker merges those of one name.
FUNCTION, COMMON = "T", "C"
ASM = re.compile(r"\b(__)?asm(__)?\b")
HAS_OUR_ASSEMBLY = re.compile(r".*\.S|system/x86/.*|debug/.*|device/fpu\.c")


@dataclass
class Unit:
    source: str
    path: Path
    origin: str  # "added", "changed" or "shipped"
    defined: dict[str, str] = field(default_factory=dict)  # nm's letter for each name
    imports: set[str] = field(default_factory=set)

    def includes(self, header: str) -> bool:
        return header in self.path.with_suffix(".d").read_text()


def read_units(tools: Toolchain, out: Path, objects: Sequence[str]) -> list[Unit]:
    units = {}
    for path in objects:
        parts = Path(path).relative_to(out).with_suffix("").parts
        origin = parts[0] if parts[0] in ("added", "changed") else "shipped"
        units[path] = Unit("/".join(parts[origin != "shipped":]), Path(path), origin)
    for path, name, kind in re.findall(r"^(\S+): (\S+) (\w)",
                                       tools.output("nm", "-A", "-P", "-g", *objects),
                                       re.MULTILINE):
        if kind in "Uwv":
            units[path].imports.add(name)
        elif kind not in "WV":  # a weak definition gives way to any other
            units[path].defined[name] = kind
    return list(units.values())


def means_ours(unit: Unit, name: str, differences: Differences) -> bool:
    """In a changed file, a name is ours if one of our headers declares it there."""
    return unit.origin == "shipped" or (unit.origin == "changed" and any(
        map(unit.includes, differences.headers_that_declare(name))))


def explain_duplicate(name: str, units: list[Unit], differences: Differences) -> str:
    for header in differences.edited if len(units) > 2 else ():
        if header.endswith(".h") and name in declared_in(text_of(header)) and all(
                unit.origin == "added" or unit.includes(header) for unit in units):
            return (f"{header} defines {name}, so every file that includes it has one. Declare it "
                    "there with extern, and define it in one .c file")
    problem = f"{name} is defined in both {units[0].source} and {units[1].source}"
    if name == "resched":
        return f"{problem}. A resched of your own belongs in {SCHEDULER}"
    return problem + (". It is one of the textbook's names, so the kernel can have only one; "
                      "delete the other" if name in differences.textbook_names else "")


def find_clashes(units: list[Unit], differences: Differences) -> list[str]:
    """The names that both the student and we define. Refuses any other second definition."""
    definers = defaultdict(list)
    for unit in units:
        for name in unit.defined:
            definers[name].append(unit)
    clashes, problems = [], []
    for name, found in definers.items():
        if len(found) == 1:
            continue
        # A variable that is named like one of the textbook's calls is no second version of it.
        is_textbooks = (name in differences.textbook_names
                        and len({unit.defined[name] == FUNCTION for unit in found}) == 1)
        ours = [unit for unit in found if is_textbooks or means_ours(unit, name, differences)]
        theirs = [unit for unit in found if unit not in ours]
        if ours and theirs:
            clashes.append(name)
        for side in (ours, theirs):
            side = [unit for unit in side if unit.defined[name] != COMMON]
            if len(side) > 1:
                problems.append(explain_duplicate(name, side, differences))
    if problems:
        raise Refusal(as_lines(problems))
    return clashes


def weakening(names: set[str]) -> list[str]:
    return [f"--weaken-symbol={name}" for name in names]


def names_of_the_shell(units: list[Unit], differences: Differences) -> set[str]:
    """Those that the student's files use. The checker's kernel has no shell and no demos."""
    missing = {name for unit in units if unit.origin != "shipped" for name in unit.imports}
    missing -= {name for unit in units for name in unit.defined}
    text = "".join(text_of(path) for path in differences.unchanged + differences.edited
                   if path.startswith(("shell/", "demo/", "include/shprototypes.h"))
                   and path not in differences.added)
    return missing.intersection(re.findall(r"\w+", text))


def assemble_tables(tools: Toolchain, out: Path, commands: list[functions.Function],
                    differences: Differences) -> Path:
    assembly = out / "added_tables.s"
    assembly.write_text(functions.as_table(commands, "__added_functions")
                        + state_names.as_table(map(text_of, differences.edited)))
    tools.output("as", "--32", "--noexecstack", assembly, "-o", assembly.with_suffix(".o"))
    return assembly.with_suffix(".o")


def gather(tools: Toolchain, out: Path, objects: list[Path], changes: list[str]) -> None:
    """Variables without a value stay common, so that a second `struct defer Defer` is ours."""
    partial = out / "additions.partial"
    tools.output("ld", "-m", "elf_i386", "-r", *objects, "-o", partial)
    if not tools.is_for_checker:
        changes = changes + [f"--redefine-sym={name}=watched_{name}" for name in WATCHED_CALLS]
    tools.output("objcopy", *changes, partial, out / "additions.o")


def files_with_assembly(units: list[Unit], differences: Differences) -> Iterator[AddedFile]:
    """The checker has no hooks in the assembly of a changed file. Where we have assembly of our
    own, only the functions that we did not ship count."""
    for unit in units:
        if unit.origin == "changed" and (unit.source.endswith(".S")
                                         or ASM.search(code_of(text_of(unit.source)))):
            is_mixed = HAS_OUR_ASSEMBLY.fullmatch(unit.source)
            names = [name for name in unit.defined
                     if not (is_mixed and differences.headers_that_declare(name))]
            yield AddedFile(unit.source, names, [], [
                f"check cannot preempt your assembly in {unit.source}; move it to a new file"])


def used_by_kernel(units: list[Unit], files: list[AddedFile], clashes: list[str]) -> list[str]:
    """An unchanged file can use an added one too, if the student has moved wait there."""
    offered = {name for file in files for name in file.defines} - {"main"}
    return sorted({name for unit in units if unit.origin != "added"
                   for name in unit.imports & offered
                   if unit.origin == "changed" or name not in clashes})


def describe(unit: Unit, reasons: list[str], mismatches: list[create_calls.Mismatch]) -> AddedFile:
    reasons = reasons + [f"the create at {Path(each.place).name} leaves a parameter without a value"
                         for each in mismatches
                         if each.passes_garbage and f"{unit.source}:" in each.place]
    return AddedFile(unit.source, sorted(unit.defined), sorted(unit.imports), reasons)


def link(out: Path, differences: Differences, objects: Sequence[str]) -> None:
    tools = Toolchain(out)
    units = read_units(tools, out, objects)
    added = [unit for unit in units if unit.origin == "added"]
    weak = names_of_the_shell(units, differences) if tools.is_for_checker else set()
    for unit in added:
        if unit.source == SCHEDULER and unit.defined.get("Defer", COMMON) != COMMON:
            del unit.defined["Defer"]  # the textbook's resched.c defines it, and so do we
            weak.add("Defer")
    clashes = find_clashes(units, differences)
    for unit in units:
        if unit.origin == "changed":
            theirs = [name for name in clashes if not means_ours(unit, name, differences)]
            tools.output("objcopy", *renaming(theirs), *weakening(weak & unit.imports), unit.path,
                         unit.path.with_suffix(".linked.o"))

    notes = [json.loads(unit.path.with_suffix(".json").read_text()) for unit in added]
    code = [{each["name"]: functions.Function(**each) for each in note["functions"]}
            for note in notes]
    commands = [function for unit, found in zip(added, code) for name, function in found.items()
                if function.is_global and name != "main"
                and (name.startswith("xsh_") or unit.source.startswith("apps/"))]
    gather(tools, out, [*(unit.path for unit in added),
                        assemble_tables(tools, out, commands, differences)],
           renaming(clashes) + weakening(weak))
    mismatches = list(create_calls.mismatches(code))
    for mismatch in mismatches:
        print(f"{mismatch.place.rpartition(f'{ROOT}/')[2]}: warning: {mismatch.text}",
              file=sys.stderr)
    files = [describe(unit, note["inconclusive"], mismatches) for unit, note in zip(added, notes)]
    files += files_with_assembly(units, differences)
    Additions(
        files=files,
        used_by_kernel=used_by_kernel(units, files, clashes),
        renamed={name: differences.headers_that_declare(name) for name in clashes},
        fingerprint=f"{sum(int(note['fingerprint'], 16) for note in notes) % 2**32:08x}",
    ).save(out)
