"""usage: record_examples.py FOLDER

Checks each program in examples/ that is wrong on purpose, and writes its counterexample as
FOLDER/NAME.json for openRecording (index.js). FOLDER/index.json lists them.
"""
from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from host.view_file import recording_in  # noqa: E402

OPENING = re.compile(r"/\* verdict: (?!ok\b)(\w+)\n(.*?)\*/", re.DOTALL)


def record(program: Path, expected: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "trace.html")
        result = subprocess.run(["sh", str(ROOT / "tools/turnstile"), "check", str(program),
                                 "--trace", str(page)], stdin=subprocess.DEVNULL,
                                stdout=subprocess.PIPE, errors="replace")
        if not page.exists() or not result.stdout.endswith(f"verdict: {expected}\n"):
            sys.exit(f"{result.stdout}{program.name}: check did not find its {expected}")
        return recording_in(page.read_text(encoding="utf-8"))


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    index = []
    for program in sorted((ROOT / "examples").rglob("*.c")):
        opening = OPENING.match(program.read_text(encoding="utf-8"))
        if opening is None:
            continue
        name = program.relative_to(ROOT / "examples").as_posix()
        file = name.replace("/", "-").removesuffix(".c") + ".json"
        (folder / file).write_text(record(program, opening[1]), encoding="utf-8")
        index.append({"program": name, "file": file, "verdict": opening[1],
                      "summary": " ".join(re.sub(r"(?m)^ \*", "", opening[2]).split())})
    (folder / "index.json").write_text(json.dumps(index, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
