"""Seeded random programs: the checker must reach exactly the final states that a plain enumeration
reaches. The enumeration is written here, and shares no code with the kernel.

PROGRAMS=500 python3 test/run.py --slow soundness tries more of them.
"""
import os
import random
import re

from support import cases, mostly_slow, program, turnstile

VARIABLES, LOCKS = 3, 2


def random_accesses(rng):
    source, target = rng.randrange(VARIABLES), rng.randrange(VARIABLES)
    load, store = ("load", source), ("store", target, rng.randint(1, 3))
    return rng.choice([[load], [store], [load, store], [("load", target), store], [store, store]])


def random_worker(rng):
    steps = []
    for _ in range(rng.randint(1, 3)):
        body, lock = random_accesses(rng), rng.randrange(LOCKS)
        steps += rng.choice([body, [("wait", lock), *body, ("signal", lock)],
                             [("wait", 0), ("wait", 1), *body, ("signal", 0), ("signal", 1)],
                             [("wait", lock), *body, ("signal", lock), *random_accesses(rng)],
                             [("disable",), *body, ("restore",)], [("sleep",), *body]])
    return steps


def random_program(seed):
    rng = random.Random(seed)
    workers = [random_worker(rng) for _ in range(rng.choice([2, 2, 3]))]
    if rng.random() < 0.4:
        workers[0].append(("signal", LOCKS))
        workers[0] += random_accesses(rng)
        workers[1] = [*random_accesses(rng), ("wait", LOCKS), *workers[1]]
    if rng.random() < 0.3:
        workers[-1].insert(0, ("signal", LOCKS))
    # At 20 main is their equal, and it starts each in turn; either way any of them can go first.
    priorities = [rng.choice([10, 11]) if seed % 3 == 0 else 10 * (seed % 3) for _ in workers]
    return workers, priorities, rng.choice(["", "", "volatile"]), rng.random() < 0.3


def as_c(workers, priorities, qualifier, on_heap):
    forms = {"load": "r = v[{}];", "store": "v[{}] = 2 * r + {};", "wait": "wait(s[{}]);",
             "signal": "signal(s[{}]);", "disable": "m = disable();", "restore": "restore(m);",
             "sleep": "sleepms(1);"}
    text = f"{qualifier} int own[{VARIABLES}], *v = own; int kept[3]; sid32 s[3], done;\n"
    for me, steps in enumerate(workers):
        body = " ".join(forms[step[0]].format(*step[1:]) for step in steps)
        text += f"void w{me}(void) {{ int r = 0, m; {body} kept[{me}] = r; signal(done); }}\n"
    text += "void main(void) { s[0] = semcreate(1); s[1] = semcreate(1); s[2] = semcreate(0);\n"
    text += "done = semcreate(0);" + on_heap * "v = memset(getmem(12), 0, 12);"
    for me, priority in enumerate(priorities):
        text += f'resume(create(w{me}, 1024, {priority}, "w{me}", 0));'
    return text + "wait(done);" * len(workers) + (
        'kprintf("final %d %d %d %d %d %d\\n", v[0], v[1], v[2], kept[0], kept[1], kept[2]); }')


def changed(items, index, value):
    return items[:index] + (value,) + items[index + 1:]


def after_step(state, me, step):
    places, registers, memory, counts, queues, asleep, masker = state
    places = changed(places, me, places[me] + 1)
    if step[0] == "load":
        registers = changed(registers, me, memory[step[1]])
    elif step[0] == "store":
        memory = changed(memory, step[1], 2 * registers[me] + step[2])
    elif step[0] in ("wait", "signal"):
        sem, waits = step[1], step[0] == "wait"
        counts = changed(counts, sem, counts[sem] + (-1 if waits else 1))
        queue = queues[sem] + (me,) * (counts[sem] < 0) if waits else queues[sem][1:]
        queues = changed(queues, sem, queue)
    elif step[0] == "sleep":
        asleep |= {me}
    else:
        masker = me if step[0] == "disable" else None
    return places, registers, memory, counts, queues, asleep, masker


def enumerate_finals(workers, priorities):
    count = len(workers)
    todo = [((0,) * count, (0,) * 3, (0,) * VARIABLES, (1, 1, 0), ((),) * 3, frozenset(), None)]
    seen, finals = set(todo), set()
    while todo:
        state = places, registers, memory, _, queues, asleep, masker = todo.pop()
        ready = [me for me in range(count) if places[me] < len(workers[me])
                 and me not in asleep and me not in sum(queues, ())]
        if not ready and not asleep:
            finals.add("final " + " ".join(map(str, memory + registers)))
        top = [me for me in ready if priorities[me] == max(priorities[other] for other in ready)]
        following = [after_step(state, me, workers[me][places[me]])
                     for me in (top if masker is None else [masker])]
        following += [changed(state, 5, asleep - {me}) for me in asleep if masker is None]
        todo += set(following) - seen
        seen.update(following)
    return finals


def finals_in(out):
    return set(re.findall(r"final[ \d]+$", out, re.MULTILINE))


@mostly_slow(3)
@cases(*range(int(os.environ.get("PROGRAMS", 12))))
def test_the_same_final_states(seed):
    workers, priorities, *style = random_program(seed)
    expected = enumerate_finals(workers, priorities)
    with program(as_c(workers, priorities, *style)) as path:
        for options in [[], ["--no-reduction"]][:1 + (seed % 4 == 0)]:
            result = turnstile("check", path, "--outputs", "--timeout=100", *options, status=None)
            assert result.out.endswith(("verdict: ok\n", "verdict: race\n")), result.out
            assert finals_in(result.out) == expected, path.read_text()
        if seed % 4 == 1:
            sampled = finals_in(turnstile("run", path, "--seed", "1..8").out)
            assert sampled and sampled <= expected
