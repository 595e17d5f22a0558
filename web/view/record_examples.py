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
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from host.view_file import recording_in  # noqa: E402

OPENING = re.compile(r"/\*(?: verdict: (\w+)\n)?(.*?)\*/", re.DOTALL)
WRONG_WITH_NO_VERDICT = ("null_write.c", "pthread_counter.c", "pthread_philosophers.c")
AT_ONCE = 2


def record(program: Path, folder: Path) -> dict[str, str] | None:
    """Returns the program's entry in the index, if it has a counterexample."""
    opening = OPENING.match(program.read_text(encoding="utf-8"))
    if opening is None or opening[1] in (None, "ok") and program.name not in WRONG_WITH_NO_VERDICT:
        return None
    with tempfile.TemporaryDirectory() as scratch:
        page = Path(scratch, "trace.html")
        result = subprocess.run(["sh", str(ROOT / "tools/turnstile"), "check", str(program),
                                 "--trace", str(page)], stdin=subprocess.DEVNULL,
                                capture_output=True, errors="replace")
        verdict = result.stdout.rpartition("verdict: ")[2].strip()
        if not page.exists() or opening[1] not in (None, verdict):
            sys.exit(f"{result.stdout}{result.stderr}{program.name}: no counterexample")
        file = folder / f"{program.stem}.json"
        file.write_text(recording_in(page.read_text(encoding="utf-8")), encoding="utf-8")
    return {"program": program.name, "file": file.name, "verdict": verdict,
            "summary": " ".join(re.sub(r"(?m)^ \*", "", opening[2]).split())}


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(AT_ONCE) as pool:
        entries = pool.map(lambda program: record(program, folder),
                           sorted((ROOT / "examples").glob("*.c")))
        index = [entry for entry in entries if entry is not None]
    (folder / "index.json").write_text(json.dumps(index, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
