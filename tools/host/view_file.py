"""Writes the view (web/view) and one recording as a single HTML file that needs no other."""
from __future__ import annotations

import base64
import json
import os
import re
import zlib
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

from . import ROOT

FORMAT_VERSION = 1
VIEW = ROOT / "web/view"
FIRST_MODULE = "standalone.js"
IMPORT = re.compile(r'^((?:import|export) [^;]*? from ")\./(\w+\.js)(?=";$)', re.MULTILINE)
KERNEL_FOLDERS = ("apps", "demo", "shell", "system", "device", "lib")
MOST_OUTPUT = 1 << 20
PAGE = """\
<!DOCTYPE html>
<html lang="en" class="ts-alone">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'">
<title>{title} - Turnstile</title>
<style>
{style}</style>
<script type="importmap">{modules}</script>
<script type="application/json" id="recording">{recording}</script>
<script type="module">import "{first}";</script>
<body><noscript>This trace needs JavaScript.</noscript></body>
</html>
"""


@dataclass
class Run:
    """What the view shows besides the trace. web/view/types.js describes it."""
    title: str
    folder: Path  # it holds the raw trace, and the copies of the program's files
    in_nanoseconds: bool = True
    output: bytearray = field(default_factory=bytearray)
    output_skipped: int = 0
    story: dict[str, Any] | None = None

    def add_output(self, text: bytes) -> None:
        self.output += text
        self.output_skipped += max(len(self.output) - MOST_OUTPUT, 0)
        del self.output[:-MOST_OUTPUT]


def packed(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data)).decode()


def sources_of(run: Run, trace: bytes) -> list[dict[str, str]]:
    """The files that the trace names, the program's first. No path says where the user works."""
    in_story = {step["file"] for step in run.story["steps"]} if run.story else set()
    candidates = sorted((run.folder / "source").rglob("*"))
    for folder in KERNEL_FOLDERS:
        candidates += sorted((ROOT / folder).rglob("*.[ch]"))
    found = []
    for path in filter(Path.is_file, candidates):
        raw_name = os.fsencode(path.name)
        name = raw_name.decode(errors="replace")
        if name in in_story if run.story else raw_name + b"\0" in trace:
            found.append({"path": name, "text": path.read_bytes().decode(errors="replace")})
    return found


def as_script_text(value: object) -> str:
    """With no < in it, nothing can end the script element or begin a comment."""
    return json.dumps(value).replace("<", "\\u003c")


def import_map() -> dict[str, dict[str, str]]:
    """Each module becomes a data: address. Those have no folder, so imports go by bare names."""
    modules, wanted = {}, [FIRST_MODULE]
    while wanted:
        name = wanted.pop()
        if name not in modules:
            text = (VIEW / name).read_text(encoding="utf-8")
            wanted += [match[2] for match in IMPORT.finditer(text)]
            code = base64.b64encode(IMPORT.sub(r"\1\2", text).encode()).decode()
            modules[name] = f"data:text/javascript;base64,{code}"
    return {"imports": modules}


def as_html(run: Run, trace: bytes) -> str:
    title = os.fsencode(run.title).decode(errors="replace")
    recording = {"format": "turnstile-recording", "version": FORMAT_VERSION, "title": title,
                 "inNanoseconds": run.in_nanoseconds, "story": run.story,
                 "sources": sources_of(run, trace), "outputSkipped": run.output_skipped,
                 "output": packed(bytes(run.output)), "trace": packed(trace)}
    return PAGE.format(title=escape(title), style=(VIEW / "view.css").read_text(encoding="utf-8"),
                       modules=as_script_text(import_map()), recording=as_script_text(recording),
                       first=FIRST_MODULE)


def recording_in(page: str) -> str:
    """The JSON text that as_html has put in a page."""
    return page.partition('id="recording">')[2].partition("</script>")[0]
