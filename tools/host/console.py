"""Connects the kernel's console to this command's standard input and output."""
from __future__ import annotations

import os
import signal
import sys
import termios
from typing import Any

from .machine import Guest, Machine

STDIN, STDOUT = 0, 1
QUIT_KEY = b"\x1c"  # Ctrl-\
CYCLE_HEADING = b"likely deadlock: "  # see debug/reports/deadlock.c


def write_output(data: bytes) -> None:
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


def owns_terminal() -> bool:
    if not (os.isatty(STDIN) and os.isatty(STDOUT)):
        return False
    try:
        return os.tcgetpgrp(STDIN) == os.getpgrp()
    except OSError:
        return True  # a terminal, though not the controlling one


def output_flags() -> list[str]:
    return [] if os.isatty(STDOUT) else ["plain"]


def story_width(is_graded: bool) -> int:
    """100 columns, unless the terminal has fewer. The grader indents a story to fill 80."""
    columns = os.get_terminal_size(STDOUT).columns if os.isatty(STDOUT) else 78 * is_graded
    return columns if 60 <= columns < 100 else 100


def pass_keys_through(is_shell: bool) -> list[Any]:
    """Leaves echo and editing to the kernel, and Ctrl-C too if its shell is there to take it."""
    before = termios.tcgetattr(STDIN)
    after = termios.tcgetattr(STDIN)
    after[0] &= ~(termios.ICRNL | termios.INLCR | termios.IXON)
    after[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)
    if is_shell:
        after[3] &= ~termios.ISIG
    after[6][termios.VMIN], after[6][termios.VTIME] = 1, 0
    termios.tcsetattr(STDIN, termios.TCSANOW, after)
    return before


def read_input() -> bytes:
    try:
        return os.read(STDIN, 4096)
    except OSError:
        return b""


def read_keys() -> bytes:
    keys = read_input()
    if QUIT_KEY in keys:
        write_output(b"\n")
        raise SystemExit(131)
    return keys


def show_cycles(guest: Guest) -> None:
    """After Ctrl-C. Of the report on a timeout, only a deadlock is news."""
    report = guest.ask_for_report()
    if CYCLE_HEADING in report:
        write_output(b"\n" + report[report.index(CYCLE_HEADING):])


def attend(machine: Machine, timeout: float | None, is_shell: bool) -> int:
    # A seeded program gets its input a line at a time, as from a pipe, so that it runs alike.
    interactive = owns_terminal() and (is_shell or machine.seed is None)
    command = machine.command(output_flags() + ([] if interactive else ["piped"]))
    saved = pass_keys_through(is_shell) if interactive else None
    try:
        with Guest(machine, command) as guest:
            try:
                return guest.run(timeout, write_output, STDIN,
                                 read_keys if interactive else read_input)
            except SystemExit as leaving:
                if leaving.code == 128 + signal.SIGINT:
                    show_cycles(guest)
                raise
    finally:
        if saved is not None:
            try:
                termios.tcsetattr(STDIN, termios.TCSANOW, saved)
            except termios.error:
                pass  # the terminal has gone
