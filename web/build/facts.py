"""Prints, as JSON, what the page must know to treat a program as `turnstile run` does.

    facts.py TCC_HEADERS RELINKED

It also links the kernel as RELINKED, which is xinu.elf with its relocations kept.
"""
from __future__ import annotations

import json
import re
import sys
from pathlib import Path

from host import HEADER_FOLDERS, ROOT, build, explanations, foreign_names, optional_names, posix
from host.toolchain import Toolchain, build_kernel

HEADERS_FROM_TCC = ["float.h", "stdalign.h", "stdarg.h", "stdbool.h", "stdnoreturn.h"]


def name_of(path: Path) -> str:
    return f"/{path.relative_to(ROOT).as_posix()}"


def headers(from_tcc: Path) -> dict[str, str]:
    ours = {name_of(path): path for folder in HEADER_FOLDERS for path in folder.rglob("*.h")}
    compilers = [*(from_tcc / name for name in HEADERS_FROM_TCC), *ROOT.glob("web/tcc/include/*")]
    paths = {**ours, **{f"/compiler/{path.name}": path for path in compilers}}
    return {name: path.read_text() for name, path in sorted(paths.items())}


def optional() -> dict[str, list[str | None]]:
    """For each header that has such names, the name on each of its lines."""
    names = {}
    for header in [*optional_names.HEADERS, optional_names.CLOCK_HEADER]:
        path = ROOT / "include" / header
        names[name_of(path)] = [optional_names.name_on(line)
                                if header in optional_names.HEADERS or "extern" in line else None
                                for line in path.read_text().split("\n")]
    return names


def foreign() -> list[tuple[str, str | None]]:
    """Patterns of names, each with its explanation, in which {} stands for the name."""
    exact = [name for names in foreign_names.EDITIONS.values() for name in names]
    return [*((name, foreign_names.explain(name)) for name in exact),
            *((names, f"{{}} belongs to {part}")
              for part, (names, _) in foreign_names.MISSING_PARTS.items())]


def for_posix() -> dict[str, object]:
    missing = foreign_names.MISSING_FROM_POSIX.items()
    return {"folder": name_of(posix.HEADERS), "prefix": posix.PREFIX,
            "neutralHeaders": posix.NEUTRAL_HEADERS, "declared": sorted(posix.declared_names()),
            "foreignNames": [(names, f"{{}}: {reason}") for reason, (names, _) in missing],
            "foreignHeaders": [(names.split(), reason) for reason, (_, names) in missing]}


def layout(tools: Toolchain) -> dict[str, int]:
    folders = [*HEADER_FOLDERS, tools.output("gcc", "-print-file-name=include").strip()]
    assembly = tools.output("gcc", *tools.compile_flags, *(f"-I{each}" for each in folders),
                            "-Wall", "-Werror", "-S", ROOT / "web/build/layout.c", "-o", "-")
    return {name: int(value) for name, value in re.findall(r"#export (\S+) (\d+)", assembly)}


def main(tcc_headers: str, relinked: str) -> None:
    kernel = build_kernel("release")
    tools = Toolchain(kernel)
    parts = [kernel / name for name in ("kernel.o", "library.o", "shell.o")]
    additions = [kernel / "additions.o"] if tools.is_edited else []
    tools.output("ld", *tools.link_flags, "--emit-relocs", "-T", ROOT / "boot/kernel.ld",
                 *additions, *parts, "-o", Path(relinked).resolve())
    wrapped = re.findall(r"--wrap=(\w+)", " ".join(tools.link_flags))
    json.dump({
        "layout": layout(tools),
        "headers": headers(Path(tcc_headers)),
        "headerFolders": [name_of(folder) for folder in HEADER_FOLDERS],
        "optionalNames": optional(),
        "renamed": {**{name: f"__wrap_{name}" for name in wrapped},
                    **{name: f"watched_{name}" for name in build.WATCHED_CALLS}},
        "foreignNames": foreign(),
        "foreignHeaders": [(names.split(), reason)
                           for names, reason in foreign_names.FOREIGN_HEADERS.items()],
        "posix": for_posix(),
        "lookalikes": [(found, *words) for found, words in explanations.LOOKALIKES.items()],
    }, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
