"""Students' files: reads them however they were saved, and explains why they do not build."""
from __future__ import annotations

import codecs
import os
import re
import unicodedata
import zlib
from pathlib import Path

from . import Refusal

LARGEST_FILE = 16 << 20
INCLUDE = re.compile(rb'^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]', re.MULTILINE)
COMMENT_OR_LITERAL = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\\n])*\'',
                                re.DOTALL)
LOOKALIKES = {
    "\u201c\u201d\u201e": ("a curly quote", 'a straight "'),
    "\u2018\u2019": ("a curly quote", "a straight '"),
    "\u00a0\u202f\u2007": ("a non-breaking space", "an ordinary space"),
    "\u2010\u2011\u2013\u2014\u2212": ("a typographic dash", "a plain -"),
}
FOREIGN_HEADERS = {
    "pthread.h": "Turnstile has no POSIX threads: include <xinu.h>, and use create(), resume() "
                 "and semcreate()",
    "unistd.h": "Turnstile is not Unix: sleep() and getpid() are in <xinu.h>",
    "proc.h": "that is the first edition's header: <xinu.h> replaces all of them",
    "sem.h": "that is the first edition's header: <xinu.h> replaces all of them",
}
FIRST_EDITION = {"screate": "semcreate", "sdelete": "semdelete", "scount": "semcount",
                 "sreset": "semreset", "pcreate": "ptcreate", "psend": "ptsend",
                 "preceive": "ptrecv", "pdelete": "ptdelete", "preset": "ptreset",
                 "pcount": "ptcount", "recvtim": "recvtime", "sleep10": "sleepms",
                 "sleep100": "sleepms", "sleep1000": "sleepms", "mkpool": "mkbufpool"}


def require_files(files: list[str]) -> None:
    for name in files:
        if not os.path.exists(name):
            raise Refusal(f"{name}: no such file")
        if not os.path.isfile(name):
            raise Refusal(f"{name}: not a file; name each .c file of the program")
        if Path(name).suffix in (".cpp", ".cc", ".cxx"):
            raise Refusal(f"{name}: programs are written in C, not C++")


def wide_encoding(data: bytes) -> str | None:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def read_source(path: Path) -> bytes:
    """Returns the text with LF line ends and no marks. Eight-bit text keeps its own bytes."""
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise Refusal(f"{path}: larger than {LARGEST_FILE >> 20} MiB")
        data = path.read_bytes()
        encoding = wide_encoding(data)
        if encoding is not None:
            data = data.decode(encoding).encode()
    except OSError as error:
        raise Refusal(f"{path}: {error.strerror}")
    except UnicodeError:
        raise Refusal(f"{path}: looks like UTF-16 but is damaged; save it as UTF-8")
    if b"\0" in data.rstrip(b"\0"):
        raise Refusal(f"{path}: not a text file")
    data = re.sub(rb"\r+\n|\r", b"\n", data.rstrip(b"\0\x1a"))
    return re.sub(rb"(?m)^(?:\xef\xbb\xbf)+", b"", data)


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


class Copies:
    """Clean copies of the files and the headers that they include, at the same relative places."""

    def __init__(self, folder: Path, files: list[str]) -> None:
        self.folder = folder
        self.originals: dict[Path, bytes] = {}
        paths = list(dict.fromkeys(Path(os.path.realpath(name)) for name in files))
        self.homes = list(dict.fromkeys(path.parent for path in paths))
        for path in paths:
            self.add(path)
        self.units = [self.copy_of(path) for path in paths if path.suffix != ".h"]
        if not self.units:
            raise Refusal("those are headers; name the program's .c files")

    def copy_of(self, path: Path) -> Path:
        return self.folder / path.relative_to(path.anchor)

    def add(self, path: Path) -> None:
        if path in self.originals:
            return
        data = self.originals[path] = read_source(path)
        self.copy_of(path).parent.mkdir(parents=True, exist_ok=True)
        self.copy_of(path).write_bytes(data)
        for name in INCLUDE.findall(data):
            for home in (path.parent, *self.homes):
                header = Path(os.path.normpath(home / os.fsdecode(name)))
                if os.path.isfile(header):
                    self.add(header)

    def fingerprint(self) -> str:
        """The same for the same code, however it is commented, spaced, named or saved.
        Every --replay token depends on it, so the method must not change."""
        texts = (COMMENT_OR_LITERAL.sub(lambda match: "" if match[0][0] == "/" else match[0],
                                        data.decode("latin-1")) for data in self.originals.values())
        code = "".join(sorted("".join(text.split()) for text in texts))
        return f"{zlib.crc32(code.encode('latin-1')):08x}"

    def flags(self) -> list[str]:
        # The real folders come last, for a header whose name a macro gives.
        homes = [*map(self.copy_of, self.homes), *self.homes]
        return [f"-ffile-prefix-map={self.folder}=",
                *[word for home in homes for word in ("-idirafter", str(home))]]

    def with_real_paths(self, text: str) -> str:
        return text.replace(f"{self.copy_of(Path.cwd())}/", "").replace(str(self.folder), "")

    def explain_compile_errors(self, errors: str) -> str:
        plain = re.sub(r"\x1b\[[0-9;]*[mK]", "", self.with_real_paths(errors))
        missing = re.search(r"^(.*?:\d+):\d+: fatal error: (.*): No such file", plain, re.MULTILINE)
        if missing is not None:
            return f"{missing[1]}: there is no {missing[2]}; " + FOREIGN_HEADERS.get(
                missing[2], "it is neither one of Turnstile's headers nor beside the program")
        for path, data in self.originals.items():
            lookalike = find_lookalike(data)
            if lookalike is not None:
                return f"{path.name}:{lookalike}"
        return "the program does not compile"


def explain_link_errors(errors: str) -> str:
    lines = []
    for place, problem, name in re.findall(
            r"([^/\n]*): (undefined reference to|multiple definition of) [`']([^']+)'", errors):
        if problem.startswith("multiple"):
            lines.append(f"{place}: {name} is defined in more than one file")
        elif name in FIRST_EDITION:
            lines.append(f"{place}: {name} is from the textbook's first edition; "
                         f"the second has {FIRST_EDITION[name]}")
        else:
            lines.append(f"{place}: {name} is not defined; is it misspelt, or in a file that "
                         "was not named?")
    return "\nturnstile: ".join(dict.fromkeys(lines)) or errors.strip()
