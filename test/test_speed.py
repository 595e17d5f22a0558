"""Instruction counts repeat exactly, so their limits can be tests. They are set for GCC 12."""
import os

from support import BUILD, TEST, execute, turnstile

# Relative, because make cannot have a space in it.
CROWD_BUILD = os.environ.get("BUILD", "build") + "/crowd"
LIMITS = {"wait_signal": 72, "yield_2": 110, "yield_64": 110, "ping_pong": 360,
          "wake_higher": 290, "send_higher": 265, "create_exit": 760}


def test_the_basic_operations():
    out = turnstile("run", TEST / "bench/ops.c", "--count-instructions").out
    costs = {name: int(cost) for name, cost in map(str.split, out.splitlines())}
    assert costs.keys() == LIMITS.keys() and costs["yield_2"] == costs["yield_64"], costs
    compiler = (BUILD / "release/flags").read_text().splitlines()[0]
    if execute([compiler, "-dumpversion"]).out.startswith("12") and "OPTIMIZE" not in os.environ:
        assert all(costs[name] <= LIMITS[name] for name in LIMITS), costs


def slow_a_crowd_of_900_does_not_slow_the_basic_calls():
    out = turnstile("run", TEST / "bench/crowd.c", "--count-instructions",
                    env={"BUILD": CROWD_BUILD, "CONFIG": "-DNPROC=1000"}).out
    alone, *crowded = [[int(cost) for cost in line.split()[1:]] for line in out.splitlines()[1:]]
    assert len(crowded) == 3, out
    for costs in crowded:  # the clock's accounting takes a little of any long measurement
        assert all(cost <= 1.03 * base for cost, base in zip(costs, alone)), out
