"""`turnstile lab` and `turnstile grade`."""
from __future__ import annotations

import argparse
import io
import os
import shlex
import sys
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Callable

from .. import FAILED, LONGEST_WAIT_SECONDS, ROOT, Refusal, notify
from ..editors import write_editor_files
from ..toolchain import require_tools
from . import KIT, gradescope, grading, handing_out, reports, workspace
from .description import HANDOUT, SOURCE_SUFFIXES, Lab, built_in_labs, find_lab
from .grading import Grade
from .overlay import write_files
from .submission import lab_of

WRITERS: dict[str, Callable[[list[Grade]], str]] = {
    "json": reports.as_json, "csv": reports.as_csv, "gradescope": gradescope.as_results}


def list_labs() -> None:
    for lab in built_in_labs():
        print(f"{lab.name:16} {'kernel' if lab.is_kernel else 'program':7} {lab.hours:>2} h  "
              f"{lab.title}")


def require_writable(path: Path) -> None:
    """Before the work begins, and without emptying the file."""
    if path.suffix in (*SOURCE_SUFFIXES, ".ini", ".md"):
        raise Refusal(f"{path}: that would overwrite a source file")
    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise Refusal(f"{path}: cannot write a file there")


def save(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise Refusal(f"{path}: {error.strerror}")


def start(lab: Lab, folder: Path, is_solved: bool) -> None:
    handing_out.start(lab, folder, is_solved)
    own = [name for name in lab.files if name.endswith(".c")]
    first_test = next(test for test in lab.tests if not test.is_hidden).steps[0].files
    write_editor_files(folder, folder if lab.is_kernel else folder / KIT,
                       first_test if lab.is_kernel else own + first_test)
    task = ". The solution is in" if is_solved else ", and write"
    print(f"{lab.title}\nRead {folder / HANDOUT}{task} {', '.join(lab.files)}.\n"
          f"To see your points:\n    cd {shlex.quote(str(folder))}\n    make grade")


def labs_of(folders: list[str], named: str | None, is_own: bool) -> list[Lab | Grade]:
    """A folder whose lab is not known gets its grade at once."""
    if named is not None:
        return [find_lab(named)] * len(folders)
    found: list[Lab | Grade] = []
    for name in folders:
        try:
            found.append(lab_of(Path(name), is_own))
        except Refusal as refusal:
            if len(folders) == 1:
                raise Refusal(f"{os.path.abspath(name)}: {refusal}")
            found.append(grading.refused(name, None, str(refusal)))
    return found


def grade_all(folders: list[str], labs: list[Lab | Grade], scratch: Path) -> list[Grade]:
    cores = os.cpu_count() or 1
    distinct = {lab.folder: lab for lab in labs if isinstance(lab, Lab)}
    if len(distinct) > 1:
        notify("the folders say that they are of different labs; --lab grades all as one")
    models = {path: workspace.Model(lab, scratch / f"lab{number}")
              for number, (path, lab) in enumerate(distinct.items())}

    def grade_one(number: int) -> Grade:
        lab = labs[number]
        return lab if isinstance(lab, Grade) else grading.grade(
            folders[number], models[lab.folder], scratch / str(number),
            max(1, cores // len(folders)))

    with ThreadPoolExecutor(cores) as pool:
        try:
            jobs = [pool.submit(grade_one, number) for number in range(len(folders))]
            left, count = set(jobs), 0
            while left:
                done, left = wait(left, LONGEST_WAIT_SECONDS, FIRST_COMPLETED)
                for count, job in enumerate(done if len(jobs) > 1 else [], count + 1):
                    print(f"[{count}/{len(jobs)}] {reports.in_brief(job.result())}", flush=True)
        except BaseException:
            workspace.stopping.set()
            pool.shutdown(cancel_futures=True)
            raise
    return [job.result() for job in jobs]


def folders_among(names: list[str]) -> list[str]:
    """A pattern such as class/* may also match plain files."""
    folders = [name for name in names if os.path.isdir(name)]
    for name in names:
        if not os.path.lexists(name):
            raise Refusal(f"{name}: no such folder")
        if not folders:
            raise Refusal(f"{name} is not a folder; give the folder that holds the lab's files")
        if name not in folders:
            notify(f"{reports.harmless(name)} is not a folder, so it is skipped")
    return folders


def grade(args: argparse.Namespace, scratch: Path) -> int:
    folders = folders_among([name.rstrip("/") or name for name in args.files] or ["."])
    outputs = {kind: getattr(args, kind) for kind in WRITERS if getattr(args, kind) is not None}
    if "gradescope" in outputs and len(folders) > 1:
        raise Refusal("--gradescope is for one folder")
    for path in outputs.values():
        require_writable(path)
    labs = labs_of(folders, args.lab, is_own=not args.files)
    if isinstance(labs[0], Lab) and not labs[0].is_built_in and args.lab is None:
        notify("these are the tests that came with this folder; an instructor grades with --lab")
    require_tools("run")
    grades = grade_all(folders, labs, scratch.resolve())
    for kind, path in outputs.items():
        save(path, WRITERS[kind](grades).encode(errors="backslashreplace"))
    if len(grades) == 1:
        print(reports.in_full(grades[0]))
    return FAILED if any(each.problem or each.score < each.most for each in grades) else 0


def try_out(lab: Lab, scratch: Path) -> None:
    """Grades the solution, or else the skeleton, so that a broken test does not reach a class."""
    is_solved = (lab.folder / "solutions/right").is_dir()
    what = "the solution" if is_solved else "the skeleton"
    files = handing_out.students_files(lab, is_solved)
    write_files({name: files[name] for name in lab.files}, scratch / "files")
    require_tools("run")
    [tried] = grade_all([str(scratch / "files")], [lab], scratch)
    if tried.problem:
        raise Refusal(f"nothing was packed, because {what} cannot be graded: {tried.problem}")
    for result in tried.results:
        if result.reason == grading.NOT_COMPILED:
            raise Refusal(f"nothing was packed, because the test {result.test.name} does not "
                          f"compile with {what}:\n{reports.shortened(result.output)}")
        if result.reason and is_solved:
            notify(f"the solution loses the test {result.test.name}: {result.reason}")
    print(f"Every test compiles, and {what} scores {tried.score}/{tried.most}.")


def pack(lab: Lab, path: Path, scratch: Path) -> None:
    if path.suffix != ".zip":
        raise Refusal(f"{path}: the name must end in .zip")
    require_writable(path)
    packed = gradescope.as_zip(lab)
    try_out(lab, scratch.resolve())
    save(path, packed)


def execute(args: argparse.Namespace, scratch: Path) -> int:
    # This is a kernel lab's own command, so its kernel has been edited. The kit's has not.
    if (ROOT / KIT).is_dir():
        scratch.rmdir()
        os.execv(sys.executable, [sys.executable, "-S", str(ROOT / KIT / "tools/turnstile"),
                                  *sys.argv[1:]])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name may not fit the terminal's encoding
    if args.action == "grade":
        return grade(args, scratch)
    if args.job == "list":
        list_labs()
    elif args.job == "start":
        start(find_lab(args.name), args.folder, args.solved)
    else:
        pack(find_lab(args.name), args.file, scratch)
    return 0
