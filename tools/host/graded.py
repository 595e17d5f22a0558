"""--graded: runs and checks whose result is the same on every computer, and is hard to fake.

The limit counts the machine's own seconds, of 125 million instructions each. Success needs a
random word back from the kernel, which debug/reports/graded.c sends once main has returned.
"""
from __future__ import annotations

import secrets
from dataclasses import dataclass, field, replace
from typing import Callable

from . import FAILED, notify
from .console import output_flags, write_output
from .machine import Guest, Machine

RUN_SECONDS = 2
# The host's own limit is only for a machine whose watchdog has been switched off.
SLOWEST_HOST = 40


@dataclass
class GradedMachine(Machine):
    seconds: float = RUN_SECONDS
    proof: str = field(default_factory=lambda: secrets.token_hex(8))

    @staticmethod
    def like(machine: Machine, seconds: float) -> GradedMachine:
        return GradedMachine(**vars(machine), seconds=seconds)

    def clock(self) -> str:
        return "shift=3,sleep=off"

    def boot_line(self, flags: list[str]) -> str:
        return f"{super().boot_line(flags)} watchdog={int(1000 * self.seconds):010d} " \
               f"proof={self.proof}"

    def command(self, flags: list[str], clock_options: str = "") -> list[str]:
        command = super().command(flags, clock_options) + ["-global", "hpet.msi=on"]
        return command if "-icount" in command else command + ["-icount", self.clock()]


def attend(machine: GradedMachine, write: Callable[[bytes], object],
           take_field: Callable[[bytes], object] = len) -> int:
    fields: list[bytes] = []

    def relay(text: bytes) -> None:
        write(text)
        if guest.wants_input and not guest.unsent:
            guest.wants_input = False
            guest.send(b"")

    with Guest(machine, machine.command([*output_flags(), "piped"])) as guest:
        guest.take_field = fields.append
        status = guest.run(SLOWEST_HOST * (machine.seconds + 1), relay)
    for received in fields:
        take_field(received)
    if status == 0 and machine.proof.encode() not in fields:
        notify("the run ended, but main never returned")
        return FAILED
    return status


def run(machine: GradedMachine, seeds: range) -> int:
    """Stops at the first seed that goes wrong. Only the last run's output is shown."""
    for seed in seeds:
        output = bytearray()
        status = attend(replace(machine, seed=seed), output.extend)
        if status != 0 or seed == seeds[-1]:
            write_output(bytes(output))
            break
    if status != 0 and len(seeds) > 1:
        notify(f"--seed {seed} repeats this")
    return status
