"""Makes what students get, from the sources of this copy of Turnstile."""
from __future__ import annotations

import io
import os
import posixpath
import re
from pathlib import Path

from .. import ROOT, Refusal, notify
from . import KIT, LABS, PREPARED, TEMPLATES
from .cutting import cut_functions, withhold_sections
from .description import DESCRIPTION, HANDOUT, SOURCE_SUFFIXES, Lab, read_ini
from .overlay import Files, lay_over, read_folder, write_files

KERNEL_FOLDERS = ["apps", "boot", "check", "config", "debug", "demo", "device", "include", "lib",
                  "shell", "system", "tools/host", "tools/debugger"]
KERNEL_FILES = ["VERSION", "LICENSE", "tools/turnstile", "tools/setup"]
EXTRA_FOLDERS = ["docs", "examples", "web/view"]  # that grading does not need
LINK = re.compile(r"\[([^][]*)\]\(([^):#]+)(#[^)]*)?\)")


def kernel_for(lab: Lab, is_solved: bool = False) -> Files:
    """Turnstile's sources and tools. For a kernel lab, they are as the student first sees them."""
    files = {name: (ROOT / name).read_bytes() for name in KERNEL_FILES}
    for folder in KERNEL_FOLDERS:
        files.update(read_folder(ROOT / folder, folder + "/"))
    if (LABS / PREPARED).exists():
        if not lab.is_built_in:
            raise Refusal("this copy of Turnstile was made for one lab; use a full one for others")
    elif lab.is_kernel:
        sources = {name: data for name, data in files.items() if name.endswith(SOURCE_SUFFIXES)}
        lay_over(lab.folder / "skeleton", sources)
        if not is_solved:
            cut_functions(lab, sources)
        # A lab never changes the tools, so that reading one runs none of its code on the host.
        files.update({name: data for name, data in sources.items()
                      if name.endswith(SOURCE_SUFFIXES)})
    return files


def with_manual(lab: Lab, kernel: Files) -> Files:
    files = dict(kernel)
    for folder in EXTRA_FOLDERS:
        files.update(read_folder(ROOT / folder, folder + "/"))
    withhold_sections(lab, files)

    def unless_dead(link: re.Match[str]) -> str:
        target = posixpath.normpath("docs/" + link[2])
        is_there = target in files or any(name.startswith(target + "/") for name in files)
        return link[0] if is_there else link[1]

    return {name: LINK.sub(unless_dead, data.decode()).encode()
            if name.startswith("docs/") and name.endswith(".md") else data
            for name, data in files.items()}


def description_of(lab: Lab, with_hidden: bool, **more: str) -> bytes:
    parser, text = read_ini(lab.folder / DESCRIPTION), io.StringIO()
    parser["lab"].update(name=lab.name, **more)
    for test in lab.tests:
        if test.is_hidden and not with_hidden:
            parser.remove_section(f"test {test.name}")
    parser.write(text)
    return text.getvalue().encode()


def require_hidden_programs(lab: Lab) -> None:
    """Everything in tests/ is handed out, so only what visible tests use may be there."""
    shown = {name for test in lab.tests if not test.is_hidden
             for step in test.steps for name in step.files}
    for test in lab.tests:
        for name in (name for step in test.steps for name in step.files):
            if name.startswith("tests/") and name not in shown:
                raise Refusal(f"{lab.folder / DESCRIPTION}, [test {test.name}]: only hidden tests "
                              f"use {name}, but students get all of tests/; move it to hidden/")


def warn_of_unused_defines(lab: Lab) -> None:
    """A misspelt -D would leave the test at its default size."""
    sources = [data for folder in ("tests", "hidden", "skeleton", "solutions/right")
               for data in read_folder(lab.folder / folder).values()]
    words = set(re.findall(r"\w+", b" ".join(sources).decode("latin-1")))
    for test in lab.tests:
        for name in (define.partition("=")[0] for step in test.steps for define in step.defines):
            if name not in words:
                notify(f"[test {test.name}] gives -D {name}, but no file of the lab has that name")


def kit_for(lab: Lab, with_hidden: bool) -> Files:
    """A whole Turnstile that has only this lab, and no solution."""
    require_hidden_programs(lab)
    warn_of_unused_defines(lab)
    home = f"labs/{lab.name}/"
    files = with_manual(lab, kernel_for(lab))
    for folder in ["skeleton", "tests", *["hidden"] * with_hidden]:
        files.update(read_folder(lab.folder / folder, f"{home}{folder}/"))
    files[home + DESCRIPTION] = description_of(lab, with_hidden)
    files[f"labs/{PREPARED}"] = b"This kernel is already the one that its lab hands out.\n"
    return files


def handout_of(lab: Lab) -> bytes:
    """Its links that begin with ../../ are to Turnstile's own files, as they are in labs/."""
    if not (lab.folder / HANDOUT).is_file():
        raise Refusal(f"{lab.folder} has no {HANDOUT}, which is the handout")
    prefix = b"](" if lab.is_kernel else f"]({KIT}/".encode()
    return (lab.folder / HANDOUT).read_bytes().replace(b"](../../", prefix)


def students_files(lab: Lab, is_solved: bool) -> Files:
    solution = lab.folder / "solutions/right"
    if is_solved and not (lab.folder / "solutions").is_dir():
        raise Refusal("--solved needs the lab's solutions, " + (
            "which are only in a checkout of Turnstile" if lab.is_built_in
            else f"in {solution}"))
    files = kernel_for(lab, is_solved) if lab.is_kernel else {}
    if not lab.is_kernel:
        lay_over(lab.folder / "skeleton", files)
    if is_solved:
        lay_over(solution, files)
    for name in lab.files:
        if name not in files:
            raise Refusal(f"{lab.folder / DESCRIPTION} names {name}, but the skeleton lacks it")
    return files


def working_folder(lab: Lab, is_solved: bool) -> Files:
    if all(test.is_hidden for test in lab.tests):
        raise Refusal(f"every test of {lab.name} is hidden; students need at least one")
    files = students_files(lab, is_solved)
    files = with_manual(lab, files) if lab.is_kernel else files
    files.update(read_folder(lab.folder / "tests", "tests/"))
    files.update({f"{KIT}/{name}": data for name, data in kit_for(lab, False).items()})
    files[HANDOUT] = handout_of(lab)
    files[DESCRIPTION] = description_of(lab, False, built_in="yes" if lab.is_built_in else "no")
    files[".gitignore"] = b"build/\n__pycache__/\ncompile_commands.json\n"
    files[".gitattributes"] = b"* text=auto eol=lf\n"
    files[".github/workflows/grade.yml"] = (TEMPLATES / "grade.yml").read_bytes()
    files["Makefile"] = (TEMPLATES / f"{'kernel' if lab.is_kernel else 'program'}.mk").read_bytes()
    return files


def start(lab: Lab, folder: Path, is_solved: bool) -> None:
    try:
        # A clone of an empty repository is a good place to start.
        if folder.exists() and set(os.listdir(folder)) - {".git"}:
            raise Refusal(f"{folder} is not empty, so nothing was written; name a new folder")
        write_files(working_folder(lab, is_solved), folder)
    except OSError as error:
        raise Refusal(f"{error.filename or folder}: {error.strerror}")
