"""Runs QEMU and GDB together on one terminal."""
from __future__ import annotations

import os
import signal
import socket
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from . import ROOT, Refusal
from .console import STDIN, output_flags, owns_terminal, pass_keys_through, read_input, write_output
from .machine import Guest, Machine, die_with_parent
from .toolchain import ask_setup, require_tools

RECORDING_SECONDS = 10
STEP_SECONDS = 0.3  # a run that is shorter is a step, and keys typed ahead of it are for GDB


def record(machine: Machine, flags: list[str]) -> None:
    """A stop in GDB moves QEMU's virtual clock. A replayed recording has no clock to move."""
    with Guest(machine, machine.command(flags, ",rr=record,rrfile=run.log")) as guest:
        guest.send(b"")
        guest.run(RECORDING_SECONDS, lambda text: None)
        if guest.timed_out:
            print(f"turnstile: the replay covers the run's first {RECORDING_SECONDS} seconds",
                  file=sys.stderr)


def stopped_qemu(machine: Machine, flags: list[str]) -> list[str]:
    """The command for a QEMU that waits for GDB. A seeded run is recorded first."""
    replaying = machine.seed is not None
    if replaying:
        record(machine, flags)
    return [*machine.command(flags, ",rr=replay,rrfile=run.log" if replaying else ""),
            "-S", "-gdb", "unix:gdb.socket,server=on,wait=off"]


def first_stop(machine: Machine) -> str:
    if machine.checking:
        return "*failure_reached"
    return "main" if machine.image.has_main else "shell"


def gdb_command(machine: Machine, commands: list[str]) -> list[str]:
    command = [ask_setup("gdb"), "-q", str(machine.image.path), "-d", str(ROOT),
               "-x", str(ROOT / "tools/debugger/xinu.py")]
    for line in [f"xinu attach {first_stop(machine)}", *commands]:
        command += ["-ex", line]
    return command


def await_stub(guest: Guest, path: Path) -> None:
    while not path.exists():
        if guest.process.poll() is not None:
            guest.ended = True
            guest.status()
            raise Refusal("QEMU did not start")
        time.sleep(0.01)


class Keyboard:
    """It is the kernel's while the kernel runs. Ctrl-C is always GDB's."""

    def __init__(self, may_type: bool, key_by_key: bool) -> None:
        self.may_type = may_type
        self.key_by_key = key_by_key  # the kernel echoes and edits, so the terminal must not
        self.running_since: float | None = None
        self.settings: list[Any] | None = None

    def give_to_kernel(self) -> None:
        if self.key_by_key and self.settings is None:
            self.settings = pass_keys_through(is_shell=False)
        self.running_since = time.monotonic()

    def give_to_gdb(self) -> None:
        if self.settings is not None:
            with suppress(termios.error):  # the terminal has gone
                termios.tcsetattr(STDIN, termios.TCSANOW, self.settings)
        self.settings = self.running_since = None

    def is_kernels(self) -> bool:
        return (self.may_type and self.running_since is not None
                and time.monotonic() - self.running_since > STEP_SECONDS)


def debug(machine: Machine, commands: list[str]) -> int:
    require_tools("debug")
    folder = machine.image.path.parent
    replaying = machine.seed is not None
    interactive = owns_terminal() and not replaying and not machine.checking
    command = stopped_qemu(machine, output_flags() + ([] if interactive else ["piped"]))
    # GDB writes a byte here whenever the kernel starts or stops running, and awaits an answer.
    news, far_end = socket.socketpair()
    environment = {**os.environ, "TURNSTILE_FOLDER": str(folder),
                   "TURNSTILE_NEWS": str(far_end.fileno())}
    signal.signal(signal.SIGINT, lambda number, frame: None)  # Ctrl-C is for GDB

    with news, Guest(machine, command) as guest:
        await_stub(guest, folder / "gdb.socket")
        with far_end:
            gdb = subprocess.Popen(gdb_command(machine, commands), env=environment,
                                   pass_fds=[far_end.fileno()], preexec_fn=die_with_parent)
        keyboard = Keyboard(may_type=os.isatty(STDIN) and not replaying, key_by_key=interactive)
        try:
            relay(guest, news, keyboard, is_shell=not machine.image.has_main)
            return gdb.wait()
        finally:
            gdb.kill()
            keyboard.give_to_gdb()


def answer_gdb(news: socket.socket, keyboard: Keyboard) -> bool:
    """Returns False once GDB has left."""
    try:
        message = news.recv(1)
        if message == b"r":
            keyboard.give_to_kernel()
        else:
            keyboard.give_to_gdb()
        news.sendall(message)
    except ConnectionError:
        return False
    return bool(message)


def relay(guest: Guest, news: socket.socket, keyboard: Keyboard, is_shell: bool) -> None:
    """Until GDB leaves. Keys are read only when the kernel wants them; the rest are for GDB."""
    while not guest.ended:
        keys = [STDIN] if keyboard.is_kernels() and guest.wants_input else []
        text, ready = guest.exchange([news.fileno(), *keys])
        write_output(text)
        if news.fileno() in ready:
            if not answer_gdb(news, keyboard):
                write_output(guest.exchange([])[0])
                return
        elif ready:
            # The shell's top looks for a key without asking for one.
            guest.wants_input = is_shell and keyboard.key_by_key
            guest.send(read_input())
    while answer_gdb(news, keyboard):
        pass
