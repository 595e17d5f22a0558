"""tools/layers.py, which `make lint` runs on the built kernel."""
import sys

from support import ROOT, cases

sys.path.append(str(ROOT / "tools"))
from layers import problems_among  # noqa: E402


def chain(*files, kind="T"):
    """Symbols by which each file uses the next."""
    return [symbol for user, home in zip(files, files[1:])
            for symbol in ((user, f"in_{home}", "U"), (home, f"in_{home}", kind))]


@cases((chain("system/kill.c", "debug/reports/run.c"), "which is above it"),
       (chain("system/kill.c", "device/tty/state.c", kind="D"), "which is above it"),
       (chain("debug/symbols/lines.c", "debug/reports/run.c"), "which is above it"),
       (chain("check/a.c", "check/b.c", "check/c.c", "check/a.c"), "a ring: check/a.c uses"),
       (chain("device/a.c", "device/b.c", "device/a.c", kind="B"), "a ring"),
       (chain("system/a.c", "system/b.c", "system/a.c"), "a ring"))
def test_refused(case):
    [problem] = problems_among(case[0])
    assert case[1] in problem, problem


@cases(chain("shell/a.c", "check/a.c", "debug/reports/a.c", "system/a.c", "config/changes.c"),
       chain("check/a.c", "check/hooks.S", "check/a.c"),
       chain("system/a.c", "system/b.c", "system/a.c", kind="B"))
def test_allowed(symbols):
    assert problems_among(symbols) == []
