"""Each example of docs/changing-the-kernel.md, applied to a copy of the kernel."""
import json
import re

from support import ROOT, cases, contains, edited_kernel, find, in_kernel

PAGE = (ROOT / "docs/changing-the-kernel.md").read_text()
SECTIONS = dict(re.findall(r"^## Add an? (\w+)(.*?)(?=^## )", PAGE, re.MULTILINE | re.DOTALL))
# For each example: the verdict, a function to stop in, and what GDB then shows.
EXPECTED = {"call": ("ok", "take_ticket", "ticket.c"),
            "field": ("ok", "send", "prsent = 0"),
            "state": ("ok", "gate_open", "PR_GATE"),
            "scheduler": ("inconclusive", "getitem", "resched.c"),
            "trap": ("inconclusive", "trap_call", "call_entry.S"),
            "driver": ("ok", "slot_getc", "slot.c")}


def read_example(name):
    """Its files, as edited_kernel takes them, and what it prints."""
    files = {}
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", SECTIONS[name], re.MULTILINE | re.DOTALL)
    for language, text in blocks:
        heading, *lines = text.splitlines(keepends=True)
        if language == "c":
            files[heading.split()[1]] = text
        elif language == "diff":
            files[heading.split()[1]] = tuple(
                "".join(line[1:] for line in lines if line[0] != other) for other in "+-")
    return files, dict(blocks)["text"]


def test_every_example_is_tested_and_fits_the_sources():
    assert SECTIONS.keys() == EXPECTED.keys()
    for name in SECTIONS:
        for path, edit in read_example(name)[0].items():
            if isinstance(edit, tuple):
                assert (ROOT / path).read_text().count(edit[0]) == 1, (name, path)


@cases(*EXPECTED)
def slow_the_example_works_in_every_tool(name):
    files, output = read_example(name)
    verdict, function, shown = EXPECTED[name]
    with edited_kernel(files) as tree:
        result = in_kernel(tree, "run", "try.c", "--seed", "0", "--trace", "trace.json")
        assert result.out == output and "warning" not in result.err, result.out + result.err
        events = json.loads((tree / "trace.json").read_text())["traceEvents"]
        slices = {event["name"] for event in events if event["ph"] == "X"}
        assert "running" in slices and ("PR_GATE" in slices) == (name == "state"), slices

        find(f"^verdict: {verdict}$", in_kernel(tree, "check", "try.c", status=None).out)

        lines = [f"break {function}", "continue", "bt", "xinu ps", "print proctab[1]", "quit"]
        contains(in_kernel(tree, "debug", "try.c", *[f"--ex={line}" for line in lines]).out, shown)

        if name == "call":
            ticket = tree / "system/ticket.c"
            ticket.write_text(re.sub(r".*mask.*\n", "", ticket.read_text()))
            contains(in_kernel(tree, "check", "try.c", status=1).out, "verdict: race", "ticket.c:")
