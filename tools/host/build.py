"""Builds the kernel, compiles a program, and links the two into an image."""
from __future__ import annotations

import fcntl
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

from . import ROOT, Refusal, instrument, sources

LARGEST_PROGRAM = 256 << 20
ANY_BYTES = "utf-8", "surrogateescape"
PROGRAM_FLAGS = ["-O0", "-fcommon", "-Wall", "-Wno-main", "-Wno-return-type", "-Wno-pointer-sign"]


@dataclass
class Image:
    path: Path
    has_main: bool = False
    options: list[tuple[str, str]] = field(default_factory=list)  # for the boot command line


class Toolchain:
    """The compiler and flags that a variant of the kernel was built with."""

    def __init__(self, kernel: Path) -> None:
        settings = dict(line.split("=", 1)
                        for line in (kernel / "toolchain").read_text().splitlines())
        self.prefix = settings["cross"]
        if shutil.which(self.prefix + "gcc") is None:  # installed by someone with other tools
            self.prefix = ask_setup("compiler")
        self.compile_flags = settings["compile"].split()
        self.link_flags = settings["link"].split()
        self.is_for_checker = "-DCHECKING=1" in self.compile_flags

    def run(self, tool: str, *args: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.prefix + tool, *args], stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, errors="replace",
                              env={**os.environ, "LC_ALL": "C"})

    def output(self, tool: str, *args: str | Path) -> str:
        result = self.run(tool, *args)
        if result.returncode != 0:
            raise Refusal(sources.explain_link_errors(result.stderr))
        return result.stdout


def ask_setup(question: str) -> str:
    return subprocess.run([ROOT / "tools/setup", question], capture_output=True,
                          text=True).stdout.rstrip("\n")


def require_tools(job: str) -> None:
    if subprocess.run([ROOT / "tools/setup", job], stdout=sys.stderr).returncode != 0:
        raise Refusal("cannot go on without those tools")


def build_kernel(variant: str) -> Path:
    """Brings a variant up to date, and returns its folder."""
    if (ROOT / "prebuilt").is_dir():
        require_tools("use")
        return ROOT / "prebuilt" / variant
    require_tools("run")
    build = os.environ.get("BUILD", "build")
    folder = ROOT / build / variant
    # An outer make's job slots are not open in this process.
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = open(folder / "lock", "w")
    except OSError as error:
        raise Refusal(f"cannot build in {folder}: {error.strerror}")
    with lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "toolchain").exists():
            print(f"turnstile: building the kernel ({variant})", file=sys.stderr)
        command = ["make", "-rs", f"-j{os.cpu_count() or 1}", "-f", "config/build.mk",
                   f"VARIANT={variant}", "parts"]
        if subprocess.run(command, cwd=ROOT, env=environment, stdin=subprocess.DEVNULL,
                          stdout=sys.stderr).returncode != 0:
            raise Refusal("the kernel does not compile")
    return folder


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
