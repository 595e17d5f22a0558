"""The policies, and gantt against the textbook's exercises."""
import re

from support import (POLICIES, PROMPT, ROOT, TEST, cases, contains, find, interactive, mostly_slow,
                     reported_results, shell, turnstile)


def jobs(bursts, arrivals=None, ranks=None):
    return " ".join(f"P{i + 1}:{arrivals[i] if arrivals else 0}:{burst}"
                    + (f":{ranks[i]}" if ranks else "") for i, burst in enumerate(bursts))


EXERCISES = [
    ("fcfs " + jobs([24, 3, 3]), "waiting time: 17.00"),
    ("fcfs " + jobs([3, 3, 24]), "waiting time: 3.00"),
    ("sjf " + jobs([6, 8, 7, 3]), "waiting time: 7.00"),
    ("srtf " + jobs([8, 4, 9, 5], [0, 1, 2, 3]), "waiting time: 6.50"),
    ("rr -q 4 " + jobs([24, 3, 3]), "waiting time: 5.67"),
    *[(f"rr -q {quantum} " + jobs([6, 3, 1, 7]), f"turnaround time: {time}") for quantum, time in
      enumerate("11.00 11.50 10.75 11.50 12.25 10.50 10.50".split(), 1)],
    ("priority-np " + jobs([10, 1, 2, 1, 5], ranks=[3, 1, 4, 5, 2]), "waiting time: 8.20"),
    ("priority -q 2 " + jobs([4, 5, 8, 7, 3], ranks=[3, 2, 2, 1, 3]), "waiting time: 13.80"),
    ("fcfs " + jobs([1] * 64), "waiting time: 31.50"),
]


@cases((), ("--seed", "7"), ("--policy", "mlfq", "--cmd", "hog &", TEST / "data/jobs.c"))
def test_textbook_figures(options):
    out = turnstile("run", *options, *[f"--cmd=gantt {line}" for line, _ in EXERCISES]).out
    reports = out.split("average response time")
    for (line, figure), report in zip(EXERCISES, reports):
        contains(report, f"average {figure}\n")
    assert len(reports) == len(EXERCISES) + 1


def chart(line):
    out = shell(f"gantt {line}").partition("\n\n")[0].splitlines()
    names = [name for row in out[::2] for name in row.replace("|", " ").split()]
    return " ".join(f"{name}@{time}" for name, time in
                    zip(names, [time for row in out[1::2] for time in row.split()[:-1]]))


@cases(("rr -q 2 A:0:4 B:2:2", "A@0 B@2 A@4"), ("srtf A:0:4 B:1:3", "A@0 B@4"),
       ("sjf A:2:3 B:1:3 C:0:5", "C@0 A@5 B@8"), ("fcfs A:2:4,3,2", "idle@0 A@2 idle@6 A@9"),
       ("priority -q 9 A:0:2:2 B:2:1:1", "A@0 B@2"),
       ("srtf A:1:3 B:0:4", "B@0 A@4"),
       ("mlq --levels 2,0 A:0:3:2 B:1:3:1 C:1:3:1", "A@0 B@1 C@3 B@5 C@6 A@7"),
       ("mlfq A:0:30 B:0:30", "A@0 B@8 A@16 B@32 A@48 B@54"),
       ("mlfq --levels 2,0 --promote 5 A:0:20 B:0:5", "A@0 B@2 A@4 B@9 A@11"),
       ("aging -q 2 --aging 3 A:0:9:1 B:0:2:2", "A@0 B@4 A@6"))
def test_chart(case):
    assert chart(case[0]).startswith(case[1])


def test_all_compares_them_and_puts_the_policy_back():
    out = shell("sched rr -q 5", "gantt all " + jobs([24, 3, 3]), "sched")
    find(r"^fcfs +17.00 +27.00 +17.00", out)
    find(r"^sjf +3.00", out)
    contains(out, "policy rr: --quantum 5", *POLICIES)


@cases(("fcfs", "at least one"), ("fcfs A", "NAME:ARRIVAL"), ("fcfs A:0", "NAME:ARRIVAL"),
       ("fcfs A:-1:2", "arrival"), ("fcfs A:0:0", "burst"), ("fcfs A:0:1.5", "burst"),
       ("fcfs A:0:1,2", "end with CPU"), ("fcfs A:0:1:x", "rank"), ("fcfs A:0:1:1:1", "NAME:"),
       ("fcfs A:0:1 A:0:1", "that name"), ("fcfs A:9999:9999", "too long"),
       ("rr -q 0 A:0:1", "from 1"), ("rr A:0:1 -q", "needs a value"), ("nosuch A:0:1", "no policy"))
def test_malformed(case):
    contains(shell(f"gantt {case[0]}", status=1), case[1])


def test_a_bad_policy_at_boot_is_bad_usage():
    contains(turnstile("run", "--policy", "nosuch", status=2).out, "no such policy", "priority-np")
    contains(turnstile("run", "--levels", "8,,1", status=2).out, "commas")


@mostly_slow(3)
@cases(*POLICIES[1:])
def test_the_primitives_under(policy):
    results = reported_results(turnstile("run", "--seed", "0", "--policy", policy,
                                         TEST / "kernel/primitives.c"))
    assert not any(results.values()), results


def test_control_c_gets_the_shell_back_under_every_policy():
    with interactive(TEST / "data/jobs.c") as terminal:
        for policy in POLICIES:
            terminal.ask(f"sched {policy}")
            terminal.type("hog\r")
            terminal.expect("hogging")
            terminal.type("\x03")
            terminal.expect(PROMPT)
        terminal.type("top\r")
        terminal.expect("policy mlfq")
        terminal.expect("policy mlfq")
        terminal.type("q")
        terminal.expect(PROMPT)


def test_a_new_policy_is_one_file():
    out = shell("gantt lottery -q 1 A:0:200:1 B:0:200:751", options=[ROOT / "examples/lottery.c"])
    finish = int(re.findall(r"^A +0 +200 +1 +(\d+)", out, re.MULTILINE)[0])
    assert 230 < finish < 275  # A holds 999 of 1248 tickets
