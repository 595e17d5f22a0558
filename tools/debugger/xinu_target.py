"""Reading the stopped kernel, and setting its registers."""
from __future__ import annotations

from contextlib import contextmanager
from typing import Iterator

import gdb

CAN_BE_QUIET = int(gdb.VERSION.split(".")[0].split()[-1]) >= 12


def kernel(name: str) -> gdb.Value:
    """By its global symbol, since a program may have a variable of the same name."""
    symbols = [gdb.lookup_global_symbol(name), *gdb.lookup_static_symbols(name)]
    return next(symbol for symbol in symbols if symbol is not None).value()


def length(array: gdb.Value) -> int:
    return int(array.type.range()[1]) + 1


def number(expression: str) -> int:
    return int(gdb.parse_and_eval(expression)) & 0xffffffff


def word_at(address: int) -> int:
    return number(f"*(unsigned *){address}")


def quietly(command: str) -> str:
    return gdb.execute(f"with suppress-cli-notifications on -- {command}"
                       if CAN_BE_QUIET else command, to_string=True) or ""


def describe(pid: int) -> str:
    return f'{pid} "{kernel("proctab")[pid]["prname"].string(errors="replace")}"'


def queued(queue: int) -> Iterator[int]:
    table, processes = kernel("queuetab"), length(kernel("proctab"))
    pid = int(table[queue]["qnext"])
    for _ in range(processes):  # a queue that a student has broken may be a circle
        if not 0 <= pid < processes:
            return
        yield pid
        pid = int(table[pid]["qnext"])


def processors() -> list[gdb.InferiorThread]:
    return sorted(gdb.selected_inferior().threads(), key=lambda thread: int(thread.num))


@contextmanager
def looking_at(processor: gdb.InferiorThread) -> Iterator[None]:
    thread, frame = gdb.selected_thread(), gdb.selected_frame()
    processor.switch()
    try:
        yield
    finally:
        thread.switch()
        frame.select()


def running_processes() -> list[int]:
    """Each processor has its own currpid, at the same address."""
    pids = []
    for processor in processors():
        with looking_at(processor):
            pids.append(int(kernel("currpid")))
    return pids


def set_registers(values: dict[str, int]) -> None:
    for name, value in values.items():
        gdb.newest_frame().select()  # a new esp or eip may have made GDB select another frame
        gdb.execute(f"set var ${name} = {value}")


def function_name(address: int) -> str:
    return quietly(f"info symbol {address}").split()[0]
