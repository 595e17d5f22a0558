"""Compiles a program, and links it with the kernel into an image."""
from __future__ import annotations

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

from . import (HEADER_FOLDERS, ROOT, Refusal, create_calls, flow_marks, functions, instrument,
               memory_checks, posix, sources, state_names)
from .additions import Additions
from .explanations import explain_compile_errors
from .flow_code import Unit
from .memory_checks import Wanted
from .optional_names import OptionalNames
from .toolchain import Toolchain, build_kernel

LARGEST_PROGRAM = 256 << 20
ANY_BYTES = "utf-8", "surrogateescape"
PROGRAM_FLAGS = ["-O0", "-fcommon", "-Wall", "-Wno-main", "-Wno-return-type", "-Wno-pointer-sign"]
OPENMP = re.compile(rb"^[ \t]*#[ \t]*pragma[ \t]+omp\b", re.MULTILINE)
# The program's calls of these go through debug/reports/masking.c.
WATCHED_CALLS = ["disable", "restore", "enable"]


@dataclass
class Image:
    path: Path
    has_program: bool = False
    has_main: bool = False
    starts_shell: bool = False  # the program does
    functions: list[str] = field(default_factory=list)  # that can be commands
    options: list[tuple[str, str]] = field(default_factory=list)  # for the boot command line
    main_is_built_in: bool = False  # it is in apps/ or system/, and no program was named
    additions: Additions = field(default_factory=Additions)
    imports: set[str] = field(default_factory=set)  # what the program needs from the kernel
    is_posix: bool = False


class Compiler:
    """Turns each of a program's files into an object in the folder."""

    def __init__(self, tools: Toolchain, copies: sources.Copies, folder: Path,
                 wanted: Wanted = Wanted()) -> None:
        self.tools, self.copies, self.folder, self.wanted = tools, copies, folder, wanted
        self.optional = OptionalNames(folder / "headers", copies)
        self.objects: list[Path] = []
        self.for_checker: list[Unit] = []  # they are assembled once all can be seen together
        self.warnings: list[str] = []  # for each of those
        self.is_posix = posix.is_posix(copies)
        self.flags = [*tools.compile_flags, *PROGRAM_FLAGS, *copies.flags(self.is_posix),
                      *(posix.FLAGS if self.is_posix else [])]
        if sys.stderr.isatty():
            self.flags.append("-fdiagnostics-color=always")
        if tools.is_for_checker:
            self.flags += instrument.FLAGS + wanted.flags()
        compilers_own = tools.output("gcc", "-print-file-name=include").strip()
        ours = [posix.HEADERS] if self.is_posix else [self.optional.folder, *HEADER_FOLDERS]
        for headers in (*ours, compilers_own, posix.HEADERS):
            self.flags += ["-I", str(headers)]

    def compile(self, source: Path) -> dict[str, functions.Function]:
        assembly, dump = self.folder / "unit.s", self.folder / "unit.dump"
        while True:
            dump.write_text("")  # a file with no function in it gets none
            result = self.tools.run("gcc", *self.flags, f"{functions.DUMP_FLAG}={dump}",
                                    "-x", "c", "-S", source, "-o", assembly)
            if result.returncode == 0 or not self.optional.withdraw_those_in(result.stderr):
                break
        sys.stderr.write(self.copies.with_real_paths(result.stderr))
        if result.returncode != 0:
            raise Refusal(explain_compile_errors(self.copies, result.stderr, self.is_posix))
        text, description = assembly.read_text(*ANY_BYTES), dump.read_text(*ANY_BYTES)
        if self.tools.is_for_checker:
            self.for_checker.append(Unit(text, description))
            self.warnings.append(result.stderr)
        else:
            self.assemble(text)
        return functions.read_dump(description, text)

    def assemble_for_checker(self) -> list[tuple[str, str]]:
        """Returns boot options. A token of the first version was found without the marks."""
        is_marked = self.wanted.checks
        options = (flow_marks.mark(self.for_checker, self.tools.is_edited, self.is_posix)
                   if is_marked else [])
        for unit, warnings in zip(self.for_checker, self.warnings):
            self.assemble(instrument.add_hooks(unit.text(), unit.dump, warnings, self.wanted))
        return options

    def assemble(self, text: str) -> None:
        assembly = self.folder / f"{len(self.objects)}.s"
        assembly.write_text(posix.with_thread_variables(text) if self.is_posix else text,
                            *ANY_BYTES)
        self.objects.append(assembly.with_suffix(".o"))
        self.tools.output("as", "--32", "--noexecstack", "--gdwarf-4", assembly,
                          "-o", self.objects[-1])


def require_runnable(program: sources.Program, symbols: str) -> None:
    sizes = re.findall(r"^\S+ \w \w+ (\w+)$", symbols, re.MULTILINE)
    if sum(int(size, 16) for size in sizes) > LARGEST_PROGRAM:
        raise Refusal(f"the program's variables take more than {LARGEST_PROGRAM >> 20} MiB")
    if re.search(r"^main t ", symbols, re.MULTILINE) and not re.search(r"^(main|xsh_\w+) T ",
                                                                       symbols, re.MULTILINE):
        raise Refusal("there is no main that the kernel can call: it must not be static")
    if not re.search(r"^(\w+ T|(policy|demo|command)_\w+ r) ", symbols, re.MULTILINE):
        raise Refusal(f"there is no main in {', '.join(program.files)}, and no function that could "
                      "be a shell command either; they must not be static")


def renaming(new_names: dict[str, str], symbols: str) -> list[str]:
    """Options for objcopy, for those of the names that an object uses and does not define."""
    return [f"--redefine-sym={name}={new_names[name]}"
            for name in re.findall(r"^(\w+) U", symbols, re.MULTILINE) if name in new_names]


def compile_program(tools: Toolchain, program: sources.Program, additions: Additions,
                    folder: Path, wanted: Wanted) -> Image:
    """Makes program.o, in which only main and the table of its functions are global."""
    whole = folder / "program.o"
    copies = sources.Copies(folder / "source", program)
    compiler = Compiler(tools, copies, folder, wanted)
    if program.arguments and not compiler.is_posix:
        raise Refusal("the words after -- are for a POSIX program, and this one includes Xinu's "
                      "headers; pass values with -D, or to a command with --cmd")
    units = [compiler.compile(source) for source in copies.units]
    flow_options = compiler.assemble_for_checker() if tools.is_for_checker else []
    mismatches = list(create_calls.mismatches(units))
    for mismatch in mismatches:
        print(f"{copies.with_real_paths(mismatch.place)}: warning: {mismatch.text}",
              file=sys.stderr)
    commands = [function for unit in units for function in unit.values()
                if function.is_global and function.name != "main"]
    compiler.assemble(functions.as_table(commands) + state_names.of_program(copies))
    tools.output("ld", "-m", "elf_i386", "-r", "-d", *compiler.objects, "-o", whole)
    additions.rename_in_program(tools, whole, [*compiler.flags, *copies.units])
    symbols = tools.output("nm", "-P", whole)
    require_runnable(program, symbols)

    kinds = dict(re.findall(r"^(\w+) (\w)", symbols, re.MULTILINE))
    renamed = (wanted.renamed_calls() if tools.is_for_checker
               else {name: f"watched_{name}" for name in WATCHED_CALLS})
    imports = {name for name, kind in kinds.items() if kind in "Uw"}
    if compiler.is_posix:
        if kinds.get("main") != "T":
            raise Refusal(f"there is no main in {', '.join(program.files)}")
        renamed.update(posix.bindings(tools, {name for name in imports if kinds[name] == "U"}))
    tools.output("objcopy", "--keep-global-symbol=main", "--keep-global-symbol=__program_functions",
                 *renaming(renamed, symbols), whole)
    image = Image(folder / "xinu.elf", True, kinds.get("main") == "T", kinds.get("shell") == "U",
                  [function.name for function in commands])
    if tools.is_for_checker:
        if image.starts_shell:
            raise Refusal("check cannot follow a main that starts the shell; leave that main out, "
                          "and name the command with --cmd")
        image.options = [*instrument.limitations(symbols), ("program", copies.fingerprint()),
                         ("smaller", copies.smaller_case())]
        image.options += flow_options
        if any(OPENMP.search(text) for text in copies.originals.values()):
            image.options.append(("inconclusive", "OpenMP is not here, so its pragmas are ignored"))
        image.options += [("inconclusive", f"the create at {Path(mismatch.place).name} leaves a "
                           "parameter without a value")
                          for mismatch in mismatches if mismatch.passes_garbage]
    image.imports, image.is_posix = imports, compiler.is_posix
    if image.is_posix:
        image.options += posix.boot_options(copies, units, imports)
        image.functions = []
    # POSIX promises no order among threads.
    if tools.is_for_checker and (image.is_posix or "pthread_create" in imports):
        image.options.append(("any-priority", "1"))
    return image


def image_without_program(tools: Toolchain, additions: Additions, folder: Path) -> Image:
    main = additions.file_with_main()
    image = Image(folder / "xinu.elf")
    if main is not None:
        image.has_program = image.has_main = image.main_is_built_in = True
        image.starts_shell = "shell" in main.imports
        image.imports = {"main"}
    if tools.is_for_checker:
        image.options = [("program", additions.fingerprint)]
    return image


def link_image(variant: str, program: sources.Program, folder: Path,
               wanted: Wanted = Wanted()) -> Image:
    sources.list_files(program)  # a wrong name is refused before the kernel is built
    kernel = build_kernel(variant)
    tools = Toolchain(kernel)
    additions = Additions.load(tools)
    image = (compile_program(tools, program, additions, folder, wanted) if program.files
             else image_without_program(tools, additions, folder))
    image.additions = additions
    # The program comes first, so that the kernel finds its line numbers soonest.
    parts = [folder / "program.o"] if program.files else []
    added = additions.objects(tools, folder, with_main=not program.files)
    # Added code that the kernel calls may run before the checker has begun.
    if added and tools.is_for_checker and not additions.used_by_kernel:
        symbols = tools.output("nm", "-P", *added)
        checked = folder / "checked_additions.o"  # kernel.ld goes by the end of this name
        tools.output("objcopy", *renaming(wanted.renamed_calls(), symbols), *added, checked)
        added = [checked]
        image.options += memory_checks.boot_options(symbols)
    parts += added
    parts += [kernel / name for name in ("kernel.o", "library.o", "shell.o")]
    tools.output("ld", *tools.link_flags, *(posix.LINK_FLAGS if image.is_posix else []),
                 "-T", ROOT / "boot/kernel.ld", *parts, "-o", image.path)
    return image
