"""What the tests share. Time limits here only keep a broken build from hanging the run."""
import fcntl
import os
import pty
import re
import select
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import termios
import time
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TEST = ROOT / "test"
BUILD = ROOT / os.environ.get("BUILD", "build")
COMMAND = [sys.executable, str(ROOT / "tools/turnstile")]
SETUP = ["sh", str(ROOT / "tools/setup")]
PROMPT = "xsh $ "
PATIENCE = 120
BUILT = []  # the kernels that are known to be up to date
POLICIES = "xinu fcfs rr sjf srtf priority priority-np aging mlq mlfq".split()


class Skipped(Exception):
    """Raised by a test that needs a tool which cannot be had here. The text says which."""


def cases(*values):
    def mark(function):
        function.cases = values
        return function
    return mark


def mostly_slow(every):
    """Only one case in so many runs in `make test`. The others are among the slow tests."""
    def mark(function):
        function.every = every
        return function
    return mark


def label(case):
    first = case[0] if isinstance(case, tuple) and case else case
    return first.name if isinstance(first, Path) else str(first)[:70]


def execute(command, input="", status=0, timeout=PATIENCE, env=None, cwd=ROOT):
    """Returns the finished process, having checked its status unless that is None."""
    environment = {name: value for name, value in {**os.environ, **(env or {})}.items()
                   if not name.startswith("MAKE")}
    result = subprocess.run([str(word) for word in command], capture_output=True, cwd=cwd,
                            input=input if isinstance(input, bytes) else input.encode(),
                            timeout=timeout, env=environment)
    result.out = result.stdout.decode(errors="replace")
    result.err = result.stderr.decode(errors="replace")
    assert status in (None, result.returncode), \
        f"status {result.returncode}, not {status}:\n{result.out[-4000:]}{result.err[-4000:]}"
    return result


@lru_cache(maxsize=None)
def has(tool):
    return execute([*SETUP, "has", tool], status=None).returncode == 0


def require(*tools):
    """Skips the test unless tools/setup finds those tools."""
    for tool in tools:
        if not has(tool):
            raise Skipped(f"there is no {tool}")


def target_tool(name):
    """The name of gcc, nm or the like for the kernel. The host may have no binutils of its own."""
    return find(r"^cross=(.*)", (BUILD / "release/toolchain").read_text())[1] + name


def turnstile(*words, **how):
    if words[:1] == ("debug",):
        require("gdb")
    how.setdefault("env", {"TURNSTILE_BUILT": os.pathsep.join(map(str, BUILT))})
    return execute([*COMMAND, *words], **how)


def shell(*lines, options=(), **how):
    """The output of those shell lines, in virtual time."""
    seed = [] if "--seed" in options else ["--seed", "0"]
    return turnstile("run", *seed, *options, *[f"--cmd={line}" for line in lines], **how).out


@contextmanager
def scratch():
    with tempfile.TemporaryDirectory(prefix="turnstile-test-") as folder:
        yield Path(folder)


@contextmanager
def program(text, name="program.c"):
    """A file that includes xinu.h on line 1. The text begins on line 2."""
    with scratch() as folder:
        (folder / name).write_text("#include <xinu.h>\n" + text)
        yield folder / name


@contextmanager
def edited_kernel(files):
    """A copy of the tree with its built objects. `files` maps a path to its whole new text, or to
    a pair (old, new) for one replacement. in_kernel runs its command."""
    with scratch() as folder:
        tree = folder / "kernel"
        shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*", "build", "test", "docs"))
        for variant in ("release", "debug", "check"):
            if (BUILD / variant).is_dir():
                with open(BUILD / variant / "lock", "w") as lock:  # another test may be building
                    fcntl.flock(lock, fcntl.LOCK_EX)
                    shutil.copytree(BUILD / variant, tree / "build" / variant)
        # The copy counts as shipped, even if this tree's manifest is out of date.
        execute(["make", "manifest"], cwd=tree)
        for name, text in files.items():
            path = tree / name
            if isinstance(text, tuple):
                assert text[0] in path.read_text(), f"no {text[0]!r} in {name}"
                text = path.read_text().replace(*text, 1)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        yield tree


def in_kernel(tree, *words, **how):
    """Runs the turnstile command of an edited_kernel, which may have to build all of a variant."""
    if words[0] == "debug":
        require("gdb")
    return execute([*COMMAND[:-1], tree / "tools/turnstile", *words], cwd=tree,
                   env={"BUILD": "build"}, timeout=5 * PATIENCE, **how)


def run_text(text, *options, **how):
    with program(text) as path:
        return turnstile("run", path, *options, **how)


def contains(text, *parts):
    for part in parts:
        assert part.lower() in text.lower(), f"no {part!r} in:\n{text[-5000:]}"


def find(pattern, text):
    match = re.search(pattern, text, re.MULTILINE)
    assert match, f"no match for {pattern!r} in:\n{text[-5000:]}"
    return match


def header_field(path, name):
    return find(rf"{name}: (.*)", path.read_text())[1]


def reported_results(result):
    """The results of a program that is built on kernel/harness.h or lib/compare.c."""
    found = re.findall(r"^(ok|FAIL) (\w+)(.*)$", result.out, re.MULTILINE)
    assert found and result.out.endswith("done\n"), result.out[-3000:] + result.err[-3000:]
    results = {name: None for _, name, _ in found}
    results.update({name: detail for verdict, name, detail in reversed(found) if verdict != "ok"})
    return results


def processes_in(folder):
    """The pids of processes that are working in that folder, as QEMU does."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            if os.readlink(link).startswith(str(folder)):
                found.append(link.parent.name)
        except OSError:
            pass
    return found


class Terminal:
    """A command on a real pseudo-terminal."""

    def __init__(self, command, env=None, columns=120):
        if "debug" in command:
            require("gdb")
        self.master, self.slave = pty.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("HHHH", 50, columns, 0, 0))
        self.settings = termios.tcgetattr(self.slave)
        self.process = subprocess.Popen(
            [str(word) for word in command], stdin=self.slave, stdout=self.slave,
            stderr=self.slave, start_new_session=True, cwd=ROOT, env={**os.environ, **(env or {})},
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.set_blocking(self.master, False)
        self.unread = ""
        self.unsent = b""

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGTERM)
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)

    def pump(self):
        readable, writable, _ = select.select([self.master], [self.master] * bool(self.unsent),
                                              [], 0.02)
        if writable:
            self.unsent = self.unsent[os.write(self.master, self.unsent[:512]):]
        if readable:
            self.unread += os.read(self.master, 65536).decode(errors="replace").replace("\r", "")

    def type(self, keys):
        self.unsent += keys.encode()

    def expect(self, text):
        """Returns what came before text."""
        deadline = time.monotonic() + PATIENCE / 2
        while text not in self.unread:
            assert time.monotonic() < deadline, f"no {text!r} in:\n{self.unread[-3000:]}"
            self.pump()
        before, _, self.unread = self.unread.partition(text)
        return before

    def ask(self, keys):
        """Types a line at the prompt, and returns what the command printed."""
        self.type(keys + "\r")
        self.expect("\n")
        return self.expect(PROMPT)

    def finish(self):
        deadline = time.monotonic() + PATIENCE / 2
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.unread[-3000:]}"
            self.pump()
        self.pump()
        return self.process.returncode

    def is_sane(self):
        return termios.tcgetattr(self.slave) == self.settings


@contextmanager
def interactive(*words):
    with Terminal([*COMMAND, "run", *words]) as terminal:
        terminal.banner = terminal.expect(PROMPT)
        yield terminal
