"""The quick form of the stress test. `make stress` is the long one."""
from support import POLICIES, TEST, cases, find, mostly_slow, shell

STRESS = TEST / "stress/stress.c"


def stress(*options):
    out = shell("stress 40000", options=[STRESS, *options])
    find(r"^stress: 400\d\d calls, [1-9]\d+ kills, \d{3} audits: ok$", out)


@cases("1", "2", "3")
def test_seed(seed):
    stress("--seed", seed)


@mostly_slow(3)
@cases(*POLICIES[1:])
def test_under(policy):
    stress("--seed", "4", "--policy", policy)
