"""Finds the tools, and builds the kernel with them."""
from __future__ import annotations

import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

from . import ROOT, Refusal
from .explanations import explain_link_errors

# Through sh, because a zip download has no run bits.
SETUP = ["sh", str(ROOT / "tools/setup")]


class Toolchain:
    """The compiler and flags that a variant of the kernel was built with."""

    def __init__(self, kernel: Path) -> None:
        settings = dict(line.split("=", 1)
                        for line in (kernel / "toolchain").read_text().splitlines())
        self.kernel, self.prefix = kernel, settings["cross"]
        if shutil.which(self.prefix + "gcc") is None:  # installed by someone with other tools
            self.prefix = ask_setup("compiler")
        self.compile_flags = settings["compile"].split()
        self.link_flags = settings["link"].split()
        self.is_edited = settings.get("edited") == "yes"  # a student has added or changed a file
        self.is_for_checker = "-DCHECKING=1" in self.compile_flags

    def run(self, tool: str, *args: str | Path) -> subprocess.CompletedProcess[str]:
        # Unless it is told the format, nm loads every compiler's plug-in to find it out.
        args = ("--target=elf32-i386", *args) if tool == "nm" else args
        return subprocess.run([self.prefix + tool, *args], stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, errors="replace",
                              env={**os.environ, "LC_ALL": "C"})

    def output(self, tool: str, *args: str | Path) -> str:
        result = self.run(tool, *args)
        if result.returncode != 0:
            raise Refusal(explain_link_errors(result.stderr))
        return result.stdout


def ask_setup(question: str) -> str:
    return subprocess.run([*SETUP, question], capture_output=True,
                          text=True).stdout.rstrip("\n")


def require_tools(job: str) -> None:
    if subprocess.run([*SETUP, job], stdout=sys.stderr).returncode != 0:
        raise Refusal("cannot go on without those tools")


def doctor() -> int:
    return subprocess.run([*SETUP, "doctor"]).returncode


def build_kernel(variant: str) -> Path:
    """Brings a variant up to date, and returns its folder."""
    if (ROOT / "prebuilt").is_dir():
        require_tools("use")
        return ROOT / "prebuilt" / variant
    folder = ROOT / os.environ.get("BUILD", "build") / variant
    # The tests start this command a thousand times, and say which folders they have just built.
    if str(folder) in os.environ.get("TURNSTILE_BUILT", "").split(os.pathsep):
        return folder
    require_tools("run")
    # An outer make's job slots are not open in this process.
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    environment["PYTHON"] = sys.executable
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
