"""--seed A..B: runs every seed, and groups the seeds by what happened."""
from __future__ import annotations

import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import lru_cache

from . import LONGEST_WAIT_SECONDS, TIMED_OUT
from .console import STDIN, write_output
from .machine import Guest, Machine

DEFAULT_TIMEOUT = 10  # seconds a seed
LINES_SHOWN = 12
OUTCOMES = {0: "ok", 1: "failed", 2: "bad usage", 3: "deadlock", TIMED_OUT: "timeout"}

input_lock = threading.Lock()
stopping = threading.Event()
notices_shown: set[bytes] = set()  # most seeds give the same ones


@lru_cache(maxsize=None)
def whole_input() -> bytes:
    """Read when the first run asks for input, and given to every run."""
    return b"" if os.isatty(STDIN) else sys.stdin.buffer.read()


def run_seed(machine: Machine, timeout: float) -> tuple[int, bytes]:
    output, notices = bytearray(), bytearray()
    fed = False

    def collect(text: bytes) -> None:
        nonlocal fed
        if stopping.is_set():
            raise InterruptedError
        output.extend(text)
        if guest.wants_input and not fed:
            fed = True
            with input_lock:
                if whole_input():
                    guest.send(whole_input())
            guest.send(b"")

    with Guest(machine, machine.command(["plain", "piped"])) as guest:
        guest.write_notice = notices.extend
        status = guest.run(timeout, collect)
    with input_lock:
        for line in bytes(notices).splitlines(keepends=True):
            if line not in notices_shown:
                notices_shown.add(line)
                guest.print_notice(line)
    # Where a timeout strikes depends on the host, so that output says nothing about the seed.
    return status, b"" if status == TIMED_OUT else bytes(output)


def as_ranges(seeds: list[int]) -> str:
    members = set(seeds)
    firsts = [seed for seed in seeds if seed - 1 not in members]
    lasts = [seed for seed in seeds if seed + 1 not in members]
    return ", ".join(str(a) if a == b else f"{a}..{b}" for a, b in zip(firsts, lasts))


def print_group(status: int, output: bytes, seeds: list[int]) -> None:
    noun = "seed" if len(seeds) == 1 else f"{len(seeds)} seeds"
    write_output(f"{OUTCOMES.get(status, 'failed')} (status {status}), {noun}: "
                 f"{as_ranges(seeds)}\n".encode())
    lines = output.splitlines()
    if len(lines) > LINES_SHOWN:
        lines = [b"... (%d lines before)" % (len(lines) - LINES_SHOWN), *lines[-LINES_SHOWN:]]
    write_output(b"".join(b"    " + line + b"\n" for line in lines))


def compare(machine: Machine, seeds: range, timeout: float | None) -> int:
    """Returns the status of the lowest seed that went wrong."""
    groups: dict[tuple[int, bytes], list[int]] = {}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        try:
            limit = timeout or DEFAULT_TIMEOUT
            runs = [pool.submit(run_seed, replace(machine, seed=seed), limit) for seed in seeds]
            for seed in seeds:
                run = runs.pop(0)
                while not run.done():
                    wait([run], LONGEST_WAIT_SECONDS)
                groups.setdefault(run.result(), []).append(seed)
        finally:
            stopping.set()
            pool.shutdown(cancel_futures=True)
    for (status, output), members in groups.items():
        print_group(status, output, members)
    write_output(f"{len(seeds)} seeds, {len(groups)} different outcome{'s' * (len(groups) > 1)}; "
                 "--seed N repeats one\n".encode())
    return next((status for status, _ in groups if status != 0), 0)
