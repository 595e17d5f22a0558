"""Compiles a program, and links it with the kernel into an image."""
from __future__ import annotations

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

from . import ROOT, Refusal, instrument, sources
from .toolchain import Toolchain, build_kernel

LARGEST_PROGRAM = 256 << 20
ANY_BYTES = "utf-8", "surrogateescape"
PROGRAM_FLAGS = ["-O0", "-fcommon", "-Wall", "-Wno-main", "-Wno-return-type", "-Wno-pointer-sign"]


@dataclass
class Image:
    path: Path
    has_main: bool = False
    options: list[tuple[str, str]] = field(default_factory=list)  # for the boot command line


def compile_files(tools: Toolchain, copies: sources.Copies, folder: Path) -> list[Path]:
    headers = [ROOT / "include", ROOT / "config",
               Path(tools.output("gcc", "-print-file-name=include").strip())]
    flags = [*tools.compile_flags, *PROGRAM_FLAGS]
    if sys.stderr.isatty():
        flags.append("-fdiagnostics-color=always")
    for header_folder in headers:
        flags += ["-I", str(header_folder)]

    objects = []
    for number, source in enumerate(copies.units):
        objects.append(folder / f"{number}.o")
        assembly, dump = folder / f"{number}.s", folder / f"{number}.dump"
        extra = [*instrument.FLAGS, f"-fdump-tree-optimized={dump}"]
        result = tools.run("gcc", *flags, *copies.flags(), *(extra if tools.is_for_checker else []),
                           "-x", "c", "-S", source, "-o", assembly)
        sys.stderr.write(copies.with_real_paths(result.stderr))
        if result.returncode != 0:
            raise Refusal(copies.explain_compile_errors(result.stderr))
        if tools.is_for_checker:
            dump.touch()  # a file with no function in it gets none
            text = instrument.add_hooks(assembly.read_text(*ANY_BYTES), dump.read_text(*ANY_BYTES))
            assembly.write_text(text, *ANY_BYTES)
        tools.output("as", "--32", "--noexecstack", "--gdwarf-4", assembly, "-o", objects[-1])
    return objects


def compile_program(tools: Toolchain, files: list[str], folder: Path) -> Image:
    """Makes program.o, in which only main and the commands are global."""
    program = folder / "program.o"
    copies = sources.Copies(folder / "source", files)
    tools.output("ld", "-m", "elf_i386", "-r", "-d", *compile_files(tools, copies, folder),
                 "-o", program)
    symbols = tools.output("nm", "-P", program)
    sizes = re.findall(r"^\S+ \w \w+ (\w+)$", symbols, re.MULTILINE)
    if sum(int(size, 16) for size in sizes) > LARGEST_PROGRAM:
        raise Refusal(f"the program's variables take more than {LARGEST_PROGRAM >> 20} MiB")
    entries = re.findall(r"^(main|xsh_\w+) T ", symbols, re.MULTILINE)
    if not entries and not re.search(r"^(policy|demo|command)_\w+ r ", symbols, re.MULTILINE):
        raise Refusal(f"there is no main in {', '.join(files)}, and no shell command (a function "
                      "xsh_NAME) either; they must not be static")
    tools.output("objcopy", *[f"--keep-global-symbol={name}" for name in ["main", *entries]],
                 program)
    image = Image(folder / "xinu.elf", "main" in entries)
    if tools.is_for_checker:
        if not image.has_main:
            raise Refusal("check needs a program with a main")
        image.options = [*instrument.limitations(symbols), ("program", copies.fingerprint())]
    return image


def link_image(variant: str, files: list[str], folder: Path) -> Image:
    sources.require_files(files)
    kernel = build_kernel(variant)
    tools = Toolchain(kernel)
    image = compile_program(tools, files, folder) if files else Image(folder / "xinu.elf")
    # The program comes first, so that the kernel finds its line numbers soonest.
    parts = [folder / "program.o"] if files else []
    parts += [kernel / name for name in ("kernel.o", "library.o", "shell.o")]
    tools.output("ld", *tools.link_flags, "-T", ROOT / "boot/kernel.ld", *parts, "-o", image.path)
    return image
