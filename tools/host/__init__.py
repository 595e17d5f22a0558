"""The host side of Turnstile: builds an image, and runs it in QEMU."""
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HEADER_FOLDERS = [ROOT / name for name in ("include", "include/libc", "include/locks",
                                           "include/tools", "include/extras", "config")]

FAILED = 1
BAD_USAGE = 2
TIMED_OUT = 124

# Python acts on a signal between statements, so one that comes just before a blocking call waits
# until that call ends: a lost wakeup. Hence no wait for the machine lasts longer than this.
LONGEST_WAIT_SECONDS = 0.1


class Refusal(Exception):
    """Something that the user must put right. The command ends with BAD_USAGE."""


def notify(text: str) -> None:
    print(f"turnstile: {text}", file=sys.stderr)
