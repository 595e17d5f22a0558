"""Instruction counts repeat exactly, so their limits can be tests. They are set for GCC 12."""
import os

from support import BUILD, TEST, execute, turnstile

# Relative, because make cannot have a space in it.
CROWD_BUILD = os.environ.get("BUILD", "build") + "/crowd"
LIMITS = {"wait_signal": 72, "yield_2": 110, "yield_64": 110, "ping_pong": 360,
          "wake_higher": 290, "send_higher": 265, "create_exit": 760}
PASSING_ONE = 5  # the limit for each lower priority that a process passes on the ready list


def test_the_basic_operations():
    out = turnstile("run", TEST / "bench/ops.c", "--count-instructions").out
    costs = {name: int(cost) for name, cost in map(str.split, out.splitlines())}
    assert costs.keys() == LIMITS.keys() and costs["yield_2"] == costs["yield_64"], costs
    compiler = (BUILD / "release/flags").read_text().splitlines()[0]
    if execute([compiler, "-dumpversion"]).out.startswith("12") and "OPTIMIZE" not in os.environ:
        assert all(costs[name] <= LIMITS[name] for name in LIMITS), costs


def slow_a_crowd_of_900_costs_only_the_passing_of_lower_priorities():
    out = turnstile("run", TEST / "bench/crowd.c", "--count-instructions",
                    env={"BUILD": CROWD_BUILD, "CONFIG": "-DNPROC=1000"}).out
    costs = {name: [int(cost) for cost in row]
             for name, *row in map(str.split, out.splitlines()[1:])}
    # The clock's accounting takes a little of any long measurement, and create looks for a pid.
    limits = [base * factor for base, factor in zip(costs["none"], (1.03, 1.03, 1.15))]
    for crowd, passes in (("asleep", (0, 0, 0)), ("waiting", (0, 0, 0)), ("ready", (1, 0, 2))):
        assert all(cost <= limit + times * 900 * PASSING_ONE
                   for cost, limit, times in zip(costs[crowd], limits, passes)), out
