"""GDB's xinu commands. `turnstile debug` loads this file; so can `source`, with any QEMU."""
from __future__ import annotations

import os
from contextlib import contextmanager
from typing import Callable, Iterator

import gdb

STATES = ["free", "curr", "ready", "recv", "sleep", "susp", "wait", "rectim", "block"]
PR_FREE, PR_CURR, PR_WAIT = 0, 1, 6
SAVED_REGISTERS = ["edi", "esi", "ebp", "esp", "ebx", "edx", "ecx", "eax", "eflags"]
SWITCH_SLOTS = [*SAVED_REGISTERS, "return address", "resched's frame"]
FIRST_SLOTS = [*SAVED_REGISTERS, "return address", "function"]

Action = Callable[[str], None]


def kernel(name: str) -> gdb.Value:
    """By its global symbol, since a program may have a variable of the same name."""
    symbols = [gdb.lookup_global_symbol(name), *gdb.lookup_static_symbols(name)]
    return next(symbol for symbol in symbols if symbol is not None).value()


def length(array: gdb.Value) -> int:
    return int(array.type.range()[1]) + 1


def number(expression: str) -> int:
    return int(gdb.parse_and_eval(expression)) & 0xffffffff


def word_at(address: int) -> int:
    return number(f"*(unsigned *){address}")


def quietly(command: str) -> str:
    return gdb.execute(f"with suppress-cli-notifications on -- {command}"
                       if CAN_BE_QUIET else command, to_string=True) or ""


def describe(pid: int) -> str:
    return f'{pid} "{kernel("proctab")[pid]["prname"].string(errors="replace")}"'


def queued(queue: int) -> Iterator[int]:
    table, processes = kernel("queuetab"), length(kernel("proctab"))
    pid = int(table[queue]["qnext"])
    for _ in range(processes):  # a queue that a student has broken may be a circle
        if not 0 <= pid < processes:
            return
        yield pid
        pid = int(table[pid]["qnext"])


def processors() -> list[gdb.InferiorThread]:
    return sorted(gdb.selected_inferior().threads(), key=lambda thread: int(thread.num))


@contextmanager
def looking_at(processor: gdb.InferiorThread) -> Iterator[None]:
    thread, frame = gdb.selected_thread(), gdb.selected_frame()
    processor.switch()
    try:
        yield
    finally:
        thread.switch()
        frame.select()


def running_processes() -> list[int]:
    """Each processor has its own currpid, at the same address."""
    pids = []
    for processor in processors():
        with looking_at(processor):
            pids.append(int(kernel("currpid")))
    return pids


def subcommand(name: str) -> Callable[[Action], Action]:
    def register(action: Action) -> Action:
        def invoke(self: gdb.Command, argument: str, from_tty: bool) -> None:
            self.dont_repeat()
            action(argument.strip())
        type(name, (gdb.Command,), {"__doc__": action.__doc__, "invoke": invoke})(
            f"xinu {name}", gdb.COMMAND_USER)
        return action
    return register


class Xinu(gdb.Command):
    """Look at the Turnstile kernel."""


CAN_BE_QUIET = int(gdb.VERSION.split(".")[0].split()[-1]) >= 12
Xinu("xinu", gdb.COMMAND_USER, gdb.COMPLETE_NONE, True)


@subcommand("ps")
def list_processes(argument: str) -> None:
    """List the processes."""
    table, running = kernel("proctab"), running_processes()
    print(f"pid {'name':15} state   prio  waits on")
    for pid in range(length(table)):
        entry = table[pid]
        state = int(entry["prstate"])
        if state != PR_FREE:
            waits = f"  semaphore {entry['prsem']}" if state == PR_WAIT else ""
            if state == PR_CURR and len(running) > 1 and pid in running:
                waits = f"  (running on processor {running.index(pid)})"
            print(f"{pid:3} {entry['prname'].string(errors='replace'):15} {STATES[state]:6} "
                  f"{int(entry['prprio']):5}{waits}")


@subcommand("sem")
def list_semaphores(argument: str) -> None:
    """List the semaphores that are in use, with their waiters in order."""
    table = kernel("semtab")
    print("sem  count  waiters, oldest first")
    for sem in range(length(table)):
        if int(table[sem]["sstate"]) != 0:
            waiters = ", ".join(map(describe, queued(int(table[sem]["squeue"]))))
            print(f"{sem:3} {int(table[sem]['scount']):6}  {waiters}".rstrip())


@subcommand("ready")
def list_ready(argument: str) -> None:
    """Show the running process, and the ready list in order."""
    running = running_processes()
    for cpu, pid in enumerate(running):
        print(f"running: {describe(pid)}" + f", on processor {cpu}" * (len(running) > 1))
    for pid in queued(length(kernel("proctab"))):
        print(f"ready:   {describe(pid)}, key {kernel('queuetab')[pid]['qkey']}")


@subcommand("bt")
def backtrace(argument: str) -> None:
    """Show where a process is: xinu bt PID."""
    table = kernel("proctab")
    pid = int(argument) if argument.isdecimal() else -1
    if not 0 <= pid < length(table) or int(table[pid]["prstate"]) == PR_FREE:
        raise gdb.GdbError("usage: xinu bt PID, for a process that xinu ps lists")
    if pid in running_processes():
        with looking_at(processors()[running_processes().index(pid)]):
            gdb.execute("backtrace")
        return
    # For a moment, give the processor the registers that ctxsw would give it.
    level = gdb.selected_frame().level()
    gdb.newest_frame().select()
    context = int(table[pid]["prstkptr"])
    wanted = {name: word_at(context + 4 * SWITCH_SLOTS.index(name))
              for name in ("edi", "esi", "ebp", "ebx")}
    wanted["esp"] = context + 4 * (len(SAVED_REGISTERS) + 1)
    wanted["eip"] = word_at(wanted["esp"] - 4)
    real = {name: number(f"${name}") for name in wanted}
    try:
        set_registers(wanted)
        gdb.execute("backtrace")
    finally:
        set_registers(real)
        gdb.execute(f"select-frame level {level}")


def set_registers(values: dict[str, int]) -> None:
    for name, value in values.items():
        gdb.execute(f"set var ${name} = {value}")


def function_name(address: int) -> str:
    return quietly(f"info symbol {address}").split()[0]


class Stack:
    """One process's saved context, and the word above it."""

    def __init__(self, role: str, pointer: int, context: int) -> None:
        table = kernel("proctab")
        self.pid = (pointer - int(table[0]["prstkptr"].address)) // table[0].type.sizeof
        self.title = f"{role}: process {describe(self.pid)}"
        self.context = context
        self.lowest_in_use = context
        returns_to = word_at(context + 4 * SWITCH_SLOTS.index("return address"))
        self.labels = SWITCH_SLOTS if function_name(returns_to) == "resched" else FIRST_SLOTS

    def follow(self, stack_pointer: int) -> None:
        if 0 <= stack_pointer - self.context <= 4 * len(self.labels):
            self.lowest_in_use = stack_pointer

    def row(self, slot: int, stack_pointer: int) -> str:
        address, label = self.context + 4 * slot, self.labels[slot]
        if address < self.lowest_in_use:
            return f"     {address:08x}"
        if label in ("return address", "function"):
            label = f"{label.split()[0]}: {function_name(word_at(address))}"
        mark = "esp> " if address == stack_pointer else "     "
        return f"{mark}{address:08x} {word_at(address):08x} {label}"


def draw(old: Stack, new: Stack) -> None:
    stack_pointer = number("$esp")
    old.follow(stack_pointer)
    new.follow(stack_pointer)
    print(f"     {old.title:39}     {new.title}")
    for slot in reversed(range(len(SWITCH_SLOTS))):
        print(f"{old.row(slot, stack_pointer):39} {new.row(slot, stack_pointer)}")


def run_to_ctxsw() -> None:
    start = number("&ctxsw")
    stop = gdb.Breakpoint(f"*{start}", internal=True)
    try:
        if number("$pc") != start:
            quietly("continue")
    finally:
        stop.delete()
    if not gdb.selected_inferior().threads():
        raise gdb.GdbError("The run ended before the next switch.")
    if number("$pc") != start:
        raise gdb.GdbError(f"Stopped in {function_name(number('$pc'))} before the next switch.")


def current_instruction() -> str:
    place = gdb.newest_frame().find_sal()
    with open(place.symtab.fullname()) as source:
        return " ".join(source.readlines()[place.line - 1].split())


def step_one_instruction() -> None:
    """With processors in parallel, QEMU now and then ends a step before the instruction has run."""
    start = number("$pc")
    while number("$pc") == start:
        quietly("stepi")


@subcommand("ctxsw")
def walk_switch(argument: str) -> None:
    """Run to the next context switch, and show both stacks after each of its instructions."""
    run_to_ctxsw()
    stack_pointer = number("$esp")
    old_sp, new_sp = number("$eax"), number("$edx")
    old = Stack("old", old_sp, stack_pointer - 4 * len(SAVED_REGISTERS))
    new = Stack("new", new_sp, word_at(new_sp))
    print(f"ctxsw from process {describe(old.pid)} to process {describe(new.pid)}")
    draw(old, new)
    step = 0
    while function_name(number("$pc")) == "ctxsw":
        step += 1
        print(f"\nstep {step}: {current_instruction()}")
        step_one_instruction()
        draw(old, new)
    print(f"\nProcess {describe(new.pid)} is running, in {function_name(number('$pc'))}.")


def show_failure() -> None:
    """The checker has replayed a schedule. Puts the processor where the failing process is."""
    saved = word_at(number("$esp") + 4)
    names = ["eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi", "eip"]
    real = {name: number(f"${name}") for name in names}
    set_registers({name: word_at(saved + 4 * place) for place, name in enumerate(names)})
    frame = gdb.newest_frame()
    while frame.older() is not None and frame.pc() < number("&program_code_start"):
        frame = frame.older()
    frame.select()
    gdb.execute("frame")
    # The schedule is over, so going on ends the run.
    restore = "".join(f"set var ${name} = {value}\n" for name, value in real.items())
    gdb.execute(f"define hook-continue\nselect-frame 0\n{restore}end")


@subcommand("attach")
def attach(first_stop: str) -> None:
    """Connect to the QEMU that turnstile debug has started, and run to a function."""
    news = int(os.environ["TURNSTILE_NEWS"])

    def tell(message: bytes) -> None:
        try:
            os.write(news, message)
        except OSError:
            pass  # QEMU has ended

    gdb.events.cont.connect(lambda event: tell(b"r"))
    gdb.events.stop.connect(lambda event: tell(b"s"))
    for setting in ("pagination off", "confirm off", "architecture i386", "osabi none",
                    "backtrace past-main on", "remote query-attached-packet off"):
        quietly(f"set {setting}")
    quietly(f"target remote {os.environ['TURNSTILE_FOLDER']}/gdb.socket")
    quietly("set scheduler-locking step")
    # The image is not loaded yet, but QEMU keeps its breakpoints outside the guest's memory.
    gdb.Breakpoint(first_stop, temporary=True)
    print("Try: xinu ps, xinu sem, xinu ready, xinu bt PID, xinu ctxsw. quit ends QEMU too.")
    if first_stop == "*failure_reached":
        quietly("continue")
        if gdb.selected_inferior().threads():
            show_failure()
    else:
        gdb.execute("continue")
