"""The steps of config/build.mk that are needed only when a student has changed the kernel.

They run in the root of the tree, and their paths are relative to it.
"""
from pathlib import Path

from ..sources import read_source


def text_of(path: str) -> str:
    return read_source(Path(path)).decode("latin-1")
