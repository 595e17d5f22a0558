"""The trace, in the terminal and as files."""
import json
import shutil
from bisect import bisect_right
from collections import defaultdict
from xml.etree import ElementTree

from support import (BUILD, ROOT, Skipped, TEST, cases, contains, execute, find, interactive,
                     mostly_slow, run_text, scratch, shell, turnstile)

STUCK = TEST / "faults/stuck.c"
TOKEN = find(r"^opposite_order.c (\S+)", (TEST / "check/tokens.txt").read_text())[1]
PARSER = ["@paulirish/trace_engine@0.0.71", "third-party-web@0.30.0"]  # and all that it needs
# A name, the status, standard input, and the words after turnstile run.
RUNS = [
    ("exits", 0, "", [ROOT / "examples/hello.c"]),
    ("deadlock", 3, "", [STUCK, "--seed", "0"]),
    ("processors", 0, "", ["--cpus", "2", "--cmd", "demo prodcons semaphores",
                           "--cmd", "demo smp-masking --ms 10"]),
    ("seeded processors", 0, "", ["--cpus", "3", "--seed", "1", "--cmd", "demo balance --ms 20"]),
    ("replay", 1, "", [TEST / "check/opposite_order.c", "--replay", TOKEN]),
    ("input and locks", 0, "demo inversion\ndemo deadlock\n", ["--seed", "0"]),
    ("overflow", 0, "", ["--seed", "0", "--cmd", "demo race semaphore --ms 200"]),
]


def traced(*words, run=turnstile, **how):
    with scratch() as folder:
        result = run(*words, "--trace", folder / "t.json", "--trace", folder / "t.svg", **how)
        picture = ElementTree.parse(folder / "t.svg")
        return (result, json.loads((folder / "t.json").read_text())["traceEvents"],
                [node.text for node in picture.iterfind(".//{*}text")])


def nanoseconds(microseconds):
    return round(1000 * microseconds)


def assert_well_formed(events):
    """What Perfetto's importer asks for: no slice is negative or overlaps another, and both ends
    of each flow lie inside a slice. Also, no processor runs two processes at once."""
    lanes, processors = defaultdict(list), defaultdict(list)
    for event in events:
        if event["ph"] == "X":
            start = nanoseconds(event["ts"])
            assert start >= 0 and event["dur"] > 0, event
            lanes[event["tid"]].append((start, start + nanoseconds(event["dur"])))
            if event["name"] == "running":
                processors[event["args"].get("processor")].append(lanes[event["tid"]][-1])
    for spans in [*lanes.values(), *map(sorted, processors.values())]:
        assert not [(a, b) for a, b in zip(spans, spans[1:]) if a[1] > b[0]]
    flows = [event for event in events if event["ph"] in "sf"]
    assert flows
    for event in flows:
        time, spans = nanoseconds(event["ts"]), lanes[event["tid"]]
        latest = bisect_right(spans, (time, float("inf"))) - 1
        assert latest >= 0 and time < spans[latest][1], event
    begun = {event["id"]: event["ts"] for event in events if event["ph"] == "b"}
    assert all(begun[event["id"]] < event["ts"] for event in events if event["ph"] == "e")


@mostly_slow(2)
@cases(*RUNS)
def test_slices_and_flows_are_well_formed(case):
    _, status, typed, words = case
    assert_well_formed(traced("run", *words, input=typed, status=status)[1])


def test_a_process_runs_until_it_has_woken_its_parent():
    events = traced("run", "--seed", "0", "--cmd", "echo")[1]
    lanes = {event["args"]["name"]: event["tid"]
             for event in events if event["name"] == "thread_name"}
    last = [event for event in events if event["ph"] == "X" and event["tid"] == lanes["echo"]][-1]
    [wakeup] = [event for event in events if event["ph"] == "s" and event["tid"] == lanes["echo"]]
    assert last["args"] == {"ended": "exited"}
    assert last["ts"] < wakeup["ts"] < last["ts"] + last["dur"]


def installed_parser():
    folder = BUILD / "trace-parser"
    if not (shutil.which("node") and shutil.which("npm")):
        raise Skipped("it needs node and npm")
    folder.mkdir(parents=True, exist_ok=True)
    result = execute(["npm", "install", "--prefix", folder, "--ignore-scripts", "--save-exact",
                      "--prefer-offline", "--no-audit", "--fetch-retries=0",
                      "--fetch-timeout=30000", *PARSER], status=None)
    if result.returncode != 0:
        raise Skipped(f"npm could not install {PARSER[0]}")
    return folder / "node_modules/@paulirish/trace_engine"


def slow_the_parser_of_chrome_devtools_loads_every_slice():
    parser = installed_parser()
    for name, status, typed, words in RUNS:
        events = traced("run", *words, input=typed, status=status)[1]
        parsed = json.loads(execute(["node", TEST / "data/parse_trace.mjs", parser],
                                    input=json.dumps(events)).out)
        names = {event["tid"]: event["args"]["name"]
                 for event in events if event["name"] == "thread_name"}
        slices = [event for event in events if event["ph"] == "X"]
        assert sorted(parsed["slices"], key=lambda event: event["tid"]) == slices, name
        assert {int(tid): found for tid, found in parsed["threads"].items()} == names, name
        assert_well_formed(parsed["slices"] + [event for event in events if event["ph"] in "sf"])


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
    result, events, labels = traced("run", "--seed", "0",
                                    "--cmd", "trace demo race semaphore --ms 200")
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
