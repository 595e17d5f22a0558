"""Runs QEMU and GDB together on one terminal."""
from __future__ import annotations

import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

from . import ROOT, Refusal
from .console import STDIN, output_flags, read_input, write_output
from .machine import Guest, Machine, die_with_parent
from .toolchain import ask_setup, require_tools

RECORDING_SECONDS = 10


def record(machine: Machine, flags: list[str]) -> None:
    """A stop in GDB moves QEMU's virtual clock. A replayed recording has no clock to move."""
    with Guest(machine, machine.command(flags, ",rr=record,rrfile=run.log")) as guest:
        guest.send(b"")
        guest.run(RECORDING_SECONDS, lambda text: None)
        if guest.timed_out:
            print(f"turnstile: the replay covers the run's first {RECORDING_SECONDS} seconds",
                  file=sys.stderr)


def gdb_command(machine: Machine, commands: list[str]) -> list[str]:
    first_stop = "main" if machine.image.has_main else "shell"
    if machine.checking:
        first_stop = "*failure_reached"
    command = [ask_setup("gdb"), "-q", str(machine.image.path), "-d", str(ROOT),
               "-x", str(ROOT / "tools/debugger/xinu.py")]
    for line in [f"xinu attach {first_stop}", *commands]:
        command += ["-ex", line]
    return command


def await_stub(guest: Guest, path: Path) -> None:
    while not path.exists():
        if guest.process.poll() is not None:
            guest.ended = True
            guest.status()
            raise Refusal("QEMU did not start")
        time.sleep(0.01)


def debug(machine: Machine, commands: list[str]) -> int:
    require_tools("debug")
    folder = machine.image.path.parent
    flags = output_flags() + ["piped"]
    replaying = machine.seed is not None
    if replaying:
        record(machine, flags)
    command = machine.command(flags, ",rr=replay,rrfile=run.log" if replaying else "")
    # GDB writes a byte here whenever the kernel starts or stops running.
    news, far_end = socket.socketpair()
    environment = {**os.environ, "TURNSTILE_FOLDER": str(folder),
                   "TURNSTILE_NEWS": str(far_end.fileno())}
    signal.signal(signal.SIGINT, lambda number, frame: None)  # Ctrl-C is for GDB

    command += ["-S", "-gdb", "unix:gdb.socket,server=on,wait=off"]
    with news, Guest(machine, command) as guest:
        await_stub(guest, folder / "gdb.socket")
        with far_end:
            gdb = subprocess.Popen(gdb_command(machine, commands), env=environment,
                                   pass_fds=[far_end.fileno()], preexec_fn=die_with_parent)
        try:
            relay(guest, news, may_type=os.isatty(STDIN) and not replaying)
            return gdb.wait()
        finally:
            gdb.kill()


def relay(guest: Guest, news: socket.socket, may_type: bool) -> None:
    """Until GDB leaves. The keyboard is the kernel's while it runs and a process wants a line."""
    running = False
    while not guest.ended:
        keyboard = [STDIN] if may_type and running and guest.wants_input else []
        text, ready = guest.exchange([news.fileno(), *keyboard])
        write_output(text)
        if news.fileno() in ready:
            latest = news.recv(4096)
            if not latest:
                write_output(guest.exchange([])[0])
                return
            running = latest.endswith(b"r")
        elif ready:
            guest.wants_input = False
            guest.send(read_input())
