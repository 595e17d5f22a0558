"""The trace, in the terminal and as files."""
import json
from xml.etree import ElementTree

from support import TEST, cases, contains, find, interactive, run_text, scratch, shell, turnstile

STUCK = TEST / "faults/stuck.c"


def traced(*words, run=turnstile, **how):
    with scratch() as folder:
        result = run(*words, "--trace", folder / "t.json", "--trace", folder / "t.svg", **how)
        picture = ElementTree.parse(folder / "t.svg")
        return (result, json.loads((folder / "t.json").read_text())["traceEvents"],
                [node.text for node in picture.iterfind(".//{*}text")])


def test_the_events_of_a_deadlock():
    _, events, labels = traced("run", STUCK, "--seed", "0", status=3)
    lanes = {event["args"]["name"]: event["tid"]
             for event in events if event["name"] == "thread_name"}
    left = [event for event in events if event["ph"] == "X" and event["tid"] == lanes["left"]]
    assert [event["name"] for event in left] == [
        "suspended", "ready", "running", "sleeping", "ready", "running", "waiting"]
    assert 9000 < left[3]["dur"] <= 10000 and left[-1]["args"] == {"for": "semaphore 4"}
    assert all(abs(a["ts"] + a["dur"] - b["ts"]) < 0.002 for a, b in zip(left, left[1:]))
    assert [event["args"]["count"] for event in events if event["name"] == "semaphore 3"] == [0, -1]
    flows = [(event["ph"], event["tid"]) for event in events if event.get("id") == 2]
    assert flows == [("s", lanes["main"]), ("f", lanes["left"])]
    assert {"left", "right", "running", "wakes", "time (ms)"} <= set(labels)


def test_reasons_and_lock_holders():
    _, events, _ = traced("run", "--seed", "0", "--cmd", "demo livelock random", "--cmd",
                          "demo convoy semaphore")
    reasons = {event["args"].get("ended") for event in events if event["name"] == "running"}
    assert {"yielded", "quantum ended", "preempted", "blocked", "exited"} <= reasons
    assert {"holder": "polite0"} in [event["args"] for event in events if event["ph"] == "b"]


@cases(("*(int *)0 = 1;", 1), ("for (;;) ;", 124))
def test_it_is_written_however_the_run_ends_and_names_stay_text(case):
    text = 'void f(void) { %s } ' \
           'void main(void) { resume(create(f, 999, 9, "<a>&\\"\\\\\\1\\xff", 0)); }'
    _, events, labels = traced(text % case[0], "--timeout", "2", run=run_text, status=case[1])
    assert '<a>&"\\\1\ufffd' in [event["args"]["name"] for event in events if event["ph"] == "M"]
    assert '<a>&"\\\ufffd\ufffd' in labels


def test_overflow_is_said():
    result, events, labels = traced("run", "--seed", "0", "--cmd", "trace demo race semaphore")
    for text in (result.out, result.err, events[-1]["name"], labels[-1] + labels[-2]):
        contains(text, "overflowed")


@cases("2", "7", "9")
def test_tracing_does_not_change_a_seeded_run(seed):
    words = "run", TEST / "data/racy.c", "--seed", seed
    assert traced(*words)[0].out == turnstile(*words).out


def test_lanes_in_the_terminal():
    out = shell("trace demo inversion plain")
    find(r"^medium +\| *\+?z*\+?#{30,}", out)
    find(r"^low +\|.*-{30,}\+?#+", out)
    assert "\x1b" not in out
    with interactive() as terminal:
        contains(terminal.ask("trace sleep 0.05"), "\x1b[34mz")


@cases("out.txt", "/nowhere/out.json")
def test_a_bad_destination_is_refused_first(name):
    assert turnstile("run", STUCK, "--trace", name, status=2).out == ""
