"""The command line of the steps. OUT is the folder of the variant that is being built.

    headers OUT DIFFERENCE...            copy the student's headers for our unchanged files
    compile OUT SOURCE                   compile an added file
    link OUT DIFFERENCE... -- OBJECT...  settle the names, and gather the added files
"""
import sys
from pathlib import Path

from .. import BAD_USAGE, Refusal, notify
from . import compiling, headers, linking
from .manifest import Differences


def main(step: str, out: str, *words: str) -> int:
    try:
        if step == "headers":
            headers.write_copies(Path(out, "headers"), Differences(words))
        elif step == "compile":
            compiling.compile_added_file(Path(out), words[0])
        else:
            split = words.index("--")
            linking.link(Path(out), Differences(words[:split]), words[split + 1:])
    except Refusal as refusal:
        notify(str(refusal))
        return BAD_USAGE
    return 0


sys.exit(main(*sys.argv[1:]))
