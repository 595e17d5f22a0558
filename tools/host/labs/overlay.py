"""Lays a folder over a set of sources: its files replace or add, and its .diff files edit."""
from __future__ import annotations

from pathlib import Path

from .. import Refusal
from ..sources import read_source

# The contents of files, by their paths inside a tree.
Files = dict[str, bytes]


def read_folder(folder: Path, prefix: str = "") -> Files:
    """Leaves out hidden files and what Python has compiled."""
    return {prefix + name.as_posix(): path.read_bytes() for path in sorted(folder.rglob("*"))
            for name in [path.relative_to(folder)] if path.is_file()
            and not any(part[0] == "." or part == "__pycache__" for part in name.parts)}


def write_files(files: Files, folder: Path) -> None:
    """A file that is already right keeps its time, so that make does not compile it again."""
    for name, data in files.items():
        path = folder / name
        if not path.is_file() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
            if data.startswith(b"#!"):
                path.chmod(0o755)


def hunks_in(diff: bytes) -> list[tuple[str, list[bytes]]]:
    """Each run of lines with the file that it is for. Text before the first file is a comment."""
    hunks: list[tuple[str, list[bytes]]] = []
    for line in diff.rstrip(b"\n").split(b"\n"):
        if line.startswith(b"--- "):
            hunks.append((line[4:].split()[0].decode(errors="replace").removeprefix("a/"), []))
        elif hunks and line.startswith(b"@@"):
            hunks.append((hunks[-1][0], []))
        elif hunks and line[:1] in b" +-" and not line.startswith(b"+++ "):
            hunks[-1][1].append(line or b" ")
    return [hunk for hunk in hunks if hunk[1]]


def apply_diff(path: Path, files: Files) -> None:
    """A hunk is placed by its text alone, so that it outlives other changes to the file."""
    for name, lines in hunks_in(read_source(path)):
        old, new = (b"\n" + b"".join(line[1:] + b"\n" for line in lines if line[:1] != other)
                    for other in (b"+", b"-"))
        if name not in files:
            raise Refusal(f"{path}: there is no file {name} to change")
        text = b"\n" + files[name]
        if text.count(old) != 1:
            raise Refusal(f"{path}: {name} must have these lines once, but has them "
                          f"{text.count(old)} times:{old.decode(errors='replace').rstrip()}")
        files[name] = text.replace(old, new)[1:]


def lay_over(folder: Path, files: Files) -> None:
    layer = read_folder(folder)
    files.update({name: data for name, data in layer.items() if not name.endswith(".diff")})
    for name in layer:
        if name.endswith(".diff"):
            apply_diff(folder / name, files)
