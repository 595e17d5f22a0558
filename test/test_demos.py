"""Every demo keeps the common rules, and shows what it claims to."""
import re

from support import cases, contains, find, mostly_slow, shell


def result_of(line, **how):
    """Runs a demo, checks that it leaks nothing, and returns its output and its last line."""
    out = shell("memstat", "sem", "echo BEGIN", line, "echo END", "memstat", "sem", "audit", **how)
    before, body, after = re.split(r"^(?:BEGIN|END)\n", out, flags=re.MULTILINE)
    assert re.sub(r"output +\d+", "", after).startswith(re.sub(r"output +\d+", "", before)), out
    assert body.splitlines()[-1].startswith("result: "), body
    return body, body.splitlines()[-1]


def test_each_is_listed_and_has_help():
    names = [line.split()[0] for line in shell("demo").splitlines()[:-1]]
    assert {"convoy", "prodcons", "race"} <= set(names)
    out = shell(*[f"demo {name} --help" for name in names])
    contains(out, *[f"usage: demo {name}" for name in names])


@cases("0", "1", "2")
def test_the_convoy_forms_and_stays(seed):
    body, result = result_of("demo convoy semaphore", options=["--seed", seed])
    letters = "".join(re.findall(r"^[ABC]+$", body, re.MULTILINE))
    formed = int(find(r"convoy formed: at letter (\d+)", result)[1])
    assert not re.search(r"(.)\1", letters[formed + 3:]) and len(letters) > formed + 190
    if seed == "0":
        assert all(17 <= len(run[0]) <= 23 for run in
                   list(re.finditer(r"(.)\1*", letters[:formed]))[:3])
        find(r"0\.0\d switches a letter before and [12]\.\d\d after", result)


def test_prodcons_with_many_processes():
    line = "demo prodcons semaphores --producers 30 --consumers=7 --items 9 --slots 1"
    contains(result_of(line)[1], "all 270 items arrived once and in order")


def test_a_demo_that_runs_out_of_processes_cleans_up():
    out = shell("demo prodcons --producers 90 --consumers 90", "uptime", status=1)
    contains(out, "not enough free processes", "3 processes")


def test_race():
    find(r"unprotected: [1-9]\d* of \d+ updates lost; semaphore: 0 of", result_of("demo race")[1])


def slow_reorder_does_not_blame_the_host_for_a_seed():
    result = shell("demo reorder store-buffer --ms 10", options=["--cpus", "2"]).splitlines()[-1]
    assert "0 times" in result and "--seed rules" in result and "host" not in result, result


SHOWS = {
    "banker": [r"P0 asking for 3 is refused as unsafe",
               r"for 1 is granted, safe sequence P1 P2 P0"],
    "banker --total 10/5/7 --max 7/5/3,3/2/2,9/0/2,2/2/2,4/3/3 --held 0/1/0,2/0/0,3/0/2,2/1/1,0/0/2"
    " --request 1:1/0/2,4:3/3/0,0:0/2/0": [
        r"1/0/2 is granted, safe sequence P1 P3 P4 P0 P2; .* lack of units; .* unsafe$"],
    "coherence": [r"statements: [^;]*not equal; pairs: a = (\d+), b = \1, equal"],
    "convoy": [r"semaphore: convoy formed", r"barging: no convoy.* 0\.\d\d after"],
    "deadlock": [r"opposite: deadlock, with 1 cycle", r"ordered: both finished",
                 r"units: .* 0 deadlocked, 0 killed, 4 f", r"2 deadlocked, 1 killed, 1 finished"],
    "echo-race": [r"shared: [1-9]\d* of 16 .*semaphore: 0 of 16"],
    "event": [r"semaphore: 12 of 12 .*condition: [1-6] of 12"],
    "hardware-locks": [r"masking: correct, 0 spins", r"test-and-set: correct, \d+ [^;]* \d\d times",
                       r"swap: correct", r"cmpxchg: correct", r"bounded: correct.* [1-3] times"],
    "herd": [r"all: 200 wake-ups for 20 jobs; one: 20 wake-ups"],
    "inversion": [r"plain: high waited 5\d ms; inheritance: high waited \d ms"],
    "livelock": [r"in-step: livelock, 0 finished.*random: 2 finished"],
    "lost-wakeup": [r"unguarded: .*found 0 .*stuck; atomic: .*found 1 .*went on"],
    "masking": [r"masked: .* (19|20|21)\.\d ms; semaphore: .* 1\.\d ms"],
    "mutex-attempts": [r"one-flag: mutual exclusion broken", r"alternation: no progress once",
                       r"test-then-set: mutual exclusion broken",
                       r"set-then-test: no progress: all",
                       r"back-off: no progress: all", r"dekker: correct", r"peterson: correct"],
    "philosophers": [r"naive: deadlock after 0 meals(; [\w-]+: 20 meals in \d+ ms){4}$"],
    "prodcons": [r"unsynchronized: [1-9]\d* of 12 items went astray", r"swapped: deadlock",
                 *[rf" {name}: all \d+ items" for name in
                   "semaphores two-semaphores two-mutexes monitor port pipe".split()]],
    "readers-writers": [r"readers-first: writers starved.*first: readers starved.*nobody starved"],
    "semaphore-builds": [r"spinning: deadlock", r"rechecking: .* 9 times; hand-off: [^;]* 0 times"],
    "starvation": [r"low starved; fifo: turns 1\d, 1\d and 1\d$"],
    "turns": [r"notify: stuck.*notify-all: 20 turns, 70 wake-ups; conditions: 20 turns, 19 wake"],
    "fcfs-convoy": [r"fcfs: .* 89 ms .*rr: .* 11 ms"],
    "aging": [r"priority: .* at 120 ms .*aging: .* at 32 ms"],
    "mlfq": [r"rr: the typist waited 27 ms.*mlfq: the typist waited 0 ms"],
}


@mostly_slow(3)
@cases(*SHOWS)
def test_shows_its_point(line):
    for seed in ("0", "5"):
        result = result_of(f"demo {line}", options=["--seed", seed])[1]
        for pattern in SHOWS[line]:
            find(pattern, result)


@cases(("--max 6,x", "not a list"), ("--held 1,2", "as many"), ("--held 7,0,0", "P0 holds more"),
       ("--request 9:1", "no process P9"), ("--total 4/4", "each row needs 2"))
def test_a_bad_state_for_the_banker(case):
    contains(shell(f"demo banker {case[0]}", status=1), case[1])
