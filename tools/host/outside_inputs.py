"""Finds the values that a program takes from outside, other than through the kernel's clock.

They differ from run to run, and the checker sees only one of them, so it must not say ok.
"""
from __future__ import annotations

import re

# An undefined symbol carries each finding from a file's assembly to the linked program.
MARKER = "__check_uses_"
INSTRUCTIONS = {
    "time": r"rdtscp?|rdpmc|rdmsr|\.byte\s+(0x0?f|15)\s*(,|;?\s*\.byte)\s*(0x31|49)",
    "random": r"rd(rand|seed)[wl]?",
    "port": r"(rep\s+)?(in|out)s?[bwl]?",
}
DEBUG_SECTION = re.compile(r"^\t\.section\t\.debug_.*?(?=^\t\.(text|section)\b|\Z)",
                           re.MULTILINE | re.DOTALL)
TIME_STANDS_STILL = "the program reads a timer, whose values are not searched"
BOOT_OPTIONS = "the program reads the seed or a boot option, and only one value was tried"
# For each symbol, the boot option that gives the checker the reason.
REASONS = {
    MARKER + "time": ("timeless", TIME_STANDS_STILL),
    MARKER + "random": ("inconclusive", "the program reads the processor's random numbers"),
    MARKER + "port": ("timeless", "the program uses an I/O port, whose device is not searched"),
    "hpet_milliseconds": ("timeless", TIME_STANDS_STILL),
    "pic_is_pending": ("timeless", TIME_STANDS_STILL),
    **{name: ("inconclusive", BOOT_OPTIONS)
       for name in ("boot_seed", "boot_flag", "boot_option", "boot_option_at")},
}


def markers(assembly: str) -> list[str]:
    """Lines to add to a file's assembly."""
    # Its debugging information is bytes too, which may spell an instruction by chance.
    assembly = DEBUG_SECTION.sub("", assembly)
    return [f"\t.globl\t{MARKER}{name}" for name, pattern in INSTRUCTIONS.items()
            if re.search(rf"(^|;)([ \t]*[\w.$]+:)*[ \t]*({pattern})(?![\w.$:])", assembly,
                         re.MULTILINE | re.IGNORECASE)]


def limitations(imports: list[str]) -> list[tuple[str, str]]:
    return [REASONS[name] for name in imports if name in REASONS]
