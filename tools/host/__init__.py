"""The host side of Turnstile: builds an image, and runs it in QEMU."""
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

FAILED = 1
BAD_USAGE = 2
TIMED_OUT = 124


class Refusal(Exception):
    """Something that the user must put right. The command ends with BAD_USAGE."""
