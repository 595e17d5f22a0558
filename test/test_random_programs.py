"""The reductions must change no verdict, and what a seeded run can show must not get ok.

FIRST=100 PROGRAMS=2000 python3 test/run.py --slow random_programs tries more of them.
"""
import os
import re

from random_programs import random_program
from support import cases, find, program, turnstile

FIRST = int(os.environ.get("FIRST", 0))
PLAIN_SECONDS = 3  # an unfinished search still lists outcomes that the other must reach


def search(path, *options):
    out = turnstile("check", path, "--timeout=100", *options, status=None).out
    assert "not when it was repeated" not in out, out
    return find(r"^verdict: (\w+)$", out)[1], out


def outcomes_in(out):
    return list(dict.fromkeys(re.findall(r"final (-?\d+)$", out, re.MULTILINE)))


def compare(path, seed):
    plain, listing = search(path, "--no-reduction", "--outputs", f"--timeout={PLAIN_SECONDS}")
    outcomes = outcomes_in(listing)
    if plain in ("ok", "inconclusive"):
        seeded = turnstile("run", path, "--seed", str(seed + 1), status=None)
        left = {" ".join(sorted(names.split())) for names in re.findall(r"left:(.*)", seeded.out)}
        has_heartbeat = 'kprintf(".")' in path.read_text()
        fails = seeded.returncode != 0 or (len(left) > 1 if has_heartbeat else left != {""})
        if plain == "ok":
            assert not fails and set(outcomes_in(seeded.out)) <= set(outcomes), seeded.out
        plain = "failure" if fails else plain
        outcomes += outcomes_in(seeded.out) * (plain != "ok")
    if plain not in ("ok", "inconclusive"):
        verdict, out = search(path)
        assert verdict != "ok", f"{listing}\n{out}"
        return "wrong"
    if seed % 3 == 0 or not outcomes:
        verdict, out = search(path)
        assert plain != "ok" or verdict == "ok", out
        return plain
    # The outcome that was listed last needs the most preemptions.
    verdict, out = search(path, "-D", f"FORBIDDEN={outcomes[-1]}")
    assert verdict == "assertion" or (plain != "ok" and verdict != "ok"), f"{outcomes[-1]}\n{out}"
    return plain


# In program 2971, a mutex is taken only by trylock.
@cases(*range(FIRST, FIRST + int(os.environ.get("PROGRAMS", 16))), 2971)
def slow_the_searches_and_a_seed_agree(seed):
    with program(random_program(seed)) as path:
        try:
            return {f"({compare(path, seed)})": None}
        except AssertionError as error:
            raise AssertionError(f"{error}\n{path.read_text()}")
