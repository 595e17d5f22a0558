"""Runs a lab's tests on one submission, and gives the points."""
from __future__ import annotations

import json
import math
import re
import shlex
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

from .. import FAILED, ROOT, TIMED_OUT, Refusal
from .description import Lab, Step, Test
from .imports import require_allowed_imports
from .submission import take_files
from .workspace import Model, Workspace, build

CHECK_SECONDS = "20"  # of the machine's own time
HOST_SECONDS_EACH = 10  # that one of those may cost
OUT_OF_BUDGET = ("the time ran out", "the table of states is full")
FAILURE = re.compile(r"^[a-z ]+(?=: process \d)|the audit failed|main never returned", re.MULTILINE)
NOT_COMPILED = "it does not compile"
SECOND_MAIN = re.compile(r"\S+ main is defined in more than one file")
RUN_FAILURES = {1: "it failed", 2: NOT_COMPILED, 3: "deadlock",
                TIMED_OUT: "it did not end in time"}


@dataclass
class Result:
    test: Test
    points: int
    reason: str = ""  # for the loss, if there is one
    output: str = ""
    command: str = ""  # repeats the loss in the student's folder
    verdict: str = ""
    token: str = ""


@dataclass
class Grade:
    folder: str
    lab: Lab | None
    results: list[Result] = field(default_factory=list)
    problem: str = ""  # that kept the tests from running
    notes: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(result.points for result in self.results)

    @property
    def most(self) -> int:
        return 0 if self.lab is None else self.lab.points

    @property
    def obstacle(self) -> str:
        """In one line, why no test ran."""
        is_broken = self.results and all(each.reason == NOT_COMPILED for each in self.results)
        return NOT_COMPILED if is_broken else self.problem.partition("\n")[0]


def command_name(lab: Lab) -> str:
    if lab.is_kernel:
        return "tools/turnstile"
    ours, on_path = ROOT / "tools/turnstile", shutil.which("turnstile")
    if on_path is not None and Path(on_path).resolve() == ours:
        return "turnstile"
    return ".turnstile/tools/turnstile" if lab.is_in_kit else str(ours)


def words_for(lab: Lab, step: Step) -> list[str]:
    own = [] if lab.is_kernel else [name for name in lab.files if name.endswith(".c")]
    has_budget = step.action == "run" or "--timeout" in step.options
    return [step.action, "--graded", *own, *step.files, *step.options,
            *([] if has_budget else ["--timeout", CHECK_SECONDS])]


def value_of(option: str, words: list[str]) -> str:
    return words[words.index(option) + 1] if option in words else ""


def run_step(space: Workspace, test: Test, step: Step) -> Result | None:
    """Returns None if it passes. Nothing that the submission prints decides that."""
    words, record = words_for(space.lab, step), space.folder / f"{test.name}.json"
    budget = re.fullmatch(r"[0-9]*\.?[0-9]+", value_of("--timeout", words))
    record.unlink(missing_ok=True)
    status, output = space.turnstile(
        words + (["--json", record.name] if step.action == "check" else []),
        math.ceil(HOST_SECONDS_EACH * float(budget[0] if budget else 2)))
    try:
        found = json.loads(record.read_text())
    except (OSError, ValueError):  # a run has no record, nor has a check that was stopped
        found = {}
    if status == 0 and (step.action == "run" or found.get("verdict") == "ok"):
        return None
    result = Result(test, 0, RUN_FAILURES.get(status, "it was stopped"),
                    verdict=found.get("verdict") or "", token=found.get("token") or "")
    seed = re.search(r"turnstile: --seed (\d+) repeats this\n\Z", output)
    if seed is not None and "--seed" in words:
        words[words.index("--seed") + 1], output = seed[1], output[:seed.start()]
    failure = FAILURE.search(output)
    if failure is not None and status in (FAILED, TIMED_OUT):
        result.reason = failure[0][:40]
    if result.verdict:
        result.reason = f"check says {result.verdict}"
    if result.verdict == "inconclusive" and status == 4 and found["reason"] in OUT_OF_BUDGET:
        result.points = test.points * space.lab.inconclusive_percent // 100
    if result.token:
        words += ["--replay", result.token]
        output = re.sub(r"To repeat it: .*\n", "", output)
    words = [str(space.lab.folder / word) if word in step.files and word.startswith("hidden/")
             else word for word in words]
    if result.reason == NOT_COMPILED:
        output = SECOND_MAIN.sub(f"Remove your main from {' or '.join(space.lab.files)}. "
                                 "Each test has its own.", output)
    result.output = output.replace(f"{space.folder}/", "")
    result.command = shlex.join([command_name(space.lab), *words])
    return result


def run_test(space: Workspace, test: Test) -> Result:
    """An inconclusive step may leave some points, so the later ones still have to pass."""
    worst = Result(test, test.points)
    for step in test.steps:
        result = run_step(space, test, step)
        if result is not None and result.points == 0:
            return result
        worst = result or worst
    return worst


def refused(name: str, lab: Lab | None, problem: str) -> Grade:
    return Grade(name, lab, [Result(test, 0, "not run") for test in (lab.tests if lab else [])],
                 problem)


def grade(name: str, model: Model, scratch: Path, threads: int) -> Grade:
    lab = model.lab
    try:
        files, notes = take_files(lab, Path(name), model.handed_out)
    except Refusal as refusal:
        return refused(name, lab, str(refusal))
    except OSError as error:
        return refused(name, lab, f"{error.filename}: {error.strerror}")
    try:
        space = Workspace(model, files, scratch)
        if model.tools is not None:
            require_allowed_imports(lab, scratch, model.tools)
        complaints = build(lab, scratch) if lab.is_kernel else None
        if complaints is not None:
            raise Refusal(f"the kernel does not compile\n{complaints}")
        with ThreadPoolExecutor(threads) as pool:
            results = list(pool.map(lambda test: run_test(space, test), lab.tests))
    except Refusal as refusal:
        return replace(refused(name, lab, str(refusal).replace(f"{scratch}/", "")), notes=notes)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    return Grade(name, lab, results, notes=notes)
