"""Output that fits the terminal. What goes to a pipe or a file passes unchanged."""
from __future__ import annotations

import os
import shutil
import termios
import textwrap
from typing import Iterable

import gdb

STDIN, STDOUT = 0, 1
GO_ON_KEYS = (b"\n", b"\r", b" ")
STOP_KEYS = (b"q", b"Q", b"\x03", b"\x04", b"")  # with Ctrl-C, Ctrl-D and the end of input


def on_screen() -> bool:
    return os.isatty(STDOUT)


def pause(hint: str) -> bool:
    """If someone is at the keyboard, waits for Enter. Returns False if the answer is to stop."""
    if not (on_screen() and os.isatty(STDIN)):
        return True
    before, single_keys = termios.tcgetattr(STDIN), termios.tcgetattr(STDIN)
    single_keys[3] &= ~(termios.ECHO | termios.ICANON | termios.ISIG)
    single_keys[6][termios.VMIN], single_keys[6][termios.VTIME] = 1, 0
    prompt = f"-- Enter {hint}; q stops --".encode()
    gdb.flush()
    termios.tcsetattr(STDIN, termios.TCSANOW, single_keys)
    try:
        os.write(STDOUT, prompt)
        while (key := os.read(STDIN, 1)) not in GO_ON_KEYS + STOP_KEYS:
            pass
        os.write(STDOUT, b"\r" + b" " * len(prompt) + b"\r")
    finally:
        termios.tcsetattr(STDIN, termios.TCSANOW, before)
    return key in GO_ON_KEYS


def show(lines: Iterable[str], indent: int = 4) -> None:
    """On a terminal, breaks long lines between words, and pauses at each screenful."""
    if not on_screen():
        for line in lines:
            print(line)
        return
    size = shutil.get_terminal_size()
    rows = [row for line in lines for row in
            textwrap.wrap(line, max(size.columns - 1, 40), subsequent_indent=" " * indent) or [""]]
    page = max(size.lines - 2, 1)
    for first in range(0, len(rows), page):
        if first > 0 and not pause("shows more"):
            return
        print("\n".join(rows[first:first + page]))
