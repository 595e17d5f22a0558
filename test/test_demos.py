"""Every demo keeps the common rules, and shows what it claims to."""
import re

from support import cases, contains, find, shell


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
    formed = int(find(r"convoy formed at letter (\d+)", result)[1])
    assert not re.search(r"(.)\1", letters[formed + 3:]) and len(letters) > formed + 190
    if seed == "0":
        assert all(17 <= len(run[0]) <= 23 for run in
                   list(re.finditer(r"(.)\1*", letters[:formed]))[:3])
        find(r"0\.0\d switches a letter before and [12]\.\d\d after", result)


def test_prodcons_with_many_processes():
    contains(result_of("demo prodcons semaphores --producers 30 --consumers=7 --items 9 --slots 1")[1],
             "all 270 items arrived once and in order")


def test_a_demo_that_runs_out_of_processes_cleans_up():
    out = shell("demo prodcons --producers 90 --consumers 90", "uptime", status=1)
    contains(out, "not enough free processes", "3 processes")


def test_race():
    find(r"unprotected: [1-9]\d* of \d+ updates lost; semaphore: 0 of", result_of("demo race")[1])
