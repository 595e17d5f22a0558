"""Writes grades: for the terminal, as JSON, and as CSV."""
from __future__ import annotations

import csv
import io
import json
import re
import textwrap
from typing import Any

from .grading import Grade, Result

FORMAT_VERSION = 1
FIRST_LINES, LAST_LINES = 15, 60  # of a long output
LONGEST_LINE = 200
WIDTH = 80


def harmless(text: str) -> str:
    """Without the characters that a terminal would obey."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]", "?", text)


def shortened(output: str) -> str:
    lines = [line[:LONGEST_LINE] for line in harmless(output).strip("\n").split("\n")]
    if len(lines) > FIRST_LINES + LAST_LINES:
        lines[FIRST_LINES:-LAST_LINES] = ["... (some lines are left out)"]
    return "\n".join(lines)


def explanation(result: Result) -> str:
    return f"{shortened(result.output)}\n\nTo repeat it:\n    {result.command}"


def score_line(grade: Grade) -> str:
    return "not graded" if grade.lab is None else f"score: {grade.score}/{grade.most}"


def in_full(grade: Grade) -> str:
    """The table comes last, so that it is still on the screen at the end."""
    parts = [f"note: {harmless(note)}" for note in grade.notes]
    told: dict[str, str] = {}
    for result in grade.results:
        if result.command:
            first = told.setdefault(result.output, result.test.name)
            text = (explanation(result) if first == result.test.name else
                    f"The same as for {first}. To repeat it:\n    {result.command}")
            parts.append(f"== {result.test.name}: {result.reason}\n{textwrap.indent(text, '  ')}\n")
    if grade.problem:
        parts.append(f"== No test was run:\n{textwrap.indent(shortened(grade.problem), '  ')}\n")
    width = max((len(result.test.name) for result in grade.results), default=0)
    for result in grade.results:
        start = f"{result.points:3}/{result.test.points:<3} {result.test.name:{width}}  "
        about = f"LOST: {result.reason}" if result.reason else result.test.about or "passed"
        parts.append(textwrap.fill(about, WIDTH, initial_indent=start,
                                   subsequent_indent=" " * len(start)))
    return "\n".join([*parts, score_line(grade)])


def in_brief(grade: Grade) -> str:
    lost = [result.test.name for result in grade.results if result.reason]
    loss = grade.obstacle or "lost " * bool(lost) + ", ".join(lost)
    why = "; ".join(filter(None, [loss, *grade.notes]))
    line = f"{grade.folder}: {f'({why}) ' if why else ''}{score_line(grade)}"
    return harmless(line).replace("\n", "?")


def as_json(grades: list[Grade]) -> str:
    def of_result(result: Result) -> dict[str, Any]:
        return {"name": result.test.name, "about": result.test.about,
                "hidden": result.test.is_hidden, "score": result.points,
                "max_score": result.test.points, "reason": result.reason or None,
                "verdict": result.verdict or None, "token": result.token or None,
                "command": result.command or None, "output": shortened(result.output) or None}

    return json.dumps({"format": "turnstile-grades", "version": FORMAT_VERSION, "submissions": [
        {"folder": grade.folder, "lab": grade.lab and grade.lab.name, "score": grade.score,
         "max_score": grade.most, "problem": shortened(grade.problem) or None,
         "notes": grade.notes, "tests": list(map(of_result, grade.results))}
        for grade in grades]}, indent=1) + "\n"


def as_cell(text: str) -> str:
    """A spreadsheet would run text that begins like a formula, unless an apostrophe leads it."""
    return "'" * bool(re.match(r"\s*[=+@-]|[\t\r\n']", text)) + text


def as_csv(grades: list[Grade]) -> str:
    is_mixed = len({grade.lab.name for grade in grades if grade.lab}) > 1
    points = [{f"{grade.lab.name}/" * is_mixed + result.test.name: result.points
               for result in grade.results} if grade.lab else {} for grade in grades]
    columns = list(dict.fromkeys(name for row in points for name in row))
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["folder", "lab", "score", "max_score", *columns, "problem", "notes"])
    for grade, row in zip(grades, points):
        writer.writerow([as_cell(grade.folder), grade.lab.name if grade.lab else "", grade.score,
                         grade.most, *(row.get(name, "") for name in columns),
                         as_cell(harmless(grade.obstacle)),
                         as_cell(harmless("; ".join(grade.notes)))])
    # Without a byte-order mark, Excel misreads names that are not ASCII.
    return "\ufeff" * (not text.getvalue().isascii()) + text.getvalue()
