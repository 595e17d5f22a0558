"""Files for editors: compile_commands.json, and VS Code's launch configuration and container.

`python3 -m host.editors [FILE.c...]` writes the current folder's compile_commands.json.
"""
from __future__ import annotations

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import BAD_USAGE, HEADER_FOLDERS, ROOT, Refusal, notify, posix
from .build import PROGRAM_FLAGS
from .listening import LOOPBACK, WAITING, folder_for
from .sources import Copies, Program
from .toolchain import Toolchain

PORT = 26026
KERNEL_FOLDERS = ["boot", "config", "system", "device", "debug", "check", "lib", "shell", "demo"]
PROGRAM_FOLDERS = ["apps", "examples"]
# clangd refuses these. They change the code that GCC makes, and not what the source means.
ONLY_FOR_GCC = ("-mpreferred-stack-boundary", "-fpermissive")
# Read after config/build.mk. Each line of its output is a list of words, as the shell gets them.
QUESTIONS = """\
answers: ; @: $(foreach name,TARGET_CC FLAGS OUR_VIEW STUDENTS_VIEW,$(info $($(name)))) \
    $(info $(TARGET_FLAGS) $(CONFIG)) $(info $(ADDED) $(CHANGED))
"""
DOCKERFILE = """\
FROM debian:bookworm
RUN apt-get update && apt-get install -y --no-install-recommends \\
        ca-certificates clangd gcc-i686-linux-gnu gdb-multiarch git make procps python3 \\
        qemu-system-x86 \\
    && ln -s /usr/bin/gdb-multiarch /usr/local/bin/gdb
"""


@dataclass
class Flags:
    compiler: str
    programs: list[str]
    kernel: list[str]
    our_view: list[str]
    students_view: list[str]
    edited: list[str]  # the files that have the student's view of the headers

    @staticmethod
    def of(root: Path) -> Flags:
        if (root / "prebuilt").is_dir():  # an installed copy builds no kernel, and needs no make
            tools = Toolchain(root / "prebuilt/debug")
            return Flags(tools.prefix + "gcc", tools.compile_flags, [], [], [], [])
        environment = {name: value for name, value in os.environ.items()
                       if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
        result = subprocess.run(["make", "-rs", "-f", "config/build.mk", "-f", "-", "VARIANT=debug",
                                 "answers"], input=QUESTIONS, cwd=root, env=environment,
                                capture_output=True, text=True)
        if result.returncode != 0:
            raise Refusal(f"make cannot say how {root} is compiled:\n{result.stderr.rstrip()}")
        compiler, kernel, ours, students, programs, edited = map(shlex.split,
                                                                 result.stdout.splitlines())
        return Flags(compiler[0], programs, kernel, ours, students, edited)

    def for_kernel(self, name: Path) -> list[str]:
        """A file that only one variant of the kernel has is shown as that variant sees it."""
        switches = ["-DMULTIPROCESSOR=1"] if "smp" in name.parts else []
        switches += ["-DCHECKING=1"] if {"check", "checked"} & set(name.parts) else []
        view = self.students_view if str(name) in self.edited else self.our_view
        return [*self.kernel, *switches, *view]

    def for_program(self, root: Path, files: list[Path]) -> list[str]:
        extra, folders = (posix.FLAGS, [posix.HEADERS]) if is_posix(files) else ([], HEADER_FOLDERS)
        return [*self.programs, *PROGRAM_FLAGS, *extra,
                *(f"-I{root / folder.relative_to(ROOT)}" for folder in folders)]


def is_posix(files: list[Path]) -> bool:
    with tempfile.TemporaryDirectory(prefix="turnstile-") as scratch:
        try:
            return posix.is_posix(Copies(Path(scratch), Program([str(path) for path in files])))
        except Refusal:  # the file's own run will say what is wrong with it
            return False


def c_files(root: Path, folders: list[str]) -> list[Path]:
    return sorted(path.relative_to(root) for folder in folders
                  for path in (root / folder).rglob("*.c"))


def compile_commands(folder: Path, root: Path, program_files: list[str]) -> list[dict[str, Any]]:
    flags = Flags.of(root)
    compiler = shutil.which(flags.compiler)
    if compiler is None:
        raise Refusal(f"there is no {flags.compiler} on the path")
    own_headers = subprocess.run([compiler, "-print-file-name=include"], capture_output=True,
                                 text=True).stdout.strip()
    program = [folder / name for name in program_files if name.endswith(".c")]
    files = dict.fromkeys((path.relative_to(folder) for path in program),
                          flags.for_program(root, program))
    if folder == root:
        files.update({name: flags.for_program(root, [root / name])
                      for name in c_files(root, PROGRAM_FOLDERS)})
        files.update({name: flags.for_kernel(name) for name in c_files(root, KERNEL_FOLDERS)})
    return [{"directory": str(folder), "file": str(folder / name),
             "arguments": [compiler, *(word for word in words if not word.startswith(ONLY_FOR_GCC)),
                           "-isystem", own_headers, "-c", str(folder / name)]}
            for name, words in files.items()]


def task(label: str, command: str, files: list[str]) -> dict[str, Any]:
    """VS Code starts GDB once a background task has printed its endsPattern."""
    return {"label": label, "type": "process", "command": "sh",
            "args": [command, "debug", "--listen", str(PORT), *files], "isBackground": True,
            "presentation": {"clear": True},
            "problemMatcher": {
                "owner": "turnstile", "fileLocation": ["autoDetect", "${workspaceFolder}"],
                "pattern": {"regexp": r"^(.+?):(\d+):(\d+): (?:fatal )?(warning|error): (.*)$",
                            "file": 1, "line": 2, "column": 3, "severity": 4, "message": 5},
                "background": {"activeOnStart": True, "beginsPattern": "^turnstile: building",
                               "endsPattern": f"^turnstile: {WAITING}"}}}


def launch(label: str) -> dict[str, Any]:
    files = "${workspaceFolder}/" + folder_for(PORT)
    return {"name": label, "type": "cppdbg", "request": "launch", "preLaunchTask": label,
            "program": f"{files}/xinu.elf", "cwd": "${workspaceFolder}", "stopAtEntry": True,
            "MIMode": "gdb", "miDebuggerPath": "gdb", "osx": {"miDebuggerPath": "i386-elf-gdb"},
            "miDebuggerServerAddress": f"{LOOPBACK}:{PORT}", "targetArchitecture": "x86",
            "setupCommands": [{"text": f"source {files}/setup.gdb"}]}


def container(tools: str, program_files: list[str]) -> dict[str, Any]:
    return {"name": "Turnstile", "build": {"dockerfile": "Dockerfile"},
            "customizations": {"vscode": {"extensions": ["ms-vscode.cpptools"]}},
            "postCreateCommand": ["env", f"PYTHONPATH={tools}", "python3", "-m", "host.editors",
                                  *program_files]}


def as_json(value: object) -> str:
    return json.dumps(value, indent=2) + "\n"


def fixed_files(kernel_root: Path, program_files: list[str]) -> dict[str, str]:
    """All paths are relative to the folder, so that it can be moved, or opened in a container."""
    is_kernel, tools = kernel_root == Path(), str(kernel_root / "tools")
    command = f"${{workspaceFolder}}/{tools}/turnstile"
    files = ["${workspaceFolder}/" + name for name in program_files]
    runs = {"Debug the program": files} if files and not is_kernel else {}
    runs["Debug the open file"] = ["${file}"]
    if is_kernel:
        runs["Debug the kernel and its shell"] = []
    return {".vscode/tasks.json": as_json({"version": "2.0.0", "tasks": [
                task(label, command, arguments) for label, arguments in runs.items()]}),
            ".vscode/launch.json": as_json({"version": "0.2.0",
                                            "configurations": [launch(label) for label in runs]}),
            ".vscode/settings.json": as_json(
                {"C_Cpp.default.compileCommands": "${workspaceFolder}/compile_commands.json"}),
            ".devcontainer/devcontainer.json": as_json(container(tools, program_files)),
            ".devcontainer/Dockerfile": DOCKERFILE}


def write(path: Path, text: str) -> None:
    """Leaves a file alone that is right already, so that editors do not read everything again."""
    try:
        if not path.is_file() or path.read_bytes() != text.encode():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
    except OSError as error:
        raise Refusal(f"cannot write {path}: {error.strerror}")


def write_compile_commands(folder: Path, kernel_root: Path, program_files: list[str]) -> None:
    write(folder / "compile_commands.json",
          as_json(compile_commands(folder, kernel_root, program_files)))


def write_editor_files(folder: Path, kernel_root: Path, program_files: list[str]) -> None:
    """program_files are relative to folder. A folder that is a whole kernel is its own root."""
    folder, kernel_root = folder.resolve(), kernel_root.resolve()
    relative_root = Path(os.path.relpath(kernel_root, folder))
    for name, text in fixed_files(relative_root, program_files).items():
        write(folder / name, text)
    try:
        write_compile_commands(folder, kernel_root, program_files)
    except (Refusal, OSError) as problem:  # the folder is of use without it
        notify(f"compile_commands.json was not written: {problem}")


if __name__ == "__main__":
    try:
        write_compile_commands(Path.cwd().resolve(), ROOT, sys.argv[1:])
    except Refusal as refusal:
        notify(str(refusal))
        sys.exit(BAD_USAGE)
