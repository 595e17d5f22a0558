"""All that the xinu commands know about ctxsw's arguments and the context that it saves."""
from __future__ import annotations

import gdb
from xinu_target import number, word_at

RETURN_ADDRESS = "return_address"
# The words above a context: for a process that has run, and for one that create() has just made.
ABOVE_SWITCH, ABOVE_FIRST = ["old_sp", "new_sp"], ["function"]


def switch_arguments() -> tuple[int, int]:
    """old_sp and new_sp, when the processor is at the first instruction of ctxsw."""
    return word_at(number("$esp") + 4), word_at(number("$esp") + 8)


def saved_words() -> list[str]:
    """The names of a context's words, lowest first, as the kernel's own structure gives them."""
    return [field.name.removeprefix("unused_")
            for field in gdb.lookup_type("struct saved_context").fields()]


def offset_of(word: str) -> int:
    return 4 * saved_words().index(word)


def registers_on_return(context: int) -> dict[str, int]:
    """What a backtrace needs of the registers that ctxsw would take from that context."""
    registers = {name: word_at(context + offset_of(name))
                 for name in ("edi", "esi", "ebp", "ebx") if name in saved_words()}
    return_slot = context + offset_of(RETURN_ADDRESS)
    return {**registers, "esp": return_slot + 4, "eip": word_at(return_slot)}
