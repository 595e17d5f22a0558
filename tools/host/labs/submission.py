"""Takes from a student's folder the files that the lab names, and nothing else."""
from __future__ import annotations

import os
import re
from pathlib import Path

from .. import Refusal
from ..sources import COMMENT_OR_LITERAL, INCLUDE, MOST_FILES, read_source
from . import KIT
from .description import DESCRIPTION, NAME, Lab, built_in_lab, read_ini, read_lab
from .overlay import Files

LARGEST_FILE = 1 << 20
# A student's own function may have the name of a forbidden one.
DEFINITION = r"\b(\w+)\([^(){};]{0,200}\)\s*\{"
# With these, code could tell a check from a run, silence a test's assertions, or fake the proof.
ALWAYS_FORBIDDEN = ["CHECKING", "NDEBUG", "__assertion_failed", "send_proof", "main_has_returned",
                    "__check_main_returned", "graded_main", "watched_main", "tty_tell_host",
                    "fault_interceptor", "boot_option", "boot_option_at"]


def lab_of(folder: Path, trusts_folder: bool) -> Lab:
    """The folder says only which lab it is. Its own tests count only for its own student."""
    if not (folder / DESCRIPTION).is_file():
        raise Refusal(f"there is no {DESCRIPTION} to say which lab this is; name it with --lab")
    head = read_ini(folder / DESCRIPTION)["lab"]
    name = head.get("name", "")
    if "built_in" not in head or not NAME.fullmatch(name):
        raise Refusal("this is not a folder from `turnstile lab start`; name its lab with --lab")
    lab = built_in_lab(name)
    if lab is not None and (head["built_in"] == "yes" or lab.is_in_kit):
        return lab
    if not trusts_folder:
        raise Refusal(f"{name} is not one of Turnstile's labs; give the lab's folder with --lab")
    return read_lab(folder / KIT / "labs" / name)


def search(folder: Path, name: str) -> Path | None:
    """An upload may have lost its subfolders, or gained one."""
    if os.path.lexists(folder / name):
        return folder / name
    found, seen = [], 0
    for parent, folders, names in os.walk(folder):
        folders[:] = [each for each in folders if each[0] != "." and each != "build"]
        seen += len(folders) + len(names)
        if seen > 10 * MOST_FILES:
            raise Refusal(f"there is no {name}, and too many other files to search")
        found += [Path(parent, each) for each in names if each == Path(name).name]
    found = ([path for path in found if path.as_posix().endswith("/" + name)]
             or [path for path in found if not (folder / "system").is_dir()])
    if len(found) > 1:
        raise Refusal(f"there are {len(found)} files that could be {name}; hand in only one")
    return found[0] if found else None


def near_match(folder: Path, name: str) -> str | None:
    """A file whose name differs only in its case, or in what follows it."""
    return next((path.relative_to(folder).as_posix() for home in ((folder / name).parent, folder)
                 for path in sorted(home.glob("*"))
                 if path.name.lower().startswith(Path(name).name.lower())), None)


def absence_of(folder: Path, names: list[str]) -> str:
    near = list(filter(None, (near_match(folder, name) for name in names)))
    return f"there is no {' or '.join(names)}" + f" (found {', '.join(near)})" * bool(near)


def names_in(data: bytes, pattern: str = r"\w+") -> set[str]:
    text = data.decode("latin-1").replace("\\\n", "")
    return set(re.findall(pattern, COMMENT_OR_LITERAL.sub(" ", text), re.ASCII))


def require_allowed(lab: Lab, name: str, data: bytes, handed_out: bytes) -> None:
    forbidden = {*lab.forbidden} - names_in(data, DEFINITION) | {*ALWAYS_FORBIDDEN}
    used = (names_in(data) - names_in(handed_out)) & forbidden
    if used:
        raise Refusal(f"{name} uses {', '.join(sorted(used))}, which this lab does not allow")
    if re.search(rb"#\s*(define|undef)\s+assert\b", data):
        raise Refusal(f"{name} changes assert, which the tests need")
    for line in INCLUDE.finditer(data):
        if re.search(rb"^/|\.\./\.\./|\bhidden/", line[3]) and line[0] not in handed_out:
            raise Refusal(f"{name} includes a file from outside the lab's folder")


def take_files(lab: Lab, folder: Path, handed_out: Files) -> tuple[Files, list[str]]:
    """Returns the files, and a note if some are missing."""
    files, missing = {}, []
    for name in lab.files:
        path = search(folder, name)
        if path is None:
            missing.append(name)
            continue
        if not path.is_file() or not path.resolve().is_relative_to(folder.resolve()):
            raise Refusal(f"{name} is not an ordinary file inside the folder")
        if path.stat().st_size > LARGEST_FILE:
            raise Refusal(f"{name} is larger than {LARGEST_FILE >> 20} MiB")
        files[name] = read_source(path)
        require_allowed(lab, name, files[name], handed_out.get(name, b""))
    if not files:
        raise Refusal(absence_of(folder, missing))
    return files, [f"{absence_of(folder, missing)}, so the skeleton's is used"] * bool(missing)
