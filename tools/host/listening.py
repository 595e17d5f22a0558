"""debug --listen: offers QEMU's GDB stub on a loopback port, to a GDB that someone else starts.

The stub itself stays on a private socket. This command passes the bytes along, so it knows when
GDB has left, and the port is open only until GDB has come.
"""
from __future__ import annotations

import argparse
import errno
import os
import re
import shutil
import socket
import sys
from contextlib import suppress
from pathlib import Path

from . import ROOT, Refusal
from .console import STDIN, output_flags, owns_terminal, read_input, write_output
from .debugger import Keyboard, await_stub, first_stop, stopped_qemu
from .machine import Guest, Machine
from .toolchain import ask_setup

LOOPBACK = "127.0.0.1"
WAITING = "waiting for GDB on"  # an editor's task looks for these words
GREETINGS = (b"+", b"$")  # what a GDB sends first
MOST_CALLERS = 16
FAREWELL_SECONDS = 2


def port_number(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,5}", text) or not 1 <= int(text) <= 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number from 1 to 65535")
    return int(text)


def folder_for(port: int) -> str:
    """Relative to where the command runs. It is the same each time, so an editor can name it."""
    return f"build/gdb-{port}"


def open_port(port: int) -> socket.socket:
    listener = socket.socket()
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((LOOPBACK, port))
        listener.listen()
    except OSError as error:
        listener.close()
        if error.errno == errno.EADDRINUSE:
            raise Refusal(f"port {port} is in use; stop the program that has it, which may be an "
                          "earlier debug --listen, or choose another port")
        raise Refusal(f"cannot listen on port {port}: {error.strerror}")
    return listener


def leave_files_for_gdb(machine: Machine, port: int) -> None:
    folder = Path(folder_for(port)).absolute()

    def quoted(path: Path) -> str:
        return '"' + re.sub(r'["\\]', r"\\\g<0>", str(path)) + '"'

    # An editor sets its breakpoints before the image is in memory, so GDB reads code from the file.
    scripts = {"setup.gdb": [f"directory {quoted(ROOT)}", f"source {ROOT}/tools/debugger/xinu.py",
                             "xinu prepare", "set trust-readonly-sections on"],
               "attach.gdb": [f"file {quoted(folder / 'xinu.elf')}", f"source {folder}/setup.gdb",
                              f"target remote {LOOPBACK}:{port}",
                              f"xinu begin {first_stop(machine)}"]}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(machine.image.path, folder / "xinu.elf")
        for name, lines in scripts.items():
            (folder / name).write_bytes(os.fsencode("\n".join(lines) + "\n"))
    except OSError as error:
        raise Refusal(f"cannot put the image for GDB in {folder}: {error.strerror}")


def say_how_to_attach(port: int) -> None:
    folder = folder_for(port)
    print(f"turnstile: {WAITING} {LOOPBACK}:{port}. In another terminal here, run\n"
          f"    {ask_setup('gdb') or 'gdb'} -q -x {folder}/attach.gdb\n"
          f"An editor needs the image {folder}/xinu.elf, and this command, which\n"
          "finds the kernel's sources and adds the xinu commands:\n"
          f"    source {folder}/setup.gdb\n"
          "This terminal is the kernel's console. The run ends when GDB leaves.",
          file=sys.stderr, flush=True)


def receive(peer: socket.socket, flags: int = 0) -> bytes:
    try:
        return peer.recv(1 << 16, flags)
    except OSError:
        return b""


def accept_gdb(listener: socket.socket, guest: Guest) -> socket.socket:
    """Hangs up on other callers, such as a browser, or an editor that looks for open ports."""
    callers: dict[int, socket.socket] = {}
    try:
        while not guest.ended:
            for ready in guest.exchange([*callers, listener.fileno()])[1]:
                if ready == listener.fileno():
                    with suppress(ConnectionError):
                        caller = listener.accept()[0]
                        callers[caller.fileno()] = caller
                elif receive(callers[ready], socket.MSG_PEEK).startswith(GREETINGS):
                    return callers.pop(ready)
                else:
                    callers.pop(ready).close()
            if len(callers) > MOST_CALLERS:
                callers.pop(next(iter(callers))).close()
        raise Refusal("QEMU ended before GDB came")
    finally:
        for caller in callers.values():
            caller.close()


def pass_on(sender: socket.socket, receiver: socket.socket) -> bool:
    """Returns False once the sender has left."""
    data = receive(sender)
    with suppress(OSError):  # the receiver's own turn shows that it has left
        receiver.sendall(data)
    return bool(data)


def announce_exit(gdb: socket.socket, status: int) -> None:
    """QEMU only hangs up, which an editor takes for a failure of GDB's."""
    packet = b"W%02x" % status
    gdb.settimeout(FAREWELL_SECONDS)
    with suppress(OSError):
        gdb.sendall(b"$%s#%02x" % (packet, sum(packet) % 256))
        while gdb.recv(1 << 16):  # GDB acknowledges it, and then hangs up
            pass


def relay(guest: Guest, gdb: socket.socket, stub: socket.socket, has_input: bool) -> int:
    while not guest.ended:
        keys = [STDIN] if has_input and guest.wants_input and not guest.unsent else []
        text, ready = guest.exchange([gdb.fileno(), stub.fileno(), *keys])
        write_output(text)
        if stub.fileno() in ready:
            pass_on(stub, gdb)
        if gdb.fileno() in ready and not pass_on(gdb, stub):
            guest.process.terminate()
            break
        if STDIN in ready:
            data = read_input()
            guest.send(data)
            has_input = bool(data)
    while not guest.ended or guest.backlog:
        write_output(guest.exchange([])[0])
    status = guest.status() if guest.process.wait() > 1 else 0
    announce_exit(gdb, status)
    return status


def serve(machine: Machine, port: int, commands: list[str]) -> int:
    """Returns the kernel's status if the run came to its end, and 0 if GDB ended it."""
    if commands:
        raise Refusal("--listen starts no GDB, so it takes no --ex; give -ex to your own GDB")
    path = machine.image.path.parent / "gdb.socket"
    may_type = machine.seed is None and (owns_terminal() or not os.isatty(STDIN))
    interactive = may_type and owns_terminal() and not machine.checking
    flags = output_flags() + ([] if interactive else ["piped"])
    keyboard = Keyboard(may_type, key_by_key=interactive)
    with open_port(port) as listener, socket.socket(socket.AF_UNIX) as stub:
        leave_files_for_gdb(machine, port)
        with Guest(machine, stopped_qemu(machine, flags)) as guest:
            await_stub(guest, path)
            say_how_to_attach(port)
            with accept_gdb(listener, guest) as gdb:
                listener.close()
                gdb.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                stub.connect(str(path))
                keyboard.give_to_kernel()
                try:
                    return relay(guest, gdb, stub, may_type)
                finally:
                    keyboard.give_to_gdb()  # which is to put the terminal's settings back
