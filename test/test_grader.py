"""turnstile lab and turnstile grade: working folders, unfair submissions, classes and packing."""
import csv
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
import zipfile

from support import (COMMAND, PATIENCE, ROOT, cases, contains, execute, find, mostly_slow,
                     processes_in, scratch, turnstile)

sys.path.insert(0, str(ROOT / "tools"))
from host import Refusal  # noqa: E402
from host.labs import description, grading, overlay, reports  # noqa: E402

MANUAL = (ROOT / "docs/writing-labs.md").read_text()
# The files of the manual's small lab. The first line of each block names it.
COUNTER = dict(re.findall(r"^```\w+\n\S+ counter/(\S+).*\n((?:.*\n)*?)```", MANUAL, re.MULTILINE))
RIGHT = COUNTER["solutions/right/counter.c"]
HIDDEN = "\n[test crowd]\npoints = 5\nhidden = yes\ncheck = hidden/secret.c -D WORKERS=3\n"


def write(folder, files):
    overlay.write_files({name: text.encode() for name, text in files.items()}, folder)
    return folder


def counter_lab(top, more="", **changes):
    return write(top / "counter", {**COUNTER, "lab.ini": COUNTER["lab.ini"] + more,
                                   "hidden/secret.c": COUNTER["tests/count.c"], **changes})


def grade(*words, status=1, **how):
    return turnstile("grade", *words, status=status, timeout=5 * PATIENCE, **how)


def scores_of(top, lab, submissions):
    folders = [write(top / "class" / name, {"counter.c": text})
               for name, text in submissions.items()]
    grade("--lab", lab, *folders, "--json", top / "all.json")
    return dict(zip(submissions, json.loads((top / "all.json").read_text())["submissions"]))


def test_the_list_has_the_manuals_labs_in_order():
    names = [line.split()[0] for line in turnstile("lab", "list").out.splitlines()]
    assert len(names) >= 10
    assert names == re.findall(r"^\| \[`(\S+)`\]", (ROOT / "docs/labs.md").read_text(), re.M)


def slow_the_manuals_lab_works_and_its_command_repeats_the_loss():
    with scratch() as top:
        counter_lab(top)
        [script] = re.findall(r"^```sh\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)
        out = execute(["sh", "-c", script.replace("turnstile", shlex.join(COMMAND))], cwd=top,
                      status=1).out
        contains(out, "skeleton: (lost together) score: 4/10", "solved: score: 10/10")
        first, second = (grade(cwd=top / "skeleton") for _ in range(2))
        assert first.out == second.out and first.out.endswith("\nscore: 4/10\n")
        contains(first.out, "-- preempted --", "LOST: check says assertion")
        contains(first.err, "tests that came with this folder")
        command = shlex.split(find(r"To repeat it:\n(.*)", first.out)[1])
        contains(turnstile(*command[1:], cwd=top / "skeleton", status=1).out, "-- preempted --")
        contains(grade(top / "skeleton", status=2).err, "not one of Turnstile's labs", "--lab")


def slow_unfair_submissions_get_no_undue_points_and_disturb_nobody():
    def doing(code):
        return "#include <run.h>\n" + RIGHT.replace("\tmutex = ", f"\t{code};\n\tmutex = ")

    unfair = {"syntax": (doing("int int"), "does not compile"),
              "loops": (doing("for (;;) ;"), "did not end in time"),
              "masked": (doing('__asm__("cli; 1: jmp 1b")'), "did not end in time"),
              "floods": (doing(r'for (;;) kprintf("\033[2Jscore: 10/10\n")'), "did not end"),
              "boasts": (doing(r'printf("pass\nverdict: ok\n"); exit()'), "never returned"),
              "halts": (doing("run_finish()"), "never returned"),
              "masks": (doing("restore(disable())"), "uses disable"),
              "two-faced": (RIGHT + "#if CHECKING\n#endif\n", "uses CHECKING"),
              "silences": (RIGHT + "void __assertion_failed(void) {}\n", "uses __assertion"),
              "peeks": ('#include "/dev/zero"\n', "outside the lab's folder"),
              "huge": (RIGHT + " " * (1 << 20), "larger than 1 MiB"),
              "binary": ("\x7fELF\0\0\0x", "not a text file")}
    fair = {"right": RIGHT + "/* I do not disable anything. */\n",
            "windows": "\ufeff" + RIGHT.replace("\n", "\r\n")}
    with scratch() as top:
        texts = {**{name: text for name, (text, _) in unfair.items()}, **fair}
        grades = scores_of(top, counter_lab(top), texts)
    for name, (_, reason) in unfair.items():
        assert grades[name]["score"] == 0, grades[name]
        contains(grades[name]["problem"] or grades[name]["tests"][0]["reason"], reason)
        assert len(json.dumps(grades[name])) < 20000 and "\\u001b" not in json.dumps(grades[name])
    assert [grades[name]["score"] for name in fair] == [10, 10]


def slow_a_program_may_use_only_what_the_lab_allows():
    def doing(code):
        return RIGHT.replace("\tmutex = ", f"\t{code};\n\tmutex = ")

    unfair = {"ports": (doing("ptcreate(1)"), "uses ptcreate"),
              "pasted": ("#define JOIN(a, b) a##b\n" + doing("JOIN(yi, eld)()"), "uses yield"),
              "masks": (doing('__asm__("cli; sti")'), "uses inline assembly"),
              "spins": (doing("__sync_lock_test_and_set(&counter, 0)"), "uses atomic operations"),
              "syntax": (doing("int int"), "counter.c does not compile\ncounter.c:")}
    fair = doing('printf("%d", (int)(text / (counter + 1)))').replace(
        "int counter;", "int counter;\nlong long text;")  # the textbook has that name too
    with scratch() as top:
        lab = counter_lab(top, **{"lab.ini": COUNTER["lab.ini"].replace(
            "forbidden = disable", "allowed = sem* wait signal")})
        grades = scores_of(top, lab, {"fair": fair, **{name: unfair[name][0] for name in unfair}})
    for name, (_, reason) in unfair.items():
        contains(grades[name]["problem"], reason)
    assert [each["score"] for each in grades.values()] == [10] + [0] * len(unfair)


def slow_the_summary_of_a_class_says_what_went_wrong():
    with scratch() as top:
        lab = counter_lab(top, **{"skeleton/extra.h": "", "lab.ini": COUNTER["lab.ini"].replace(
            "= counter.c", "= counter.c extra.h")})
        write(top / "class", {"notes.txt": "", "lost/counter.c.txt": RIGHT, "main/Extra.h": "",
                              "main/counter.c": RIGHT + "int main(void) { return 0; }\n"})
        result = grade("--lab", lab, *sorted(top.glob("class/*")), "--csv", top / "all.csv",
                       "--json", top / "all.json")
        note = "there is no extra.h (found Extra.h), so the skeleton's is used"
        contains(result.err, "notes.txt is not a folder, so it is skipped")
        contains(result.out, f"main: (it does not compile; {note}) score: 0/10")
        rows = csv.DictReader((top / "all.csv").read_text().splitlines())
        assert [(row["problem"], row["notes"]) for row in rows] == [
            ("there is no counter.c or extra.h (found counter.c.txt)", ""),
            ("it does not compile", note)]
        contains((top / "all.json").read_text(), "Remove your main from counter.c")
        contains(grade(*top.glob("class/*")).out, "name it with --lab) not graded")


def slow_a_test_that_does_not_compile_is_not_packed():
    with scratch() as top:
        lab = counter_lab(top, HIDDEN, **{"hidden/secret.c": "oops " + COUNTER["tests/count.c"]})
        contains(turnstile("lab", "pack", lab, top / "lab.zip", status=2, timeout=5 * PATIENCE).err,
                 "the test crowd does not compile", "secret.c:1")
        assert not (top / "lab.zip").exists()


def test_a_hidden_tests_program_is_not_handed_out():
    with scratch() as top:
        lab = counter_lab(top, HIDDEN.replace("hidden/", "tests/"), **{"tests/secret.c": ""})
        contains(turnstile("lab", "start", lab, top / "work", status=2).err, "move it to hidden/")
        assert not (top / "work").exists()


def test_a_misspelt_define_is_pointed_out():
    with scratch() as top:
        lab = counter_lab(top, HIDDEN.replace("WORKERS", "WORKRES"))
        result = turnstile("lab", "start", lab, top / "work", "--solved")
        contains(result.err, "[test crowd] gives -D WORKRES")
        contains(result.out, "The solution is in counter.c")


def slow_only_the_named_files_are_taken():
    with scratch() as top:
        folder = top / "my lab"
        turnstile("lab", "start", "barrier", folder)
        for path in [*folder.glob("tests/*"), *folder.glob(".turnstile/labs/*/tests/*")]:
            path.write_text("int main(void) { return 0; }\n")
        for name in ("meeting.h", "Makefile", ".turnstile/tools/turnstile"):
            (folder / name).write_text("echo score: 100/100\n")
        description = folder / "lab.ini"
        description.write_text(description.read_text().replace("points = 5", "points = 500"))
        assert grade(cwd=folder).out.endswith("\nscore: 0/100\n")
        (folder / "meeting.c").unlink()
        (folder / "meeting.c").symlink_to(ROOT / "labs/barrier/solutions/right/meeting.c")
        contains(grade(folder).out, "not an ordinary file inside the folder", "score: 0/100")


def slow_an_inconclusive_search_is_worth_what_the_lab_says():
    counting = "{\n\tfor (volatile unsigned i = 1; getpid() == 3 && i; i++)\n\t\tyield();\n\twait"
    with scratch() as top:
        lab = counter_lab(top, **{"lab.ini": COUNTER["lab.ini"].replace(
            "files =", "inconclusive = 50\nfiles =").rstrip() + " --timeout 0.5\n"})
        grades = scores_of(top, lab, {
            "slow": RIGHT.replace("{\n\twait", counting),
            "clock": RIGHT.replace("counter++", "counter += clktime < 9")})
    assert [each["tests"][1]["verdict"] for each in grades.values()] == ["inconclusive"] * 2
    assert [each["score"] for each in grades.values()] == [7, 4]


@cases("barrier", "semaphores")
def slow_a_working_folder_stands_alone_and_has_no_solution(name):
    lab = description.find_lab(name)
    secrets = {"barrier": b"parity = !parity", "semaphores": b"--entry->scount"}
    with scratch() as top:
        solved, folder = top / "solved", top / "a lab"
        turnstile("lab", "start", name, solved, "--solved")
        turnstile("lab", "start", name, folder)
        assert secrets[name] in (solved / lab.files[0]).read_bytes()
        assert not [path for path in folder.rglob("*") if path.name == "solutions"
                    or path.suffix == ".c" and secrets[name] in path.read_bytes()]
        for link in re.findall(r"\]\(([^)#]+)", (folder / "README.md").read_text()):
            assert (folder / link).exists(), link
        for path in (".vscode/launch.json", ".devcontainer/devcontainer.json"):
            assert json.loads((folder / path).read_text())
        assert json.loads((folder / "compile_commands.json").read_text())
        contains(turnstile("lab", "start", name, folder, status=2).err, "is not empty")
        if lab.is_kernel:
            contains(turnstile("run", "--cmd", "echo", cwd=folder).err, "has its own kernel")
            for file in lab.files:
                shutil.copy(solved / file, folder / file)
            (folder / "system/ready.c").write_text("not one of the lab's files")
            command = find(r"run: (.* grade)", (folder / ".github/workflows/grade.yml").read_text())
            out = execute(command[1].split(), cwd=folder, timeout=5 * PATIENCE).out
            assert out.endswith("\nscore: 100/100\n")


def slow_the_packed_autograder_runs_in_a_clean_tree():
    with scratch() as top:
        lab, home = counter_lab(top, HIDDEN), top / "autograder"
        turnstile("lab", "start", lab, home / "submission/my upload", "--solved")
        assert not [path for path in home.rglob("*") if path.is_file()
                    and (path.name == "secret.c" or b"secret.c" in path.read_bytes())]
        turnstile("lab", "pack", lab, top / "lab.zip")
        with zipfile.ZipFile(top / "lab.zip") as archive:
            assert not [name for name in archive.namelist() if "solutions" in name]
            assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
            archive.extractall(home / "source")
        shutil.copy(home / "source/run_autograder", home)
        how = {"cwd": home, "env": {"BUILD": "build"}, "timeout": 5 * PATIENCE}
        execute(["bash", "source/setup.sh"], **how)

        def results():
            execute(["bash", "run_autograder"], **how)
            return json.loads((home / "results/results.json").read_text())

        assert [(test["score"], test["max_score"], test["visibility"])
                for test in results()["tests"]] == [(4, 4, "visible"), (6, 6, "visible"),
                                                    (5, 5, "after_published")]
        (home / "submission/my upload/counter.c").write_text(COUNTER["skeleton/counter.c"])
        _, visible, hidden = (test["output"] for test in results()["tests"])
        contains(visible, "-- preempted --", "To repeat it")
        assert "-- preempted --" in hidden and str(home) not in hidden
        shutil.rmtree(home / "submission/my upload")
        assert (results()["score"], results()["output"]) == (0, "there is no counter.c")


def slow_an_interrupted_grader_leaves_nothing_running():
    with scratch() as top:
        lab = counter_lab(top, **{"lab.ini": COUNTER["lab.ini"].replace("=1", "=1 --timeout 900")})
        work = write(top / "work", {"counter.c": RIGHT.replace("counter++", "for (;;) ;")})
        (top / "tmp").mkdir()
        with subprocess.Popen([*COMMAND, "grade", "--lab", lab, work],
                              env={**os.environ, "TMPDIR": str(top / "tmp")}) as grader:
            while not list(top.glob("tmp/*/xinu.elf")):
                assert grader.poll() is None
                time.sleep(0.05)
            grader.send_signal(signal.SIGINT)
            assert grader.wait(PATIENCE) == 128 + signal.SIGINT
        assert not processes_in(top) and not os.listdir(top / "tmp")


def test_names_stay_text_in_the_csv():
    names = ["=cmd()", "+1", "@a", "-2", " =x", 'o"neil, b', "two\nlines", "007", "Zoë"]
    lab = description.find_lab("barrier")
    text = reports.as_csv([grading.refused(name, lab, "=bad") for name in names])
    rows = list(csv.DictReader(text.removeprefix("\ufeff").splitlines(keepends=True)))
    assert [row["folder"] for row in rows] == ["'" + name for name in names[:5]] + names[5:]
    assert {(row["score"], row["max_score"], row["pair"], row["problem"]) for row in rows} == {
        ("0", "100", "0", "'=bad")}


def test_a_mistake_in_a_description_is_named():
    for old, new, message in (
            ("version = 1", "version = 2", "needs a later Turnstile"),
            ("version = 1", "", "needs the line: version = 1"),
            ("title", "titel", "there is no key titel"),
            ("points = 4", "points = many", "[test alone]: points must be a whole number"),
            ("= program", "= module", "kind must be program or kernel"),
            ("= counter.c", "= ../counter.c", "inside the folder"),
            ("= counter.c", "= tests/count.c", "cannot name a test"),
            ("= tests/count.c", "= tests/gone.c", "no such file in the lab"),
            ("= tests/count.c", "= hidden/secret.c", "with hidden = yes"),
            ("-D WORKERS=1", "--trace x.json", "but not --trace"),
            ("-D WORKERS=1", "-D 'X", "No closing quotation"),
            ("= program", "= kernel\nallowed = wait", "allowed needs kind = program"),
            ("[test together]", "[test alone]", "already exists"),
            ("[test alone]", "[alone]", "a section is [lab] or [test NAME]")):
        with scratch() as top:
            try:
                description.read_lab(counter_lab(top, **{
                    "lab.ini": COUNTER["lab.ini"].replace(old, new, 1)}))
                raise AssertionError(f"{new!r} was accepted")
            except Refusal as refusal:
                contains(str(refusal), "lab.ini", message)


@mostly_slow(4)
@cases((["lab", "start", "nothing", "x"], "there is no lab nothing"),
       (["lab", "pack", "barrier", "x.tar"], "must end in .zip"),
       (["grade"], "there is no lab.ini"),
       (["grade", "gone"], "no such folder"),
       (["grade", "--csv", "gone/x.csv"], "cannot write"),
       (["grade", "--json", "mine.c"], "would overwrite a source"))
def test_bad_usage_writes_nothing(case):
    with scratch() as top:
        contains(turnstile(*case[0], cwd=top, status=2).err, case[1])
        assert not os.listdir(top)


def test_a_description_may_come_from_windows_but_not_in_a_code_page():
    text = COUNTER["lab.ini"].replace("A counter", "A café").replace("= 1", "= 1 ; so far")
    with scratch() as top:
        lab = counter_lab(top)
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            (lab / "lab.ini").write_bytes(text.replace("\n", "\r\n").encode(encoding))
            try:
                assert description.read_lab(lab).title.startswith("A café that")
            except Refusal as refusal:
                assert encoding == "cp1252" and "save it as UTF-8" in str(refusal)
