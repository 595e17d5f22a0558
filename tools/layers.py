"""Keeps the layers: an object may use only its own layer and those below. Part of `make lint`."""
from __future__ import annotations

import re
import sys
from pathlib import Path

from host.toolchain import Toolchain

# Lowest first. A file belongs to the longest of these that its path starts with.
LAYERS = ["lib/", "boot/", "system/x86/", "system/", "lib/xinu/", "system/sync/", "device/",
          "system/sched/", "debug/", "check/", "shell/", "demo/"]
# Start-up and the device table are the places that know everyone.
KNOW_EVERYONE = ("boot/entry.S", "system/start.c", "config/devices.c")
# The check build's compiler adds calls of these to everything.
HOOKS = re.compile(r"__tsan_.*|disable")
PRIVATE_HEADER = re.compile(r"#include <(core|x86|debug|sync|driver|check)/.*>")


def layer_of(source: str) -> int:
    return LAYERS.index(max((layer for layer in LAYERS if source.startswith(layer)), key=len))


def upward_uses(variant: Path) -> list[str]:
    objects = (variant / "objects").read_text().split()
    listing = Toolchain(variant).output("nm", "-A", "-P", "-g", *objects)
    symbols = [(source, name, kind) for source, name, kind in re.findall(
        rf"^{re.escape(str(variant))}/(.*)\.o: (\S+) (\w)", listing, re.MULTILINE)
        if source not in KNOW_EVERYONE and not HOOKS.fullmatch(name)]
    homes = {name: source for source, name, kind in symbols if kind not in "Uw"}
    return [f"{source} uses {name} from {homes[name]}, which is above it"
            for source, name, _ in symbols
            if name in homes and layer_of(homes[name]) > layer_of(source)]


def private_includes() -> list[str]:
    return [f"{path} has {match[0]}, which is not a public header"
            for folder in ("shell", "demo", "examples") for path in Path(folder).rglob("*.[ch]")
            for match in PRIVATE_HEADER.finditer(path.read_text())]


if __name__ == "__main__":
    problems = {line for variant in sys.argv[1:] for line in upward_uses(Path(variant))}
    sys.exit("\n".join(sorted(problems) + private_includes()) or 0)
