"""Keeps a student's declarations from clashing with ours in the files that are still ours.

Those files must see a changed header, because it may add a field to a table. If the header also
declares a name that they have, they get a copy of it in which that name has a prefix.
"""
from __future__ import annotations

import os
import re
import shutil
import zlib
from pathlib import Path

from .. import HEADER_FOLDERS, ROOT
from ..additions import PREFIX
from ..sources import INCLUDE
from . import text_of
from .declarations import MACRO, OBJECT, code_of, declared_in, names_in
from .manifest import PUBLIC_HEADER, Differences

INCLUDE_LINE = re.compile(INCLUDE.pattern.decode() + '[">]', re.MULTILINE)


def included_file(header: str, line: re.Match[str]) -> str | None:
    """The file that a line of the header includes when the student's own code is compiled."""
    folders = [Path(header).parent] * (line[2] == '"')
    folders += [folder.relative_to(ROOT) for folder in (*HEADER_FOLDERS, ROOT)]
    return next((os.path.normpath(folder / line[3]) for folder in folders
                 if (folder / line[3]).is_file()), None)


def students_headers(differences: Differences) -> dict[str, str]:
    """The text of each changed header of ours, and of each added header that those include."""
    texts = {}
    waiting = [path for path in differences.edited if path in differences.shipped_names]
    while waiting:
        header = waiting.pop()
        texts[header] = text_of(header)
        included = {included_file(header, line) for line in INCLUDE_LINE.finditer(texts[header])}
        waiting += [path for path in differences.added if path in included and path not in texts]
    return texts


def new_names(texts: dict[str, str], differences: Differences) -> dict[str, str]:
    """A textbook name or a setting means the same to the student as to us, so it is never new."""
    settings = differences.shipped_names["config/conf.h"] | differences.shipped_names[
        "config/switches.h"]
    return {name: kind for header, text in texts.items() for name, kind in declared_in(text).items()
            if name not in differences.shipped_names.get(header, ())
            and name not in differences.textbook_names and name not in settings}


def clashing(names: dict[str, str], differences: Differences) -> dict[str, str]:
    """A macro clashes with any use of its name, and anything else with a declaration."""
    clashes = {name for name in names if differences.headers_that_declare(name)}
    for path in differences.unchanged if names else ():
        if PUBLIC_HEADER.fullmatch(path):
            candidates = {name for name in names if names[name] == MACRO}
        else:
            candidates = set(names)
        text = text_of(path)
        candidates = {name for name in candidates - clashes if name in text}
        if candidates:
            candidates &= set(re.findall(r"\w+", code_of(text)))
            clashes |= {name for name in candidates if names[name] == MACRO}
        if candidates - clashes:
            clashes |= candidates & declared_in(text).keys()
    return {name: names[name] for name in clashes}


def with_prefixes(text: str, clashes: dict[str, str]) -> str:
    places = [name.start for name in names_in(text) if name.text in clashes
              and not (name.is_member and clashes[name.text] == OBJECT)]
    for place in sorted(places, reverse=True):
        text = text[:place] + PREFIX + text[place:]
    return text


def copies_for_our_files(differences: Differences) -> dict[str, str]:
    """Maps the path of each copy to its text. There are none unless they are needed."""
    def place_of(header: str) -> str:
        # An added header is off the include path, since we may have one of the same name.
        return f"added/{header}" if header in differences.added else header

    def copy_of(header: str) -> str:
        def redirect(line: re.Match[str]) -> str:
            path = included_file(header, line)
            if path is None or path not in differences.added:
                return line[0]
            return f'#include "{os.path.relpath(place_of(path), Path(place_of(header)).parent)}"'

        return f'#line 1 "{header}"\n' + INCLUDE_LINE.sub(redirect,
                                                          with_prefixes(texts[header], clashes))

    texts = students_headers(differences)
    clashes = clashing(new_names(texts, differences), differences)
    if not clashes and not any(hides_one_of_ours(header, differences) for header in texts):
        return {}
    return {place_of(header): copy_of(header) for header in texts}


def hides_one_of_ours(header: str, differences: Differences) -> bool:
    name = header.removeprefix("include/")
    return header in differences.added and any((folder / name).is_file()
                                               for folder in HEADER_FOLDERS[1:])


def write_copies(folder: Path, differences: Differences) -> None:
    """Also writes their checksum, on which every object depends."""
    copies = copies_for_our_files(differences)
    shutil.rmtree(folder, ignore_errors=True)
    for path, text in copies.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text, "latin-1")
    if copies:
        checksum = zlib.crc32(repr(sorted(copies.items())).encode())
        (folder / "checksum").write_text(f"{checksum}\n")
