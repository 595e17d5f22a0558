"""What a student has added to the kernel, as the build (edits/linking.py) describes it."""
from __future__ import annotations

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Iterable, NamedTuple, Sequence

from . import instrument
from .toolchain import Toolchain

PREFIX = "__your_"  # for a student's name that we have too; debug/symbols/symbols.c hides it
DESCRIPTION = "additions.json"


def renaming(names: Iterable[str]) -> list[str]:
    """Options for objcopy."""
    return [f"--redefine-sym={name}={PREFIX}{name}" for name in names]


class AddedFile(NamedTuple):
    path: str
    defines: list[str]
    imports: list[str]
    inconclusive_reasons: list[str]  # that were found when it was compiled


@dataclass
class Additions:
    files: list[AddedFile] = field(default_factory=list)
    used_by_kernel: list[str] = field(default_factory=list)  # of the added files' names
    # Each name that has the prefix, with the headers that declare ours.
    renamed: dict[str, list[str]] = field(default_factory=dict)
    fingerprint: str = ""

    def save(self, kernel: Path) -> None:
        (kernel / DESCRIPTION).write_text(json.dumps(asdict(self)))

    @staticmethod
    def load(tools: Toolchain) -> Additions:
        if not tools.is_edited:
            return Additions()
        additions = Additions(**json.loads((tools.kernel / DESCRIPTION).read_text()))
        additions.files = [AddedFile(*file) for file in additions.files]
        return additions

    def file_with_main(self) -> AddedFile | None:
        return next((file for file in self.files if "main" in file.defines), None)

    def objects(self, tools: Toolchain, folder: Path, with_main: bool) -> list[Path]:
        """What to link into an image in that folder."""
        if not tools.is_edited:
            return []
        built, copy = tools.kernel / "additions.o", folder / "additions.o"
        if with_main or self.file_with_main() is None:
            return [built]
        tools.output("objcopy", "--localize-symbol=main", built, copy)
        return [copy]

    def rename_in_program(self, tools: Toolchain, program: Path,
                          gcc_arguments: Sequence[str | Path]) -> None:
        """A program means the student's name, unless it includes our header for that name."""
        if self.renamed:
            headers = tools.output("gcc", "-M", "-x", "c", *gcc_arguments)
            imports = re.findall(r"^(\w+) U", tools.output("nm", "-P", program), re.MULTILINE)
            names = [name for name in imports if name in self.renamed
                     and not any(header in headers for header in self.renamed[name])]
            tools.output("objcopy", *renaming(names), program)

    def files_reached_from(self, names: set[str]) -> list[AddedFile]:
        names = {name.removeprefix(PREFIX) for name in names}
        reached: list[AddedFile] = []
        while more := [file for file in self.files
                       if file not in reached and not names.isdisjoint(file.defines)]:
            reached += more
            names = names.union(*(file.imports for file in more))
        return reached

    def limitations(self, used_by_program: set[str], lines: list[str]) -> list[tuple[str, str]]:
        """Like instrument.limitations, for the added files that the search may come to run.
        The lines are those of --cmd."""
        commands = [prefix + word for word in re.findall(r"\w+", " ".join(lines))
                    for prefix in ("", "xsh_")]
        options = []
        for file in self.files_reached_from(used_by_program.union(self.used_by_kernel, commands)):
            imports = set(file.imports).difference(self.renamed)
            options += [("inconclusive", f"{file.path} calls {name}, which check cannot follow")
                        for name in instrument.UNSUPPORTED if name in imports]
            options += [("timeless", f"{file.path} reads {name}, and time stands still here")
                        for name in instrument.CLOCK if name in imports]
            options += [("inconclusive", reason) for reason in file.inconclusive_reasons]
        return options
