"""The manual stays true: its console examples run, its links lead somewhere, nothing is left out.

In a console block, `$ ` begins a host command and `xsh $ ` a line for the kernel's shell. What
follows is its whole output, in which `...` stands for anything.
"""
import re
import shlex

from support import COMMAND, ROOT, cases, execute, mostly_slow, scratch, shell, turnstile

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(r"^(xsh )?\$ (.*<<END\n(?:.*\n)*?END|(?:.*\\\n)*.*)\n"
                     r"((?:(?!(?:xsh )?\$ ).*\n)*)", re.MULTILINE)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def assert_matches(expected, out):
    pattern = "".join(r"(?:.*\n)*?" if line == "..."
                      else ".*".join(map(re.escape, line.split("..."))) + r" *\n"
                      for line in expected.splitlines())
    assert re.fullmatch(pattern, out), f"the manual says:\n{expected}but it printed:\n{out}"


@mostly_slow(3)
@cases(*[page for page in PAGES if blocks(page, "console")])
def test_the_examples(page):
    examples = [example for block in blocks(page, "console") for example in EXAMPLE.findall(block)]
    assert examples
    with scratch() as folder:
        (folder / "examples").symlink_to(ROOT / "examples")
        for in_kernel, line, expected in examples:
            line = line.replace("tools/turnstile", shlex.join(COMMAND))
            out = shell(line) if in_kernel else execute(["sh", "-c", line], cwd=folder,
                                                        status=None).out
            assert_matches(expected, out)


def test_every_link_leads_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name} links to {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                plain = [re.sub(r"[^\w -]", "", title.lower()) for title in headings]
                assert anchor in [title.replace(" ", "-") for title in plain], anchor


def test_the_lottery_on_the_page_is_the_one_that_runs():
    [code] = blocks(ROOT / "docs/scheduling.md", "c")
    assert code in (ROOT / "examples/lottery.c").read_text()


@cases(("help", "shell.md"), ("demo", "synchronization.md"), ("sched", "scheduling.md"))
def test_everything_listed_is_on_its_page(case):
    command, page = case
    names = re.findall(r"^[* ]*([a-z-]+)  ", shell(command), re.MULTILINE)
    text = (ROOT / "docs" / page).read_text()
    assert len(names) >= 10 and not [name for name in names if f"`{name}" not in text]


@cases("docs/command.md", "docs/turnstile.1")
def test_every_option_is_described(name):
    text = (ROOT / name).read_text().replace("\\-", "-")
    usage = "".join(turnstile(action, "--help").out for action in ("run", "check", "debug"))
    missing = {option for option in re.findall(r"\[(--[a-z-]+)", usage) if option not in text}
    assert "[--seed" in usage and not missing, missing
