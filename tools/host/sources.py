"""Students' files: finds them, and makes clean copies of them however they were saved."""
from __future__ import annotations

import codecs
import os
import re
import zlib
from dataclasses import dataclass, field
from pathlib import Path

from . import HEADER_FOLDERS, Refusal, notify

LARGEST_FILE = 16 << 20
MOST_FILES = 2000  # in a folder that is given as an argument
INCLUDE = re.compile(rb'^([ \t]*#[ \t]*include[ \t]*(["<]))([^">\n]+)(?=[">])', re.MULTILINE)
COMMENT_OR_LITERAL = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\\n])*\'',
                                re.DOTALL)
DEFINE = re.compile(rb"^([ \t]*#[ \t]*define[ \t]+)(\w+)[ \t]+([^\n]*?)[ \t]*(?=/[*/]|$)(?<!\\)",
                    re.MULTILINE)
# Constants with such names do not change the number of states.
NO_SIZE = re.compile(rb"STACK|STK|PRI|DELAY|SLEEP|TIME|_MS|LEN|SEED", re.IGNORECASE)
# The program's folders are searched last, so that our headers always find each other. Only the
# copies of those folders have this empty subfolder, so a name that starts this way skips ours.
OWN = ".own/../"


@dataclass
class Program:
    """What the command line says about the program."""
    files: list[str]  # or folders
    header_folders: list[str] = field(default_factory=list)
    defines: list[str] = field(default_factory=list)
    first_headers: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)  # for main


def files_in(folder: str) -> list[Path]:
    found: list[Path] = []
    seen = 0
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if name[0] != "." and name != "build")
        found += [Path(parent, name) for name in sorted(names)
                  if name[0] != "." and name.endswith((".c", ".h"))]
        seen += len(folders) + len(names)
        if seen > MOST_FILES:
            raise Refusal(f"{folder}: it holds more than {MOST_FILES} files; name the program's "
                          "own folder")
    if not found:
        raise Refusal(f"{folder}: there is no .c or .h file in this folder")
    return found


def list_files(program: Program) -> list[Path]:
    for name in program.header_folders:
        if not os.path.isdir(name):
            raise Refusal(f"-I {name}: no such folder")
    paths = []
    for name in program.files:
        if not os.path.exists(name):
            raise Refusal(f"{name}: no such file")
        if not os.path.isfile(name) and not os.path.isdir(name):
            raise Refusal(f"{name}: not a file or a folder")
        if Path(name).suffix in (".cpp", ".cc", ".cxx"):
            raise Refusal(f"{name}: programs are written in C, not C++")
        paths += files_in(name) if os.path.isdir(name) else [Path(name)]
    return list(dict.fromkeys(Path(os.path.realpath(path)) for path in paths))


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


def our_header(name: str) -> Path | None:
    return next((folder / name for folder in HEADER_FOLDERS if os.path.isfile(folder / name)), None)


def has_kernel_headers(folder: Path) -> bool:
    """Those describe the tables of another kernel, so they must not take the place of ours."""
    return folder in HEADER_FOLDERS or all(os.path.isfile(folder / name)
                                           for name in ("xinu.h", "kernel.h"))


class Copies:
    """Clean copies of the files and the headers that they include, at the same relative places."""

    def __init__(self, folder: Path, program: Program) -> None:
        self.folder = folder
        self.program = program
        self.originals: dict[Path, bytes] = {}
        defines = [os.fsencode(define).partition(b"=") for define in program.defines]
        self.macros = {name: value for name, equals, value in defines if equals}
        paths = list_files(program)
        homes = [*program.header_folders, *filter(os.path.isdir, program.files),
                 *(str(path.parent) for path in paths)]
        self.homes = list(dict.fromkeys(Path(os.path.realpath(home)) for home in homes))
        for home in self.homes:
            (self.copy_of(home) / OWN.partition("/")[0]).mkdir(parents=True, exist_ok=True)
            if has_kernel_headers(home) and home not in HEADER_FOLDERS:
                notify(f"{home} has the headers of another Xinu. Turnstile's are used where both "
                       "have one; if its xinu.h adds a header, give that with --include")
        for path in paths:
            self.add(path)
        self.units = [self.copy_of(path) for path in paths if path.suffix != ".h"]
        if not self.units:
            raise Refusal("those are headers; name the program's .c files")
        self.first_headers = [self.add_first_header(name) for name in program.first_headers]

    def copy_of(self, path: Path) -> Path:
        return self.folder / path.relative_to(path.anchor)

    def own_header(self, name: str) -> Path | None:
        for home in self.homes:
            if os.path.isfile(home / name) and not (has_kernel_headers(home) and our_header(name)):
                return Path(os.path.normpath(home / name))
        return None

    def add(self, path: Path) -> None:
        def redirect(line: re.Match[bytes]) -> bytes:
            name = os.fsdecode(line[3])
            if os.path.isabs(name) or (line[2] == b'"' and os.path.isfile(path.parent / name)):
                return line[0]
            # A header that includes its own name means ours.
            return line[1] + OWN.encode() * (self.own_header(name) not in (None, path)) + line[3]

        def override(line: re.Match[bytes]) -> bytes:
            value = self.macros.get(line[2])
            return line[0] if value is None else line[1] + line[2] + b" " + value + b" "

        if path in self.originals:
            return
        data = self.originals[path] = read_source(path)
        self.copy_of(path).parent.mkdir(parents=True, exist_ok=True)
        self.copy_of(path).write_bytes(DEFINE.sub(override, INCLUDE.sub(redirect, data)))
        for _, _, name in INCLUDE.findall(data):
            for home in (path.parent, *self.homes):
                header = Path(os.path.normpath(home / os.fsdecode(name)))
                if os.path.isfile(header):
                    self.add(header)

    def add_first_header(self, name: str) -> str:
        """Returns the name by which the compiler finds it."""
        path = Path(os.path.realpath(name)) if os.path.isfile(name) else self.own_header(name)
        if path is None and our_header(name):
            return str(our_header(name))
        if path is None:
            raise Refusal(f"--include {name}: no such header; give its path, or its folder with -I")
        self.add(path)
        with open(self.copy_of(path), "ab") as copy:  # the program may include it as well
            copy.write(b"\n\n#pragma once\n")
        return str(self.copy_of(path))

    def fingerprint(self) -> str:
        """The same for the same code, however it is commented, spaced, named or saved.
        Every --replay token depends on it, so the method must not change."""
        texts = (COMMENT_OR_LITERAL.sub(lambda match: "" if match[0][0] == "/" else match[0],
                                        data.decode("latin-1")) for data in self.originals.values())
        code = "".join(sorted("".join(text.split()) for text in texts))
        code += "".join(f"\n{define}" for define in sorted(self.program.defines))
        code += "".join(f"\n--{word!a}" for word in self.program.arguments)
        return f"{zlib.crc32(code.encode('latin-1')):08x}"

    def smaller_case(self) -> str:
        """The -D options that would shrink the first few constants that look like sizes."""
        sizes = {name: self.macros.get(name, value) for data in self.originals.values()
                 for _, name, value in DEFINE.findall(data) if not NO_SIZE.search(name)}
        return " ".join([f"-D {name.decode()}={min(int(value) - 1, 3)}"
                         for name, value in sizes.items()
                         if re.fullmatch(rb"[1-9]\d{0,9}", value) and int(value) > 2][:3])

    def flags(self, is_posix: bool = False) -> list[str]:
        flags = [f"-ffile-prefix-map={self.folder}="]
        flags += [f"-ffile-prefix-map={self.copy_of(home)}/{OWN}={home}/" for home in self.homes
                  if "=" not in str(home)]
        # The real folders come last, for a header whose name a macro gives.
        for home in [*map(self.copy_of, self.homes), *self.homes]:
            flags += ["-idirafter", str(home)]
        # Courses add their headers at the end of xinu.h, so these may use its types.
        before = [our_header("xinu.h")] if self.first_headers and not is_posix else []
        for header in [*before, *self.first_headers]:
            flags += ["-include", str(header)]
        return flags + [f"-D{define}" for define in self.program.defines]

    def with_real_paths(self, text: str) -> str:
        text = text.replace(OWN, "").replace(f"{self.copy_of(Path.cwd())}/", "")
        return text.replace(str(self.folder), "")
