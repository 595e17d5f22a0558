"""GDB's xinu commands. `turnstile debug` loads this file; so can `source`, with any QEMU."""
from __future__ import annotations

import os
import re
import sys
from typing import Callable

import gdb

# GDB runs this file as a script, so Python does not know where the other parts are.
sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))
sys.dont_write_bytecode = True

from xinu_context import registers_on_return  # noqa: E402
from xinu_screen import on_screen, show  # noqa: E402
from xinu_target import (describe, kernel, length, looking_at, number, processors,  # noqa: E402
                         queued, quietly, running_processes, set_registers, word_at)
from xinu_walk import walk_switch  # noqa: E402

STATES = ["free", "curr", "ready", "recv", "sleep", "susp", "wait", "rectim"]
PR_FREE, PR_CURR, PR_WAIT, PR_ON_WAITABLE = 0, 1, 6, 0x7f00

Action = Callable[[str], None]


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


Xinu("xinu", gdb.COMMAND_USER, gdb.COMPLETE_NONE, True)


def state_name(state: int) -> str:
    if state < len(STATES):
        return STATES[state]
    if state == PR_ON_WAITABLE:
        return "block"
    # Each entry is a struct state_name (core/changes.h): a number, and the address of a name.
    for entry in range(number("&state_names_start"), number("&state_names_end"), 8):
        if word_at(entry) == state:
            return str(gdb.parse_and_eval(f"*(char **){entry + 4}").string())
    return str(state)


def object_name(address: int) -> str:
    """The global variable that holds the address, or else the address."""
    found = re.match(r"([\w.]+)( \+ \d+)? in section",
                     gdb.execute(f"info symbol {address}", to_string=True))
    if not found:
        return hex(address)
    name, offset = found[1].partition(".")[0], found[2] or ""
    symbol = gdb.lookup_global_symbol(name) or gdb.lookup_static_symbol(name)
    if symbol and symbol.type and symbol.type.code == gdb.TYPE_CODE_ARRAY:
        element = symbol.type.target().sizeof
        index, rest = divmod(int(offset[2:] or 0), element)
        return f"{name}[{index}]" + (f" + {rest}" if rest else "")
    return name + offset


def awaited_by(pid: int) -> str:
    """For a process that is blocked on a lock, or on a struct stand_in (sync/waiting.h)."""
    waiter = kernel("waiters")[pid]
    kind, name = waiter["identity"]["kind"], waiter["identity"]["name"]
    noun = str(kind["noun"].string())
    if not kind["subject_size"] or kind["is_clock"]:
        return f"{noun} {name.string(errors='replace')}" if name else noun
    subject = word_at(int(waiter["object"]) + waiter["object"].dereference().type.sizeof)
    if kind["is_holder"]:
        return f"{noun} {number(f'((struct scope_thread *){subject})->pid')}"
    return f"{noun} {object_name(subject)}"


@subcommand("ps")
def list_processes(argument: str) -> None:
    """List the processes."""
    table, running = kernel("proctab"), running_processes()
    lines = [f"pid {'name':15} state   prio  waits on"]
    for pid in range(length(table)):
        entry = table[pid]
        state = int(entry["prstate"])
        if state != PR_FREE:
            waits = f"  semaphore {entry['prsem']}" if state == PR_WAIT else ""
            if state == PR_ON_WAITABLE:
                waits = f"  {awaited_by(pid)}"
            if state == PR_CURR and len(running) > 1 and pid in running:
                waits = f"  (running on processor {running.index(pid)})"
            lines.append(f"{pid:3} {entry['prname'].string(errors='replace'):15} "
                         f"{state_name(state):6} {int(entry['prprio']):5}{waits}")
    show(lines)


@subcommand("sem")
def list_semaphores(argument: str) -> None:
    """List the semaphores that are in use, with their waiters in order."""
    table = kernel("semtab")
    lines = ["sem  count  waiters, oldest first"]
    for sem in range(length(table)):
        if int(table[sem]["sstate"]) != 0:
            waiters = ", ".join(map(describe, queued(int(table[sem]["squeue"]))))
            lines.append(f"{sem:3} {int(table[sem]['scount']):6}  {waiters}".rstrip())
    show(lines, indent=12)


@subcommand("ready")
def list_ready(argument: str) -> None:
    """Show the running process, and the ready list in order."""
    running = running_processes()
    lines = [f"running: {describe(pid)}" + f", on processor {cpu}" * (len(running) > 1)
             for cpu, pid in enumerate(running)]
    show(lines + [f"ready:   {describe(pid)}, key {kernel('queuetab')[pid]['qkey']}"
                  for pid in queued(length(kernel("proctab")))])


def show_backtrace() -> None:
    if on_screen():
        show(gdb.execute("backtrace", to_string=True).splitlines())
    else:
        gdb.execute("backtrace")


@subcommand("bt")
def backtrace(argument: str) -> None:
    """Show where a process is: xinu bt PID."""
    table = kernel("proctab")
    pid = int(argument) if argument.isdecimal() else -1
    if not 0 <= pid < length(table) or int(table[pid]["prstate"]) == PR_FREE:
        raise gdb.GdbError("usage: xinu bt PID, for a process that xinu ps lists")
    if pid in running_processes():
        with looking_at(processors()[running_processes().index(pid)]):
            show_backtrace()
        return
    # For a moment, give the processor the registers that ctxsw would give it.
    level = gdb.selected_frame().level()
    gdb.newest_frame().select()
    wanted = registers_on_return(int(table[pid]["prstkptr"]))
    real = {name: number(f"${name}") for name in wanted}
    try:
        set_registers(wanted)
        show_backtrace()
    finally:
        set_registers(real)
        gdb.execute(f"select-frame level {level}")


@subcommand("ctxsw")
def next_switch(argument: str) -> None:
    """Run to the next context switch, and show both stacks after each of its instructions."""
    walk_switch()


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


@subcommand("prepare")
def prepare(argument: str) -> None:
    """Make the settings that GDB needs before it connects to QEMU."""
    for setting in ("pagination off", "confirm off", "architecture i386", "osabi none",
                    "backtrace past-main on", "remote query-attached-packet off"):
        quietly(f"set {setting}")
    # QEMU exits as it answers vKill, and GDB's acknowledgement then meets a broken pipe. The
    # older k packet has no answer, but GDB sends it only to a target of a single process.
    quietly("set remote kill-packet off")
    quietly("set remote multiprocess-feature-packet off")


@subcommand("attach")
def attach(first_stop: str) -> None:
    """Connect to the QEMU that turnstile debug has started, and run to a function."""
    news = int(os.environ["TURNSTILE_NEWS"])

    def tell(message: bytes) -> None:
        """Waits for the answer, so that GDB and the kernel never have the keyboard at once."""
        try:
            os.write(news, message)
            os.read(news, 1)
        except OSError:
            pass  # the turnstile command has ended

    gdb.events.cont.connect(lambda event: tell(b"r"))
    gdb.events.stop.connect(lambda event: tell(b"s"))
    # The end of the run, an error and a call of a function all come back without a stop.
    gdb.events.before_prompt.connect(lambda: tell(b"s"))
    prepare("")
    quietly(f"target remote {os.environ['TURNSTILE_FOLDER']}/gdb.socket")
    begin(first_stop)


@subcommand("begin")
def begin(first_stop: str) -> None:
    """Run a machine that has just been connected to, as far as a function."""
    quietly("set scheduler-locking step")
    # The image is not loaded yet, but QEMU keeps its breakpoints outside the guest's memory.
    gdb.Breakpoint(first_stop, temporary=True)
    print("Try: xinu ps, xinu sem, xinu ready, xinu bt PID, xinu ctxsw.", "quit ends QEMU too.",
          sep="\n" if on_screen() else " ")
    if first_stop == "*failure_reached":
        quietly("continue")
        if gdb.selected_inferior().threads():
            show_failure()
    else:
        gdb.execute("continue")
