"""--topology: nodes, cores and hardware threads, as QEMU is told of them."""
from __future__ import annotations

import argparse
import re
from typing import NamedTuple

from . import Refusal

MOST_PROCESSORS = 8
PARTS = ("nodes", "cores", "threads")
# The kernel reads leaf 11 of CPUID, which this model has only on request. QEMU warns that an AMD
# processor of its age has no hardware threads, so the vendor is not left to chance.
PROCESSOR = "qemu32,vendor=GenuineIntel,level=11"


class Topology(NamedTuple):
    nodes: int = 1
    cores: int = 1  # in each node
    threads: int = 1  # in each core

    @property
    def processors(self) -> int:
        return self.nodes * self.cores * self.threads

    def qemu_options(self, memory_mib: int) -> list[str]:
        """Each node is a socket with its share of the memory. The shares must add up exactly."""
        options = ["-cpu", PROCESSOR, "-smp", f"{self.processors},sockets={self.nodes},"
                   f"cores={self.cores},threads={self.threads}"]
        each = self.cores * self.threads
        for node in range(self.nodes):
            share = memory_mib * (node + 1) // self.nodes - memory_mib * node // self.nodes
            options += ["-object", f"memory-backend-ram,id=node{node},size={share}M",
                        "-numa", f"node,nodeid={node},memdev=node{node},"
                        f"cpus={node * each}-{(node + 1) * each - 1}"]
        return options


def parse(text: str) -> Topology:
    """Reads 2x2x2, or nodes=2,cores=2,threads=2, in which a missing part is 1."""
    if re.fullmatch(r"[^x]+x[^x]+x[^x]+", text):
        pairs = list(zip(PARTS, text.split("x")))
    else:
        pairs = [part.partition("=")[::2] for part in text.split(",")]
    if len(dict(pairs)) < len(pairs) or not all(
            name in PARTS and re.fullmatch(r"[1-9][0-9]{0,5}", count) for name, count in pairs):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not NODESxCORESxTHREADS, as in 2x2x2 or nodes=2,cores=2,threads=2")
    topology = Topology(**{name: int(count) for name, count in pairs})
    if topology.processors > MOST_PROCESSORS:
        raise argparse.ArgumentTypeError(f"a topology has at most {MOST_PROCESSORS} processors, "
                                         f"and {text} has {topology.processors}")
    return topology


def processor_count(topology: Topology | None, cpus: int | None) -> int:
    if topology is None:
        return cpus or 1
    if cpus not in (None, topology.processors):
        raise Refusal(f"that --topology has {topology.processors} processors, not {cpus}; "
                      "drop --cpus")
    return topology.processors
