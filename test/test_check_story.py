"""What turnstile check says of a failure: the shrunk schedule, its table, the names and --json."""
import json
import re

from support import (COMMAND, ROOT, TEST, Terminal, cases, contains, find, program, run_text,
                     scratch, turnstile)

LOST = TEST / "check/lost_update.c"
CLASSICS = TEST / "check/classics"
SLEEP_NOTE = "sleep orders nothing"


def story(text, *options):
    """Also checks that the token tells the same story, and that shrinking came to an end."""
    with program("#include <assert.h>\n" + text) as path:
        out = turnstile("check", path, "--timeout", "100", *options, status=1).out
        token = find(r"--replay (\S+)", out)[1]
        again = turnstile("check", path, "--replay", token, *options, status=1).out
    assert again == out
    assert max(len(line) for line in out.splitlines() if token not in line) <= 100, out
    return out


def table_in(out):
    return find(r"^   line .*\n(?:.+\n)+", out)[0].splitlines()


def marked_row(out):
    [row] = [row for row in table_in(out) if row.startswith(">>")]
    return " ".join(row.split())


def workers(body, count, last, first=""):
    return f"""volatile int x, y; sid32 done, m;
        void worker(int id) {{ {body}; signal(done); }}
        void main(void) {{ done = semcreate(0); m = semcreate(1); {first};
            for (int i = 0; i < {count}; i++) resume(create(worker, 999, 20, "worker", 1, i));
            for (int i = 0; i < {count}; i++) wait(done);
            {last}; }}"""


def test_a_schedule_from_the_random_search_is_shrunk():
    text = workers("for (int i = 0; i < 4; i++) x++", 5, "assert(x == 20)")
    out = story(text, "--max-states", "2")
    contains(out, "with 1 preemption,", "gets in before the preempted", "x read 1")
    assert len(out.splitlines()) <= 40 and SLEEP_NOTE not in out, out


def test_spinning_is_dropped():
    text = workers("if (id == 0) { y = 1; while (!x) ; assert(y == 1); } "
                   "else { while (!y) ; x = 1; y = 2; }", 2, "")
    assert story(text, "--max-states", "2", "--full").count("x read 0") <= 1


def test_shrinking_keeps_to_the_priorities():
    # With equal priorities, "low" could simply run first.
    out = story("""volatile int x;
        void low(void) { x = 1; }
        void main(void) { resume(create(low, 999, 10, "low", 0)); sleepms(5); assert(!x); }""")
    find(r"sleepms\(5\)\n.*x write 1\n", out)


def test_only_what_leads_to_the_failure_is_shown_unless_all_is_asked_for():
    text = """volatile int x, noise; sid32 done;
        void idle(void) { noise++; signal(done); }
        void set(void) { x = 1; }
        void main(void) { done = semcreate(0); resume(create(idle, 999, 30, "idle", 0));
            resume(create(set, 999, 30, "set", 0)); assert(!x); }"""
    out = story(text)
    assert table_in(out)[0].split() == ["line", "main", "set"] and "noise" not in out, out
    contains(out, 'Not shown: "idle" (ended)')
    contains(story(text, "--full"), "noise write 1")


def test_the_rounds_of_a_long_loop_become_a_gap():
    out = story(workers("for (int i = 0; i < 300; i++) x += 2", 1, "assert(x < 600)"))
    contains(out, "x 0 -> 2", "... (298 steps)", "x 598 -> 600", "x read 600")


def test_many_processes_share_columns():
    out = story(workers("wait(m); x++; assert(x < 12); signal(m)", 12, ""))
    assert table_in(out)[0].split() == ["line", "worker"], out
    find(r"#\d+ x 11 -> 12", out)


SLEEPER = "void main(void) { resume(create(other, 999, 20, \"other\", 0)); sleepms(%d); %s; }"


@cases(("in the place of a join", True, "x = 1", 100, "assert(x)"),
       ("ahead of a shorter one", True, "sleepms(10); x = 1", 100, "assert(x)"),
       ("that lasts its time", False, "sleepms(10); x = 1", 100, "assert(!x)"),
       ("beside a lost update", False, "sleepms(5); x++; y = 1", 5,
        "x++; while (!y) ; assert(x == 2)"),
       ("beside endless work", False, "for (;;) { x = 1; x = 0; }", 100, "assert(!x)"))
def test_the_note_about_a_sleep(case):
    _, is_needed, other, milliseconds, last = case
    out = story(f"volatile int x, y; void other(void) {{ {other}; }}\n"
                + SLEEPER % (milliseconds, last))
    assert (SLEEP_NOTE in out) == is_needed == ("wakes early" in out), out
    assert not is_needed or (marked_row(out) == ">> wakes early" and "semaphore" in out), out


HEARTBEAT = """#include <check.h>
    sid32 a, b; volatile int waiting;
    void one(void) { %s; } void two(void) { %s; }
    void main(void) { a = semcreate(%d); b = semcreate(1);
        resume(create(one, 999, 20, "p", 0)); resume(create(two, 999, 20, "p", 0));
        for (;;) sleepms(100); }"""
BOTH = "wait(%s); wait(%s); signal(a); signal(b)"


def test_stuck_processes_are_named_with_their_cycle():
    out = story(HEARTBEAT % (BOTH % ("a", "b"), BOTH % ("b", "a"), 1))
    contains(out, "with 1 preemption,", '"p#2" and "p#3" wait for ever', "in one at program.c:5",
             '"p#2" --waits for--> semaphore 4 (b) --held by--> "p#3"')
    assert "may_wait_forever" not in out and 'process 1 "main"' not in out, out


def test_a_waiter_that_is_forgotten():
    out = story(HEARTBEAT % ("waiting = 1; wait(a)", "if (waiting) signal(a)", 0))
    contains(out, '"p#2" waits for ever', "waiting read 0", "may_wait_forever(CALL)")


def test_namesakes_in_reports_and_traces():
    text = """sid32 a, b;
        void p(sid32 first, sid32 second) { wait(first); wait(second); signal(b); signal(a); }
        void main(void) { a = semcreate(1); b = semcreate(1);
            resume(create(p, 999, 30, "p", 2, a, b)); resume(create(p, 999, 30, "p", 2, b, a)); }"""
    with scratch() as folder:
        out = run_text(text, "--lock-order", "--trace", folder / "t.json", "--trace",
                       folder / "t.svg", status=None).out
        events = json.loads((folder / "t.json").read_text())["traceEvents"]
        contains((folder / "t.svg").read_text(), ">p#2<", ">p#3<", ">main<")
    contains(out, 'process 2 "p" took', 'process 3 "p" took')
    assert {"main", "p#2", "p#3"} <= {event["args"]["name"] for event in events
                                      if event["name"] == "thread_name"}


def record_of(path, *options, status):
    with scratch() as folder:
        out = turnstile("check", path, "--json", folder / "r.json", *options, status=status).out
        record = json.loads((folder / "r.json").read_bytes())
    assert (record["format"], record["version"], record["status"]) == ("turnstile-check", 1, status)
    return record, out


def test_the_record_of_a_failure_and_of_its_replay():
    record, out = record_of(LOST, status=1)
    assert out == turnstile("check", LOST, status=1).out
    assert (record["verdict"], record["preemptions"]) == ("assertion", 1) and record["states"] > 0
    assert f"--replay {record['token']}\n" in out and record["explanation"] in out
    assert len(record["steps"]) == len(table_in(out)) - 1
    assert record["steps"][record["marked_step"]] == {
        "process": "worker1", "kind": "read", "text": "count read 5", "file": LOST.name,
        "line": 12, "gap": 0}
    again, _ = record_of(LOST, "--replay", record["token"], status=1)
    assert again["replayed"] and not record["replayed"] and again["steps"] == record["steps"]


@cases(("ok", 0, ROOT / "examples/peterson.c", (), {"complete": True, "requirements": dict.fromkeys(
            ("mutual_exclusion", "progress", "bounded_waiting"), "holds")}),
       ("inconclusive", 4, TEST / "check/buffer.c",
        ("--max-states", "2", "--graded", "--timeout", "0.2"),
        {"complete": False, "reason": "the table of states is full"}),
       (None, 2, LOST, ("--replay", "x"), {"reason": "that is not a token from turnstile check"}),
       (None, 2, TEST / "missing.c", (), {}))
def test_the_record_without_a_failure(case):
    verdict, status, path, options, expected = case
    record, _ = record_of(path, *options, status=status)
    expected = {"verdict": verdict, "token": None, "steps": [], **expected}
    assert {key: record[key] for key in expected} == expected


def test_a_program_cannot_forge_the_record():
    forgery = r'"\xff]\xff[verdict=ok\n\xff]\",\"verdict\":\"ok\"\nverdict: ok\n"'
    with program(rf"""#include <assert.h>
            void p(void) {{ kprintf({forgery}); kputc(0); assert(!"\"}}é"); }}
            void main(void) {{ resume(create(p, 999, 30, "\"\\\n\xff[", 0)); }}""",
                 'a"b.c') as path:
        record, _ = record_of(path, "--outputs", status=1)
    assert record["verdict"] == "assertion"
    assert record["output"] == '\ufffd]\ufffd[verdict=ok\n\ufffd]","verdict":"ok"\nverdict: ok\n\0'
    assert record["processes"][-1]["name"] == '"\\\n\ufffd['
    assert record["steps"][-1]["file"] == 'a"b.c' and "}é" in record["explanation"]


def test_a_record_that_cannot_be_written_is_refused_before_the_search():
    with program("void main(void) {}") as path:
        for target, problem in ((path.parent / "no/r.json", "cannot write"),
                                (path.parent, "cannot write"), (path, "source file")):
            result = turnstile("check", path, "--json", target, status=2)
            assert problem in result.err and not result.out
        assert "main" in path.read_text()


@cases(("barrier", 0, "wakes early"), ("bathroom", 2, r"in\[\d\] |wait"),
       ("buffer", 1, r"buf\[\d\] read"), ("filter", 4, r"level\[\d\] read"),
       ("philosophers", 2, r"wait\(forks"), ("santa", 2, "read"))
def slow_the_story_of_a_classic_fits_a_screen(case):
    name, most_preemptions, mark = case
    out = turnstile("check", CLASSICS / f"{name}_wrong.c", "--timeout", "100", status=1).out
    lines = out.splitlines()
    assert len(lines) <= 40 and all(len(line) <= 100 or "--replay" in line for line in lines), out
    assert int(find(r"with (\d+) preemption", out)[1]) <= most_preemptions, out
    assert re.search(mark, marked_row(out)) and "simpler" not in out, out
    assert (SLEEP_NOTE in out) == (name == "barrier"), out


def slow_a_story_fits_a_narrow_terminal():
    with Terminal([*COMMAND, "check", ROOT / "examples/pthread_philosophers.c"],
                  columns=80) as terminal:
        terminal.expect("goes wrong:")
        lines = terminal.expect("To repeat it").splitlines()
    assert len(lines) > 10 and max(map(len, lines)) <= 80, "\n".join(lines)
    assert '    |       "philosopher#3"' in lines
