"""Packs a lab as a Gradescope autograder, and writes its results.json."""
from __future__ import annotations

import io
import json
import zipfile

from . import TEMPLATES
from .description import Lab
from .grading import Grade, Result
from .handing_out import kit_for
from .reports import explanation, shortened


def as_zip(lab: Lab) -> bytes:
    files = {f"turnstile/{name}": data for name, data in kit_for(lab, with_hidden=True).items()}
    for name in ("setup.sh", "run_autograder"):
        files[name] = (TEMPLATES / name).read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def output_of(result: Result) -> str:
    """Students do not have a hidden test's program, so they could not use its command."""
    story = (shortened(result.output) if result.test.is_hidden or not result.command
             else explanation(result))
    return "\n\n".join(filter(None, [result.test.about, result.reason, story]))


def as_results(grades: list[Grade]) -> str:
    [grade] = grades
    tests = [{"name": result.test.name, "score": result.points, "max_score": result.test.points,
              "status": "failed" if result.reason else "passed",
              "visibility": "after_published" if result.test.is_hidden else "visible",
              "output": output_of(result)}
             for result in grade.results]
    return json.dumps({"score": grade.score, "tests": tests,
                       "output": "\n".join([shortened(grade.problem), *grade.notes]).strip()},
                      indent=1) + "\n"
