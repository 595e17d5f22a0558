"""Says what an instruction of inline assembly does to the store buffer, for --memory tso."""
from __future__ import annotations

import re

from .accesses import Access

SIZES = {"b": 1, "w": 2, "l": 4}
DRAINS = re.compile(r"lock\b.*|mfence|cpuid")
# These write no memory but the stack, whatever their operands are.
ONLY_READS = re.compile(r"(nop|pause|[ls]fence|cmp|test|bt|push|pushf|popf|j[a-z]+|loop\w*|mul|"
                        r"i?div|rdtscp?|cltd|cwtl|cl[cd]|st[cd]|cmc|prefetch\w*)[bwl]?")
# These write nothing but their last operand, and registers.
WRITES_LAST = re.compile(r"(mov|mov[sz][bw]|lea|add|adc|sub|sbb|and|or|xor|not|neg|inc|dec|imul|"
                         r"s[ah][lr]|r[oc][lr]|xadd|xchg|cmpxchg|bswap|bs[fr]|cmov[a-z]+?)([bwl]?)")
REGISTER = re.compile(r"%(?:(?P<l>e[a-z]{2})|(?P<b>[a-d][lh])|(?P<w>[a-d]x|[sd]i|[bs]p))")
OPERAND = re.compile(r"(?:\([^)]*\)|[^,(])+")

FENCE = ["\tcall\t__check_fence"]
UNKNOWN = ["\tmovb\t$1, ran_unknown_assembly"]


def store_hook(name: str, suffix: str, operands: list[str]) -> list[str]:
    """The suffix gives the size, or else the register that is stored."""
    register = REGISTER.fullmatch(operands[0])
    if not suffix and register and not re.fullmatch(r"s[ah][lr]|r[oc][lr]", name):
        suffix = register.lastgroup or ""
    if not suffix or ":" in operands[-1] or re.match(r"%|[-\w]*[\[ ]", operands[-1]):
        return UNKNOWN
    return Access(operands[-1], "", SIZES[suffix], "", False, False, False).hook("store")


def buffer_hooks(statement: str) -> list[str]:
    """The lines that go just before the statement. They count as hooks only with store buffers."""
    mnemonic, _, rest = " ".join(statement.split()).partition(" ")
    mnemonic = mnemonic.lower()
    operands = [operand.strip() for operand in OPERAND.findall(rest)]
    if DRAINS.fullmatch(mnemonic):
        return FENCE
    if mnemonic in ("rep", "repe", "repz") and rest == "nop":
        return []
    if mnemonic in (".byte", ".intel_syntax"):
        return UNKNOWN
    if not mnemonic[:1].isalpha() or "=" in statement or ONLY_READS.fullmatch(mnemonic):
        return []
    is_register = [REGISTER.fullmatch(operand) is not None for operand in operands]
    if re.fullmatch(r"popl?|set[a-z]+|bt[src][wl]?", mnemonic) and is_register[-1:] == [True]:
        return []
    if re.fullmatch(r"set[a-z]+", mnemonic) and operands:
        return store_hook(mnemonic, "b", operands)
    known = WRITES_LAST.fullmatch(mnemonic)
    if known is None or not operands:
        return UNKNOWN
    if known[1] == "xchg" and not all(is_register):
        return FENCE
    return [] if is_register[-1] else store_hook(known[1], known[2], operands)
