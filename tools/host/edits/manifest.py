"""What config/manifest says of the shipped files, and how this tree differs from them."""
from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Sequence

from . import text_of
from .declarations import declared_in

PUBLIC_HEADER = re.compile(r"(include|config)/.*\.h")
# A student's xsh_ps takes the place of our command, so shprototypes.h is not among these.
TEXTBOOK_HEADER = re.compile(r"include/(?!shprototypes)\w+\.h|include/xinu/rare_names\.h")
TEXTBOOK_DRIVER = {"ttyinit", "ttyread", "ttywrite", "ttygetc", "ttyputc", "ttycontrol"}


class Differences:
    """Made from the words that `config/manifest.sh compare` prints."""

    def __init__(self, words: Sequence[str]) -> None:
        self.added = [word.partition(":")[2] for word in words if word.startswith("added:")]
        self.edited = [path for path in (word.partition(":")[2] for word in words)
                       if Path(path).exists()]  # added or changed
        lines = [line.split() for line in Path("config/manifest").read_text().splitlines()]
        self.unchanged = [line[0] for line in lines
                          if line[0] not in self.edited and Path(line[0]).exists()]
        self.shipped_names = {path: set(names) for path, _, *names in lines
                              if PUBLIC_HEADER.fullmatch(path)}
        self.textbook_names = TEXTBOOK_DRIVER.union(*(
            names for path, names in self.shipped_names.items() if TEXTBOOK_HEADER.fullmatch(path)))

    def headers_that_declare(self, name: str) -> list[str]:
        """Of ours, as they were shipped."""
        return [path for path, names in self.shipped_names.items() if name in names]


def add_declared_names() -> None:
    """The last step of `config/manifest.sh print`."""
    for line in sys.stdin:
        path = line.split()[0]
        names = declared_in(text_of(path)) if PUBLIC_HEADER.fullmatch(path) else {}
        print(line.rstrip(), *sorted(names))


if __name__ == "__main__":
    add_declared_names()
