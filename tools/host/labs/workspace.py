"""The private folder in which one submission is built and tested."""
from __future__ import annotations

import fcntl
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from .. import LONGEST_WAIT_SECONDS, ROOT, Refusal
from ..toolchain import Toolchain, ask_setup, build_kernel
from .description import Lab
from .handing_out import KERNEL_FOLDERS, students_files
from .overlay import Files, read_folder, write_files

# Tests end by counting instructions. These limits are for a compiler that a source has led astray.
LIMITS = 'ulimit -t "$0"; ulimit -f 500000; ulimit -v 6000000 2>/dev/null; exec "$@"'
PROCESSOR_SECONDS = 40
WAITING_FACTOR = 20  # on a busy host, a command may take this much longer than its processor time
MOST_OUTPUT = 1 << 16

stopping = threading.Event()


def execute(command: list[str], folder: Path, settings: dict[str, str],
            seconds: int = PROCESSOR_SECONDS) -> tuple[int, str]:
    """Returns the status and the output; if that is long, only its beginning and its end."""
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "CONFIG")}
    with tempfile.TemporaryFile("a+b") as output:
        process = subprocess.Popen(["sh", "-c", LIMITS, str(seconds), *command], cwd=folder,
                                   env={**environment, **settings}, stdin=subprocess.DEVNULL,
                                   stdout=output, stderr=output, start_new_session=True)
        deadline = time.monotonic() + WAITING_FACTOR * seconds
        while process.returncode is None:
            if stopping.is_set() or time.monotonic() > deadline:
                os.killpg(process.pid, signal.SIGTERM)
            try:
                process.wait(LONGEST_WAIT_SECONDS)
            except subprocess.TimeoutExpired:
                pass
        if stopping.is_set():
            raise InterruptedError
        size = output.seek(0, os.SEEK_END)
        text = os.pread(output.fileno(), MOST_OUTPUT, 0)
        if size > MOST_OUTPUT:
            start = max(MOST_OUTPUT, size - MOST_OUTPUT)
            text += os.pread(output.fileno(), MOST_OUTPUT, start)
    return process.returncode, text.decode(errors="replace")


def variants_for(lab: Lab) -> list[str]:
    return sorted({"check" if step.action == "check" else "smp" if "--cpus" in step.options
                   else "release" for test in lab.tests for step in test.steps})


def build(lab: Lab, tree: Path) -> str | None:
    """Builds a kernel lab's tree. Returns the compiler's complaints if it cannot."""
    for variant in variants_for(lab):
        status, output = execute(["make", "-rs", f"-j{os.cpu_count() or 1}", "-f",
                                  "config/build.mk", f"VARIANT={variant}", "parts"], tree,
                                 {"BUILD": "build", "PYTHON": sys.executable})
        if status != 0:
            return output
    return None


def cache_for(lab: Lab) -> Path:
    if (ROOT / "prebuilt").is_dir():
        return Path(ask_setup("cache")).with_name("labs") / lab.name
    return ROOT / os.environ.get("BUILD", "build") / "labs" / lab.name


def borrow_objects(lab: Lab, files: Files, tree: Path) -> None:
    """Starts a new tree from Turnstile's own build, so that only the lab's changes are compiled."""
    for name in files:
        if (ROOT / name).is_file():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, tree / name)
            (tree / name).chmod(0o644)  # an installed copy may be read-only
    for variant in variants_for(lab):
        built = ROOT / "build" / variant
        if (built / "toolchain").exists() and not os.environ.get("BUILD"):
            with open(built / "lock", "w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                shutil.copytree(built, tree / "build" / variant)


def copy_built_kernel(lab: Lab, files: Files, target: Path) -> None:
    """The kernel as it is handed out is built once, and kept. No student's file goes there."""
    tree = cache_for(lab)
    try:
        tree.parent.mkdir(parents=True, exist_ok=True)
        lock = open(tree.with_name(tree.name + ".lock"), "w")
    except OSError:
        tree, lock = target, open(target.with_name("lock"), "w")
    with lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not tree.exists():
            borrow_objects(lab, files, tree)
        for folder in KERNEL_FOLDERS:
            for name in read_folder(tree / folder, folder + "/").keys() - files.keys():
                (tree / name).unlink()
        write_files(files, tree)
        complaints = build(lab, tree)
        if complaints is not None:
            raise Refusal(f"the skeleton of {lab.name} does not compile:\n{complaints}")
        # An old make counts whole seconds, and must see a student's file as newer than these.
        newest = max(path.stat().st_mtime for path in tree.glob("build/*/*.o"))
        time.sleep(min(1, max(0, newest + 1 - time.time())))
        if tree != target:
            shutil.copytree(tree, target)


class Model:
    """The folder as it is handed out, with all the tests. Each workspace is a copy of it."""

    def __init__(self, lab: Lab, folder: Path) -> None:
        self.lab, self.folder = lab, folder / "model"
        self.handed_out = students_files(lab, is_solved=False)
        folder.mkdir()
        if lab.is_kernel:
            copy_built_kernel(lab, self.handed_out, self.folder)
        else:
            write_files(self.handed_out, self.folder)
        self.built = [self.folder / "build" / variant if lab.is_kernel else build_kernel(variant)
                      for variant in variants_for(lab)]
        self.tools = Toolchain(build_kernel("release")) if lab.allowed else None
        for name in ("tests", "hidden"):
            write_files(read_folder(lab.folder / name), self.folder / name)


class Workspace:
    def __init__(self, model: Model, files: Files, folder: Path) -> None:
        self.folder, self.lab = folder, model.lab
        shutil.copytree(model.folder, folder)
        write_files(files, folder)
        built = [folder / "build" / path.name if self.lab.is_kernel else path
                 for path in model.built]
        self.settings = {"TURNSTILE_BUILT": os.pathsep.join(map(str, built))}
        if self.lab.is_kernel:
            self.settings["BUILD"] = "build"

    def turnstile(self, words: list[str], seconds: int) -> tuple[int, str]:
        home = self.folder if self.lab.is_kernel else ROOT
        return execute([sys.executable, "-S", str(home / "tools/turnstile"), *words], self.folder,
                       self.settings, PROCESSOR_SECONDS + seconds)
