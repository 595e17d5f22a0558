"""Cuts functions out of the kernel's sources, so that the sources need no markers for labs."""
from __future__ import annotations

import re

from .. import Refusal
from .description import Lab
from .overlay import Files

C_STUB = '\t/* Write this function. README.md says what it must do. */\n\tpanic("{}");\n'
ASSEMBLY_STUB = """\
\t/* Write this function in place of the next five lines. README.md says what it must do. */
\tpushl\t$1f
\tcall\tpanic
\t.pushsection .rodata
1:\t.asciz\t"{}"
\t.popsection
"""


def find_function(text: str, file: str, name: str) -> re.Match[str]:
    """The group `body` is its inside. The whole match includes the comment above it."""
    comment = r"(?:/\*(?:[^*]|\*(?!/))*\*/\n)?"
    pattern = (rf"^{re.escape(name)}:.*\n(?P<body>(?:.*\n)*?)(?=\t\.size\t)" if file.endswith(".S")
               else rf"^{comment}\w[^\n(;]*\b{re.escape(name)}\([^;{{]*\)\n\{{\n"
                    r"(?P<body>(?:.*\n)*?)\}\n\n?")
    match = re.search(pattern, text, re.MULTILINE)
    if match is None:
        raise Refusal(f"the lab cuts {name} out of {file}, but there is no such function there")
    return match


def cut_functions(lab: Lab, files: Files) -> None:
    for file in {**lab.cut, **lab.remove}:
        text = files.get(file, b"").decode()
        for name in lab.cut.get(file, []):
            start, end = find_function(text, file, name).span("body")
            stub = ASSEMBLY_STUB if file.endswith(".S") else C_STUB
            text = text[:start] + stub.format(f"{name} in {file} is not written yet") + text[end:]
        for name in lab.remove.get(file, []):
            start, end = find_function(text, file, name).span()
            text = text[:start] + text[end:]
        files[file] = text.encode()


def withhold_sections(lab: Lab, files: Files) -> None:
    """A section that is not there is no error, since a working folder's manual has lost it."""
    for page, heading in lab.withheld:
        if page not in files:
            raise Refusal(f"the lab withholds a part of {page}, but the manual has no such page")
        files[page] = re.sub(rb"(?ms)^## %b\n.*?(?=^## |\Z)" % re.escape(heading.encode()), b"",
                             files[page])
