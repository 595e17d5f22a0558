"""Litmus programs, and their outcomes on the x86-TSO machine, worked out apart from the checker.

A program is written as `x=1 a=y | y=1 b=x`: processes between bars, registers a to h, and words x,
y and z. `x0` to `x3` are the bytes of x, and `xl` and `xh` its halves. `fence` is a fence, and
`a=x=1` an exchange. An outcome is a line such as `a=0 b=1 x=1 y=1`.
"""
import random
import re

PARTS = {"": (0, 4, "word"), "l": (0, 2, "half[0]"), "h": (2, 2, "half[1]"),
         **{str(n): (n, 1, f"byte[{n}]") for n in range(4)}}


def processes_of(text):
    return [[operation.split("=") for operation in part.split()] for part in text.split("|")]


def names_in(text):
    return (sorted(set(re.findall(r"\b[a-h](?==)", text))), sorted(set(re.findall("[xyz]", text))))


def bytes_of(place):
    start, size, _ = PARTS[place[1:]]
    return [(place[0], at) for at in range(start, start + size)]


def stored(place, value):
    return tuple((cell, int(value) >> 8 * at & 255) for at, cell in enumerate(bytes_of(place)))


def loaded(place, memory, buffer=()):
    seen = dict(memory)
    for write in buffer:
        seen.update(write)
    return sum(seen.get(cell, 0) << 8 * at for at, cell in enumerate(bytes_of(place)))


def after(memory, write):
    return frozenset({**dict(memory), **dict(write)}.items())


def moves(operations, done, buffer, memory):
    """Yields what one process can make of (done, buffer, memory), with the registers it sets."""
    if buffer:
        yield done, buffer[1:], after(memory, buffer[0]), set()
    if done == len(operations):
        return
    first, *rest = operations[done]
    if first[0] in "xyz":
        yield done + 1, (*buffer, stored(first, rest[0])), memory, set()
    elif len(rest) == 1:
        yield done + 1, buffer, memory, {(first, loaded(rest[0], memory, buffer))}
    elif not buffer and not rest:
        yield done + 1, buffer, memory, set()
    elif not buffer:
        yield done + 1, buffer, after(memory, stored(*rest)), {(first, loaded(rest[0], memory))}


def outcomes(text):
    processes = processes_of(text)
    work = [(((0, ()),) * len(processes), frozenset(), frozenset())]
    seen, found = set(work), set()
    while work:
        places, memory, registers = work.pop()
        following = {((*places[:n], (done, buffer), *places[n + 1:]), changed, registers | values)
                     for n, operations in enumerate(processes)
                     for done, buffer, changed, values in moves(operations, *places[n], memory)}
        if not following:
            words = [(name, loaded(name, memory)) for name in names_in(text)[1]]
            found.add(" ".join(f"{name}={value}" for name, value in sorted(registers) + words))
        work += following - seen
        seen |= following
    return found


def statement(operation):
    first, *rest = [f"{word[0]}.{PARTS[word[1:]][2]}" if word[0] in "xyz" else word
                    for word in operation]
    if len(rest) == 2:
        return f"{first} = __atomic_exchange_n(&{rest[0]}, {rest[1]}, __ATOMIC_SEQ_CST);"
    return f"{first} = {rest[0]};" if rest else "__sync_synchronize();"


def source(text):
    """It prints its outcome. A register is a local until the process has done all the rest."""
    registers, words = names_in(text)
    lines = ["volatile union { uint32 word; uint16 half[2]; byte byte[4]; } x, y, z;",
             "struct { uint32 a, b, c, d, e, f, g, h; } result; sid32 done;"]
    processes = processes_of(text)
    for n, operations in enumerate(processes):
        own = [operation[0] for operation in operations if operation[0] in registers]
        lines += [f"void p{n}(void) {{", *[f"uint32 {name};" for name in own],
                  *map(statement, operations), "intmask mask = disable();",
                  *[f"result.{name} = {name};" for name in own], "signal(done); restore(mask); }"]
    values = [f"result.{name}" for name in registers] + [f"{name}.word" for name in words]
    form = " ".join(f"{name}=%u" for name in registers + words)
    return "\n".join([
        *lines, "void main(void) { done = semcreate(0);",
        *[f'resume(create(p{n}, 4096, 10, "p{n}", 0));' for n in range(len(processes))],
        "wait(done);" * len(processes),
        f'kprintf("{form}\\n", {", ".join(values)}); }}'])


def random_program(seed):
    chance = random.Random(seed)
    registers = list("abcdefgh")
    words = "xyz"[:chance.choice([2, 2, 3])]
    parts = list(PARTS) if chance.random() < 0.3 else [""]
    count = chance.choice([2, 2, 3])
    processes = []
    for n in range(count):
        operations = []
        for at in range(chance.randint(2, 6 - count)):
            # Most reordering needs a write to one word, and then a read of another.
            is_usual = chance.random() < 0.7
            word = words[(n + (at > 0)) % len(words)] if is_usual else chance.choice(words)
            place, value = word + chance.choice(parts), 1 + 4 * n + at
            kind, = chance.choices("wrxf", (12, 1, 1, 0) if at == 0 else (4, 9, 1, 1))
            operations.append("fence" if kind == "f" else f"{place}={value}" if kind == "w"
                              or not registers else
                              f"{registers.pop(0)}={place}" + f"={value}" * (kind == "x"))
        processes.append(" ".join(operations))
    return " | ".join(processes)
