"""Says why a program does not build, where the compiler's and the linker's words do not."""
from __future__ import annotations

import re
import unicodedata

from . import foreign_names
from .sources import COMMENT_OR_LITERAL, Copies

LOOKALIKES = {
    "\u201c\u201d\u201e": ("a curly quote", 'a straight "'),
    "\u2018\u2019": ("a curly quote", "a straight '"),
    "\u00a0\u202f\u2007": ("a non-breaking space", "an ordinary space"),
    "\u2010\u2011\u2013\u2014\u2212": ("a typographic dash", "a plain -"),
}
UNKNOWN_NAME = re.compile(r"^(.*?:\d+):\d+: error: (?:unknown type name '(\w+)'|'(\w+)' undeclared|"
                          r".*undefined type 'struct (\w+)')", re.MULTILINE)
# Some linkers put the offset in the section after the line.
LINK_ERROR = re.compile(r"([^/\n]*?)(?::\(\.[^)]*\))?: (undefined reference to|"
                        r"multiple definition of) [`']([^']+)'")


def find_lookalike(data: bytes) -> str | None:
    """Describes the first character in the code that a word processor put there."""
    try:
        text = data.decode()
    except UnicodeError:
        text = data.decode("cp1252", "replace")
    code = COMMENT_OR_LITERAL.sub(lambda match: "\n" * match[0].count("\n"), text)
    for match in re.finditer(r"[^\w\x00-\x7f]", code):
        line = code.count("\n", 0, match.start()) + 1
        for characters, (found, wanted) in LOOKALIKES.items():
            if match[0] in characters:
                return f"{line}: {found}, as pasted from a slide; type {wanted} in its place"
        name = unicodedata.name(match[0], "an unknown character").lower()
        return f"{line}: U+{ord(match[0]):04X} ({name}) cannot stand in C code; delete it"
    return None


def without_colours(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;]*[mK]", "", text)


def as_lines(messages: list[str]) -> str:
    return "\nturnstile: ".join(dict.fromkeys(messages))


def explain_compile_errors(copies: Copies, errors: str, is_posix: bool = False) -> str:
    plain = without_colours(copies.with_real_paths(errors))
    missing = re.search(r"^(.*?:\d+):\d+: fatal error: (.*): No such file", plain, re.MULTILINE)
    if missing is not None:
        reason = (foreign_names.explain_header(missing[2], is_posix)
                  or "it is neither beside the program nor one of Turnstile's headers; if it is in "
                  "another folder, give that with -I")
        return f"{missing[1]}: there is no {missing[2]}; {reason}"
    for path, data in copies.originals.items():
        lookalike = find_lookalike(data)
        if lookalike is not None:
            return f"{path.name}:{lookalike}"
    explain = foreign_names.explain_for_posix if is_posix else foreign_names.explain
    reasons = [(place, explain("".join(names))) for place, *names in UNKNOWN_NAME.findall(plain)]
    return (as_lines([f"{place}: {reason}" for place, reason in reasons if reason])
            or "the program does not compile")


def explain_link_errors(errors: str) -> str:
    lines = []
    for place, problem, name in LINK_ERROR.findall(errors):
        if problem.startswith("multiple"):
            lines.append(f"{place}: {name} is defined in more than one file")
        else:
            lines.append(f"{place}: " + (foreign_names.explain(name) or f"{name} is not defined; "
                                         "is it misspelt, or in a file that was not named?"))
    return as_lines(lines) or errors.strip()
