"""The command line."""
from __future__ import annotations

import argparse
import os
import re
import signal
import sys
import tempfile
from pathlib import Path
from types import FrameType
from typing import Callable

from . import (BAD_USAGE, ROOT, Refusal, build, check_record, console, debugger, graded,
               listening, memory_checks, notify, seeds, toolchain, topology, trace_file,
               view_file)
from .machine import PATIENCE_SECONDS, Guest, Machine
from .sources import Program

LARGEST_SEED = 2**32 - 1
MOST_SEEDS = 100000
MOST_STATES = 1000000
CHECK_SECONDS = 30
OVERTIME_SECONDS = 0.6


def seed_range(text: str) -> range:
    match = re.fullmatch(r"([0-9]{1,10})(?:\.\.([0-9]{1,10}))?", text)
    if match is None or not int(match[1]) <= int(match[2] or match[1]) <= LARGEST_SEED:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a seed from 0 to {LARGEST_SEED}, or a rising range such as 1..50")
    chosen = range(int(match[1]), int(match[2] or match[1]) + 1)
    if len(chosen) > MOST_SEEDS:
        raise argparse.ArgumentTypeError(f"a range holds at most {MOST_SEEDS} seeds")
    return chosen


def seconds(text: str) -> float:
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text) or not 0 < float(text) <= 1e6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds up to a million")
    return float(text)


def state_count(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,9}", text) or not 2 <= int(text) <= MOST_STATES:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 2 to {MOST_STATES}")
    return int(text)


def macro(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z_]\w*(\([\w,. ]*\))?(=.*)?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME or NAME=VALUE")
    return text


def add_lab_arguments(lab: argparse.ArgumentParser, grade: argparse.ArgumentParser) -> None:
    jobs = lab.add_subparsers(dest="job", required=True)
    jobs.add_parser("list", help="list the labs, in teaching order")
    start = jobs.add_parser("start", allow_abbrev=False, help="make a working folder")
    pack = jobs.add_parser("pack", help="make a Gradescope autograder")
    for job in (start, pack):
        job.add_argument("name", metavar="NAME", help="a lab's name, or the folder of your own lab")
    start.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    start.add_argument("--solved", action="store_true", help="with the solution in place")
    pack.add_argument("file", type=Path, metavar="FILE.zip")
    grade.add_argument("files", nargs="*", metavar="DIR",
                       help="working folders; the current one unless told")
    grade.add_argument("--lab", metavar="NAME",
                       help="grade them as this lab, whatever they say; or your own lab's folder")
    grade.add_argument("--json", type=Path, metavar="FILE", help="write every result there too")
    grade.add_argument("--csv", type=Path, metavar="FILE", help="write a row for each folder")
    grade.add_argument("--gradescope", type=Path, metavar="FILE",
                       help="write Gradescope's results.json")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="turnstile", description="Run and debug programs on a Xinu-style teaching kernel.",
        epilog="exit status: 0 fine, 1 failed, 2 bad usage or compile error, 3 deadlock, "
               "4 check had no verdict, 124 timed out")
    parser.add_argument("--version", action="version",
                        version="turnstile " + (ROOT / "VERSION").read_text().strip())
    actions = parser.add_subparsers(dest="action", required=True)
    run = actions.add_parser("run", allow_abbrev=False, help="run a program, or the shell")
    check = actions.add_parser("check", allow_abbrev=False,
                               help="search every interleaving of a program")
    debug = actions.add_parser("debug", allow_abbrev=False, help="run under GDB")

    actions.add_parser("doctor", help="list the tools that were found, and those that are missing")
    lab = actions.add_parser("lab", help="list the labs, start one, or pack one for Gradescope")
    add_lab_arguments(lab, actions.add_parser("grade", allow_abbrev=False,
                                              help="give points for the work in lab folders"))

    for action in (run, debug):
        action.add_argument("files", nargs="*", metavar="FILE.c",
                            help="a program with a main, or functions to use as shell commands; "
                                 "a folder stands for its sources and headers")
        action.add_argument("--seed", type=seed_range, metavar="N",
                            help="run in virtual time, preempted as seed N decides; "
                                 "A..B compares a range")
        action.add_argument("--lock-order", action="store_true",
                            help="warn of locks that are taken in conflicting orders")
        action.add_argument("--policy", metavar="NAME", help="the scheduling policy")
        action.add_argument("--quantum", metavar="MS", help="its quantum")
        action.add_argument("--levels", metavar="MS,MS,...",
                            help="the quanta of the queues of mlq and mlfq; 0 is first come")
    check.add_argument("files", nargs="*", metavar="FILE.c",
                       help="a program with a main, or with the commands that --cmd names")
    check.add_argument("--timeout", type=seconds, metavar="SECONDS",
                       help=f"search for this long; {CHECK_SECONDS} unless told")
    check.add_argument("--any-priority", action="store_true",
                       help="let any ready process run, whatever its priority")
    check.add_argument("--memory", choices=("sc", "tso"), default="sc",
                       help="the memory model: sc, sequential consistency, unless told; "
                            "or tso, with the store buffers of x86")
    check.add_argument("--outputs", action="store_true",
                       help="list everything that a step of the program can print")
    check.add_argument("--full", action="store_true",
                       help="show every step of a schedule that goes wrong")
    check.add_argument("--json", type=Path, metavar="FILE",
                       help="write the verdict, the figures, the token and the steps there too")
    check.add_argument("--no-reduction", action="store_true",
                       help="try a preemption before every access; slow, for testing the checker")
    check.add_argument("--max-states", type=state_count, metavar="N",
                       help=f"keep no more states than this; {MOST_STATES} unless told")
    for action in (run, check, debug):
        action.add_argument("--cmd", action="append", default=[], metavar="LINE",
                            help="run this shell line and stop; may be repeated")
        action.add_argument("-I", action="append", default=[], dest="header_folders",
                            metavar="FOLDER", help="look for the program's headers there too")
        action.add_argument("-D", action="append", default=[], dest="defines", type=macro,
                            metavar="NAME[=VALUE]", help="define a macro in the program")
        action.add_argument("--include", action="append", default=[], metavar="HEADER",
                            help="include it in each file, as if xinu.h did")
        action.add_argument("--cpus", type=int, choices=range(1, 9), metavar="N",
                            help="the number of processors, up to 8; check needs one")
        action.add_argument("--topology", type=topology.parse, metavar="NODESxCORESxTHREADS",
                            help="several processors in groups, as in 2x2x2")
        action.add_argument("--replay", metavar="TOKEN",
                            help="repeat the schedule that check gave this token for")
    for action in (run, check):
        action.add_argument("--graded", action="store_true",
                            help="as a lab's test: main must return, and --timeout counts the "
                                 "machine's own seconds")
        action.add_argument("--trace", type=Path, action="append", default=[], metavar="FILE",
                            help="write the schedule as FILE.html to step through, as FILE.json "
                                 "for Perfetto, or as FILE.svg")
    run.add_argument("--timeout", type=seconds, metavar="SECONDS",
                     help="stop after this long, and show where each process was")
    run.add_argument("--count-instructions", action="store_true",
                     help="make getticks() count instructions")
    debug.add_argument("--ex", action="append", default=[], metavar="COMMAND",
                       help="have GDB run this command first; may be repeated")
    debug.add_argument("--listen", type=listening.port_number, metavar="PORT",
                       help="start no GDB, but wait on this loopback port for an editor's")
    parser.set_defaults(timeout=None, count_instructions=False, trace=[], seed=None,
                        lock_order=False, policy=None, quantum=None, levels=None, memory="sc",
                        any_priority=False, outputs=False, no_reduction=False, max_states=None,
                        full=False, json=None, graded=False)
    return parser


def parse_arguments() -> argparse.Namespace:
    parser = make_parser()
    words = sys.argv[1:]
    end = words.index("--") if "--" in words and words[0] != "lab" else len(words)
    args, rest = parser.parse_known_args(words[:end])
    args.arguments = words[end + 1:]
    # argparse cannot take files on both sides of an option.
    for word in rest:
        if word.startswith("-") or args.action in ("doctor", "lab"):
            parser.error(f"{args.action} has no option {word}")
        args.files.append(word)
    # With no file before it, -- only ends the options.
    if args.arguments and (args.action == "grade" or not getattr(args, "files", True)):
        args.files, args.arguments = args.files + args.arguments, []
    return args


def program_of(args: argparse.Namespace) -> Program:
    if not args.files and (args.header_folders or args.defines or args.include):
        raise Refusal("-I, -D and --include are for a program, so name its files; CONFIG=-DNAME "
                      "sets a macro in the kernel")
    return Program(args.files, args.header_folders, args.defines, args.include, args.arguments)


def settle_who_starts(image: build.Image, lines: list[str]) -> None:
    """Decides between the program's main and the shell, and says so if it is not obvious."""
    if image.has_main and lines and not image.starts_shell:
        words = set(re.findall(r"\w+", " ".join(lines)))
        if image.main_is_built_in:
            notify("main does not run, because --cmd needs the shell")
        elif words.isdisjoint(name.removeprefix("xsh_") for name in image.functions):
            raise Refusal("--cmd needs the shell, but this program's main runs in its place")
        else:
            notify("main does not run, because --cmd names another of the program's functions")
        image.has_main = False
        image.options.append(("skip-main", "1"))
    elif not image.has_main and image.functions and not lines:
        if not any(name.startswith("xsh_") for name in image.functions):
            notify("there is no main, so the shell runs, with the program's functions as commands")


def boot_options(args: argparse.Namespace) -> list[tuple[str, str]]:
    options = [("cmd", line) for line in args.cmd]
    # Always as long, so that a timeout does not change what a seed does.
    options.append(("patience", f"{int(1000 * (args.timeout or PATIENCE_SECONDS)):010d}"))
    options.append(("lockorder", f"{args.lock_order:d}"))
    return options + [(name, getattr(args, name)) for name in ("policy", "quantum", "levels")
                      if getattr(args, name) is not None]


def debug(machine: Machine, args: argparse.Namespace) -> int:
    if args.listen is not None:
        return listening.serve(machine, args.listen, args.ex)
    return debugger.debug(machine, args.ex)


def check(args: argparse.Namespace, folder: Path, record: check_record.Record | None) -> int:
    if args.seed or args.policy or args.quantum or args.levels or args.lock_order:
        raise Refusal("--replay fixes the schedule, so it takes no --seed or policy")
    image = build.link_image("check", program_of(args), folder,
                             memory_checks.Wanted.of(args.replay, args.action == "debug"))
    if image.main_is_built_in and image.starts_shell:
        if not args.cmd:
            raise Refusal("check cannot follow a main that starts the shell; name a program's "
                          "files, or a command with --cmd")
        image.starts_shell = False  # so that this main is left out
    if not image.has_main and not args.cmd:
        raise Refusal("check needs a main, or --cmd with one of the program's commands")
    settle_who_starts(image, args.cmd)
    image.options += image.additions.limitations(image.imports, args.cmd)
    limit = args.timeout or CHECK_SECONDS
    options = [*image.options, *[("cmd", line) for line in args.cmd],
               ("milliseconds", str(int(1000 * limit))),
               ("states", str(args.max_states or MOST_STATES)),
               ("any-priority", f"{args.any_priority:d}"), ("outputs", f"{args.outputs:d}"),
               ("unreduced", f"{args.no_reduction:d}"), ("tso", f"{args.memory == 'tso':d}"),
               ("full", f"{args.full:d}"), ("json", f"{record is not None:d}"),
               ("columns", str(console.story_width(args.graded)))]
    if args.replay is not None:
        options.append(("replay", args.replay))
    machine = Machine(image, options, checking=True)
    if args.action == "debug":
        return debug(machine, args)
    status = attend_check(machine, args.graded, limit, record)
    if args.trace and record is not None and status != BAD_USAGE:
        shown = view_file.Run(f"check {trace_file.title_of(args.files, args.cmd)}", folder)
        trace_file.write_counterexample(machine, args.replay or record.values["token"], shown,
                                        args.trace)
    return status


def attend_check(machine: Machine, is_graded: bool, limit: float,
                 record: check_record.Record | None) -> int:
    if is_graded:
        return graded.attend(graded.GradedMachine.like(machine, limit + OVERTIME_SECONDS),
                             console.write_output, record.add_field if record else len)
    # The kernel keeps the time; this limit is for a step that never ends.
    with Guest(machine, machine.command([*console.output_flags(), "piped"])) as guest:
        guest.patience = limit + OVERTIME_SECONDS
        if record is not None:
            guest.take_field = record.add_field
        return guest.run(None, console.write_output)


def require_one_processor(args: argparse.Namespace) -> None:
    advice = "drop --topology" if args.topology else "drop --cpus"
    if args.action == "check" or args.replay is not None:
        raise Refusal(f"check needs one processor: it makes every interleaving itself; {advice}")
    if args.count_instructions:
        raise Refusal("--count-instructions needs one processor: several would share one count")
    if args.policy not in (None, "xinu") or args.quantum or args.levels:
        raise Refusal(f"policies order one processor's queue; {advice}")


def execute(args: argparse.Namespace, folder: Path, record: check_record.Record | None) -> int:
    if Path("lab.ini").is_file() and Path("system").is_dir() and Path.cwd() != ROOT:
        notify("this command has its own kernel; tools/turnstile runs the one in this folder")
    if args.graded and (args.cmd or args.count_instructions or not args.files):
        raise Refusal("--graded needs a program with a main, and no --cmd or --count-instructions")
    args.cpus = topology.processor_count(args.topology, args.cpus)
    if args.cpus > 1:
        require_one_processor(args)
    for path in args.trace:
        trace_file.require_writable(path)
    if args.action == "check" or args.replay is not None:
        return check(args, folder, record or (check_record.Record() if args.trace else None))
    shown = view_file.Run(trace_file.title_of(args.files, args.cmd), folder)
    status = run(args, folder, shown.add_output if args.trace else len)
    if args.trace and status != BAD_USAGE:
        shown.in_nanoseconds = args.cpus == 1 or args.seed is not None
        trace_file.write(shown, args.trace)
    return status


def run(args: argparse.Namespace, folder: Path, keep_output: Callable[[bytes], object]) -> int:
    if args.graded:
        args.seed = args.seed or range(1)
    many_seeds = args.seed is not None and len(args.seed) > 1
    if many_seeds and (args.action != "run" or args.trace):
        raise Refusal(f"{'--trace' if args.trace else args.action} takes one seed, not a range")
    # A seed counts instructions, so it must be debugged on the build that it was run on.
    variant = "debug" if args.action == "debug" and args.seed is None else "release"
    if args.cpus > 1:
        variant = {"debug": "smp-debug", "release": "smp"}[variant]
    image = build.link_image(variant, program_of(args), folder)
    settle_who_starts(image, args.cmd)
    machine = Machine(image, image.options + boot_options(args),
                      seed=args.seed[0] if args.seed else None,
                      count_instructions=args.count_instructions, traced=bool(args.trace),
                      cpus=args.cpus, keeps_real_time=image.has_program and args.action == "run",
                      keep_output=keep_output, topology=args.topology)
    if args.action == "debug":
        return debug(machine, args)
    if args.graded:
        if not image.has_main:
            raise Refusal("--graded needs a program with a main")
        return graded.run(graded.GradedMachine.like(machine, args.timeout or graded.RUN_SECONDS),
                          args.seed)
    if many_seeds:
        return seeds.compare(machine, args.seed, args.timeout)
    has_shell = image.starts_shell or not image.has_main
    return console.attend(machine, args.timeout, is_shell=has_shell and not args.cmd)


def leave(number: int, frame: FrameType | None) -> None:
    raise SystemExit(128 + number)


def main() -> int:
    args = parse_arguments()
    if args.action == "doctor":
        return toolchain.doctor()
    # As exceptions, so that QEMU is stopped and the terminal restored on the way out.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(number, leave)
    try:
        with tempfile.TemporaryDirectory(prefix="turnstile-") as folder:
            if args.action in ("lab", "grade"):
                from .labs import commands  # only now, so that a run starts sooner
                return commands.execute(args, Path(folder))
            if args.json is None:
                return execute(args, Path(folder), None)
            return check_record.keep(args.json, lambda record: execute(args, Path(folder), record))
    except Refusal as refusal:
        notify(str(refusal))
        return BAD_USAGE
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
