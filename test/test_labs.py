"""Every lab: its solution scores all, its skeleton little, and each wrong solution loses the tests
that its first lines name."""
import json
import re
import sys

from support import ROOT, Skipped, cases, contains, find, scratch, turnstile

sys.path.insert(0, str(ROOT / "tools"))
from host.labs import description, handing_out, overlay  # noqa: E402

LABS = description.built_in_labs()
LUCKY = "passes every ordinary run"


def wrong_solutions(lab):
    if not (lab.folder / "solutions").is_dir():
        raise Skipped("only a checkout has the solutions")
    return sorted(lab.folder.glob("solutions/*.diff"))


def hand_in(lab, folder, is_solved=True, diff=None):
    files = handing_out.students_files(lab, is_solved)
    if diff is not None:
        overlay.apply_diff(diff, files)
    overlay.write_files({name: files[name] for name in lab.files}, folder)
    return folder


def grades_of(lab, top, folders):
    turnstile("grade", "--lab", lab.name, *folders, "--json", top / "all.json", status=None,
              timeout=1200)
    return json.loads((top / "all.json").read_text())["submissions"]


def complaint_about(grade, expected_losses, is_lucky=False):
    lost = [test for test in grade["tests"] if test["score"] < test["max_score"]]
    story = "".join(f"{test['name']}: {test['command']}\n{test['output']}\n" for test in lost)
    if grade["problem"] or [test for test in lost if "compile" in test["reason"]]:
        return grade["problem"] or story
    if {test["name"] for test in lost} != set(expected_losses):
        return f"it lost {[test['name'] for test in lost]}, not {expected_losses}\n{story}"
    # A test's runs come before its checks, so a loss to a check means that they all passed.
    if is_lucky and not all(test["token"] for test in lost):
        return f"an ordinary run found it\n{story}"
    return None


@cases(*[lab.name for lab in LABS])
def slow_the_solutions_get_their_points(name):
    lab = description.find_lab(name)
    diffs = wrong_solutions(lab)
    with scratch() as top:
        skeleton, right, *wrong = grades_of(lab, top, [
            hand_in(lab, top / "skeleton", False), hand_in(lab, top / "right"),
            *[hand_in(lab, top / diff.stem, diff=diff) for diff in diffs]])
    is_poor = 4 * skeleton["score"] <= lab.points and not skeleton["problem"]
    results = {"right": complaint_about(right, []), "skeleton": None if is_poor else str(skeleton)}
    for diff, grade in zip(diffs, wrong):
        text = diff.read_text()
        results[diff.stem] = complaint_about(grade, find("^loses: (.+)", text)[1].split(),
                                             LUCKY in text)
    return results


@cases(*[lab.name for lab in LABS])
def test_the_lab_is_whole(name):
    lab = description.find_lab(name)
    handout = (lab.folder / "README.md").read_text()
    contains(handout, "## Aim", "## Reading", "## Task", "## Points", f"about {lab.hours} hours")
    rows = re.findall(r"^\| `(\S+)` \| (\d+) \|", handout, re.MULTILINE)
    assert rows == [(test.name, str(test.points)) for test in lab.tests] and lab.points == 100
    for link in re.findall(r"\]\(([^)#]+)", handout):
        assert (lab.folder / link).exists(), link
    diffs = [path.read_text() for path in wrong_solutions(lab)]
    assert len(diffs) >= 3
    if any(step.action == "check" for test in lab.tests for step in test.steps):
        contains(handout, "inconclusive")
        assert any(LUCKY in text for text in diffs)


def test_the_manual_does_not_give_ctxsw_away():
    files = handing_out.working_folder(description.find_lab("context-switch"), False)
    pages = {name: data for name, data in files.items() if "docs/" in name}
    assert [name for name, data in pages.items() if b"popal" in data] == []
    assert b"## Repeating a run" in pages["docs/debugging.md"]
