"""QEMU: its command line, and a running one."""
from __future__ import annotations

import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections import deque
from dataclasses import dataclass, field
from typing import Callable
from urllib.parse import quote

from . import FAILED, LONGEST_WAIT_SECONDS, TIMED_OUT, Refusal
from .build import Image
from .topology import Topology

LONGEST_COMMAND_LINE = 32000  # boot/options.c has room for this
MEMORY_MIB = 128
CHECKER_MIB = 768  # more; the host gives only what is touched
REPORT_SECONDS = 10  # that the kernel gets to say where it was, after a timeout
HASTY_REPORT_SECONDS = 2  # the same, after Ctrl-C
PATIENCE_SECONDS = 10  # that processes get after the shell's last line, unless --timeout is given
POLL_SECONDS = 0.005
RAW_TRACE = "trace.bin"
TRIPLE_FAULT = """\
triple fault: the processor could not start any handler, so it reset the machine
Look at your latest change to cr0, cr3, the page tables or the descriptor tables. Page tables must
map each page of the kernel, from 0x100000 up to minheap, to the same address, and every stack."""

# The serial line's messages; see include/driver/tty.h.
ESCAPE = b"\xff"
WANT_INPUT = b"R"
NOTICE_BEGINS, NOTICE_ENDS = b"(", b")"
FIELD_BEGINS, FIELD_ENDS = b"[", b"]"
WINDING_DOWN = b"W"
END_OF_INPUT = ESCAPE + b"E"


@dataclass
class Machine:
    image: Image
    options: list[tuple[str, str]] = field(default_factory=list)
    seed: int | None = None
    count_instructions: bool = False
    traced: bool = False
    checking: bool = False
    cpus: int = 1
    keeps_real_time: bool = False  # if there is no seed; the demos prefer a steady speed
    keep_output: Callable[[bytes], object] = len  # gets all that is printed, notices included
    topology: Topology | None = None  # of that many cpus

    def runs_in_parallel(self) -> bool:
        return self.cpus > 1 and self.seed is None

    def clock(self) -> str:
        # Counting instructions lets a tick come between any two; each takes 2**shift ns.
        if self.count_instructions:
            return "shift=0,sleep=off"
        if self.seed is not None:
            return "shift=3,sleep=off"
        return "shift=auto" if self.keeps_real_time else "shift=3"

    def boot_line(self, flags: list[str]) -> str:
        # Every flag is always there, so that reading the line takes the kernel equally long.
        always_records = self.seed is not None and not self.count_instructions
        values = {"hosted": True, "plain": "plain" in flags, "piped": "piped" in flags,
                  "trace": self.traced, "record": self.traced or always_records}
        words = [f"{name}={value:d}" for name, value in values.items()]
        words += [f"{name}={quote(os.fsencode(value), safe='')}" for name, value in self.options]
        if sum(len(os.fsencode(value)) + 8 for _, value in self.options) > LONGEST_COMMAND_LINE:
            raise Refusal(f"the --cmd lines add up to more than {LONGEST_COMMAND_LINE} bytes; "
                          "pipe them to the shell instead")
        return " ".join(words + ([] if self.seed is None else [f"seed={self.seed}"]))

    def command(self, flags: list[str], clock_options: str = "") -> list[str]:
        memory = MEMORY_MIB + (self.image.path.stat().st_size >> 24 << 4)
        memory += CHECKER_MIB if self.checking else 0
        command = ["qemu-system-i386", "-nodefaults", "-no-user-config", "-display", "none",
                   "-nic", "none", "-no-reboot", "-m", str(memory),
                   "-device", "isa-debug-exit,iobase=0xf4,iosize=1",
                   "-kernel", self.image.path.name, "-append", self.boot_line(flags)]
        command += self.topology.qemu_options(memory) if self.topology else ["-smp", str(self.cpus)]
        if self.runs_in_parallel():
            command += ["-accel", "tcg,thread=multi"]
        # The checker takes no interrupts and keeps real time, but a trace wants virtual time.
        elif self.traced or not self.checking:
            command += ["-icount", self.clock() + clock_options]
        if self.traced:
            command += ["-debugcon", f"file:{RAW_TRACE}"]
        if self.seed is not None:
            command += ["-rtc", "base=2000-01-01T00:00:00,clock=vm"]
        return command


def die_with_parent() -> None:
    """So that even kill -9 of this command leaves no QEMU behind. Only Linux can do it."""
    if sys.platform == "linux":
        import ctypes
        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


class Guest:
    """A running QEMU. Use it in a with statement."""

    def __init__(self, machine: Machine, command: list[str]) -> None:
        # A full pipe would stall the serial port at a moment of the host's choosing; a file never.
        self.spool = tempfile.TemporaryFile("a+b") if machine.seed is not None else None
        self.errors = tempfile.TemporaryFile()
        self.monitor, far_end = socket.socketpair()
        with far_end:
            self.process = subprocess.Popen(
                [*command, "-chardev", "stdio,id=console,signal=off", "-serial", "chardev:console",
                 "-chardev", f"socket,id=monitor,fd={far_end.fileno()}",
                 "-monitor", "chardev:monitor"],
                stdin=subprocess.PIPE, stdout=self.spool or subprocess.PIPE, stderr=self.errors,
                cwd=machine.image.path.parent, pass_fds=[far_end.fileno()],
                start_new_session=True, preexec_fn=die_with_parent)
        assert self.process.stdin is not None
        self.input = self.process.stdin.fileno()
        os.set_blocking(self.input, False)
        self.unsent = b""
        self.half_message = b""
        self.backlog: deque[tuple[bool, bytes]] = deque()  # whether it is a notice, and its text
        self.in_notice = self.in_mid_line = False
        self.write_notice: Callable[[bytes], object] = self.print_notice
        # Seeded, the kernel's own clock must be what ends the wait, even on a slow host.
        self.patience: float = PATIENCE_SECONDS * (1 if machine.seed is None else 6)
        self.winding_down = False
        self.field: bytes | None = None  # as much of one as has come
        self.take_field: Callable[[bytes], object] = len
        self.keep_output = machine.keep_output
        self.spooled = 0
        self.wants_input = False
        self.ended = False
        self.timed_out = False

    def __enter__(self) -> Guest:
        return self

    def __exit__(self, *exception: object) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self.spool, self.errors):
            if stream is not None:
                stream.close()
        self.monitor.close()

    def send(self, data: bytes) -> None:
        """Queues input for the console. Empty data is the end of input."""
        self.unsent += data.replace(ESCAPE, ESCAPE * 2) or END_OF_INPUT

    def print_notice(self, text: bytes) -> None:
        if self.in_mid_line and sys.stdout.isatty() and sys.stderr.isatty():
            text, self.in_mid_line = b"\n" + text, False
        sys.stderr.buffer.write(text)
        sys.stderr.flush()

    def decode(self, data: bytes) -> None:
        data, self.half_message = self.half_message + data, b""
        while data:
            text, escape, data = data.partition(ESCAPE)
            message, data = data[:1], data[1:]
            text += ESCAPE if message == ESCAPE else b""
            if self.field is not None:
                self.field, text = self.field + text, b""
            self.keep_output(text)
            if message == FIELD_ENDS and self.field is not None:
                self.take_field(self.field)
            if message in (FIELD_BEGINS, FIELD_ENDS):
                self.field = b"" if message == FIELD_BEGINS else None
            if self.backlog and self.backlog[-1][0] == self.in_notice:
                text = self.backlog.pop()[1] + text
            if text:
                self.backlog.append((self.in_notice, text))
            self.wants_input |= message == WANT_INPUT
            self.winding_down |= message == WINDING_DOWN
            if message in (NOTICE_BEGINS, NOTICE_ENDS):
                self.in_notice = message == NOTICE_BEGINS
            self.half_message = b"" if message else escape

    def exchange(self, also: list[int]) -> tuple[bytes, list[int]]:
        """Waits a moment for news. Returns new output, and which of also can be read."""
        ready = [] if self.backlog else self.listen(also)
        while self.backlog and self.backlog[0][0]:
            self.write_notice(self.backlog.popleft()[1])
        text = self.backlog.popleft()[1] if self.backlog else b""
        self.in_mid_line = not text.endswith(b"\n") if text else self.in_mid_line
        return text, ready

    def listen(self, also: list[int]) -> list[int]:
        output = [] if self.process.stdout is None else [self.process.stdout.fileno()]
        readable, writable, _ = select.select(output + also, [self.input] if self.unsent else [],
                                              [], LONGEST_WAIT_SECONDS if output else POLL_SECONDS)
        if writable:
            try:
                self.unsent = self.unsent[os.write(self.input, self.unsent):]
            except BrokenPipeError:
                self.unsent = b""
        data = b""
        if self.spool is not None:
            gone = self.process.poll() is not None
            data = os.pread(self.spool.fileno(), 1 << 20, self.spooled)
            self.spooled += len(data)
            self.ended = gone and not data
        elif output[0] in readable:
            data = os.read(output[0], 1 << 16)
            self.ended = not data
        self.decode(data)
        return [fd for fd in also if fd in readable]

    def run(self, timeout: float | None, write: Callable[[bytes], object],
            source: int | None = None, read: Callable[[], bytes] = bytes) -> int:
        """Relays the console to the end. read() is called when source is ready and wanted."""
        deadline = None if timeout is None else time.monotonic() + timeout
        while not self.ended:
            if deadline is None and self.winding_down:
                deadline = time.monotonic() + self.patience
            late = deadline is not None and time.monotonic() >= deadline
            if late and self.timed_out:
                break
            if late and self.process.poll() is None:
                self.interrupt()
                deadline = time.monotonic() + REPORT_SECONDS
            wanted = [source] if source is not None and self.wants_input and not self.unsent else []
            text, ready = self.exchange(wanted)
            write(text)
            if ready:
                data = read()
                self.send(data)
                source = source if data else None
        return self.status()

    def interrupt(self) -> None:
        self.timed_out = True
        try:
            self.monitor.sendall(b"nmi\n")
        except OSError:
            pass  # it has just ended by itself

    def ask_for_report(self) -> bytes:
        """Ends the run as a timeout does. Returns what the kernel prints in the next moment."""
        report, deadline = b"", time.monotonic() + HASTY_REPORT_SECONDS
        self.interrupt()
        while not self.ended and time.monotonic() < deadline:
            report += self.exchange([])[0]
        return report

    def status(self) -> int:
        code = self.process.wait() if self.ended else 0
        if code > 1 and code % 2 == 1:
            return code // 2 - 1  # see power_off()
        if self.timed_out:
            print("turnstile: timeout, and the kernel could not say where it was", file=sys.stderr)
            return TIMED_OUT
        self.errors.seek(0)
        errors = self.errors.read().decode(errors="replace")
        if code == 0 and "terminating on signal" not in errors:
            print(TRIPLE_FAULT, file=sys.stderr)  # with -no-reboot, a reset ends QEMU this way
            return FAILED
        sys.stderr.write(errors)
        print("turnstile: the machine stopped without a word from the kernel", file=sys.stderr)
        return FAILED
