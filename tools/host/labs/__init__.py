"""Labs: working folders for students, and the grader. docs/writing-labs.md has the formats."""
from pathlib import Path

from .. import ROOT

LABS = ROOT / "labs"
TEMPLATES = Path(__file__).parent / "templates"
# In a working folder, this holds the copy of Turnstile that the lab was handed out with.
KIT = ".turnstile"
# A kit's labs/ has this file, to say that its kernel is already the one of its only lab.
PREPARED = "prepared"
