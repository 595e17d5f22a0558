"""The files for editors, and debug --listen as an editor drives it."""
import json
import re
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

from support import (BUILD, COMMAND, PATIENCE, PROMPT, ROOT, TEST, Skipped, Terminal, cases,
                     contains, edited_kernel, execute, find, require, scratch, turnstile)

sys.path.insert(0, str(ROOT / "tools"))
from host import editors  # noqa: E402
from host.listening import open_port  # noqa: E402
from host.toolchain import ask_setup  # noqa: E402

HELLO = ROOT / "examples/hello.c"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def started(command, folder):
    with subprocess.Popen([str(word) for word in command], cwd=folder, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        watchdog = threading.Timer(2 * PATIENCE, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.terminate()


def read_until(process, pattern):
    text = ""
    for line in process.stdout:
        text += line
        if re.search(pattern, line):
            return text
    raise AssertionError(f"no {pattern!r} in:\n{text}")


def ask(gdb, command, answer=r"^\^"):
    """Sends a command of GDB's machine interface."""
    print(command, file=gdb.stdin, flush=True)
    text = read_until(gdb, rf"{answer}|^\^error|connection closed")
    assert re.search(answer, text, re.MULTILINE) and "^error" not in text, text
    return text


@contextmanager
def listening(*words):
    """The waiting command, and the words that it gives for starting GDB."""
    require("gdb")
    port = free_port()
    with scratch() as folder:
        with started([*COMMAND, "debug", "--listen", port, *words], folder) as server:
            advice = find(r"^ +(.* -x .*)", read_until(server, "when GDB leaves"))[1].split()
            server.port = port
            yield server, lambda *more: execute([*advice, "-nx", "-batch", *more], cwd=folder).out


def entries_in(folder):
    return {entry["file"]: entry
            for entry in json.loads((folder / "compile_commands.json").read_text())}


def require_compiles(entry):
    execute([*entry["arguments"], "-fsyntax-only", "-Werror"], cwd=entry["directory"])


def test_the_checkout_has_the_files_that_a_kernel_lab_gets():
    for name, text in editors.fixed_files(Path(), []).items():
        assert (ROOT / name).read_text() == text, name


def test_an_editor_follows_a_labs_launch_configuration():
    """The commands are those that VS Code's C/C++ extension sends, in its order."""
    require("gdb")
    port = str(free_port())
    with scratch() as parent:
        folder = parent.resolve() / "my lab"
        folder.mkdir()
        shutil.copy(HELLO, folder / "-mine.c")
        editors.write_editor_files(folder, ROOT, ["-mine.c"])
        require_compiles(entries_in(folder)[str(folder / "-mine.c")])

        def first(name, key):
            text = (folder / ".vscode" / name).read_text().replace(str(editors.PORT), port)
            return json.loads(text.replace("${workspaceFolder}", str(folder)))[key][0]

        launch, task = first("launch.json", "configurations"), first("tasks.json", "tasks")
        assert launch["preLaunchTask"] == task["label"]
        with started([task["command"], *task["args"]], folder) as server, \
                started([ask_setup("gdb"), "-nx", "--interpreter=mi"], parent) as gdb:
            read_until(server, task["problemMatcher"]["background"]["endsPattern"])
            ask(gdb, f"-interpreter-exec console {json.dumps(launch['setupCommands'][0]['text'])}")
            ask(gdb, f"-file-exec-and-symbols {json.dumps(launch['program'])}")
            ask(gdb, "-break-insert main")
            ask(gdb, f"-target-select remote {launch['miDebuggerServerAddress']}")
            contains(ask(gdb, "-exec-continue", r"^\*stopped"), 'func="main"', 'line="18"',
                     f'fullname="{folder}/-mine.c"')
            contains(ask(gdb, '-interpreter-exec console "xinu ps"'), "prnull", "curr")
            ask(gdb, "-break-insert -t resume")
            contains(ask(gdb, "-exec-continue", r"^\*stopped"), f'fullname="{ROOT}/system/')
            ask(gdb, "-exec-continue", r"^\*stopped.*exited-normally")
            contains(server.stdout.read(), "ping")
            assert server.wait() == 0


def slow_a_posix_program_gets_the_posix_headers():
    with scratch() as folder:
        shutil.copy(TEST / "posix/scope/scopes.c", folder)
        editors.write_editor_files(folder, ROOT, ["scopes.c"])
        [entry] = entries_in(folder).values()
        require_compiles(entry)
        if shutil.which("clangd") is not None:
            execute(["clangd", f"--check={entry['file']}", "--check-lines=1"])


def test_a_port_in_use_or_out_of_range_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        contains(turnstile("debug", "--listen", port, status=2).err, f"port {port} is in use")
    contains(turnstile("debug", "--listen", "65536", status=2).err, "not a port number")


def slow_only_gdb_on_loopback_is_served_and_the_run_ends_when_it_leaves():
    with listening(HELLO) as (server, gdb):
        with open_port(free_port()) as listener:
            assert listener.getsockname()[0] == "127.0.0.1"
        with socket.create_connection(("127.0.0.1", server.port)), \
                socket.create_connection(("127.0.0.1", server.port)) as browser:
            browser.sendall(b"GET / HTTP/1.0\r\n\r\n")
            contains(gdb("-ex", "xinu ready"), 'running: 1 "main"')
        assert "ping" not in server.stdout.read() and server.wait() == 0


def slow_the_listening_terminal_is_the_console():
    with scratch() as folder, Terminal(["sh", "-c", 'cd "$0" && exec "$@"', folder, *COMMAND,
                                        "debug", "--listen", free_port()]) as console:
        advice = find(r"^ +(.* -x .*)", console.expect("when GDB leaves"))[1].split()
        with started([*advice, "-nx", "-batch", "-ex", "continue"], folder) as gdb:
            console.expect(PROMPT)
            assert console.ask("echo a''b") == "ab\n"
            console.type("exit\r")
            assert console.finish() == 0 and console.is_sane()
            contains(gdb.stdout.read(), "exited normally")


def slow_a_seed_interleaves_alike_for_an_outside_gdb():
    racy = TEST / "data/racy.c"
    with listening(racy, "--seed", "2") as (server, gdb):
        gdb("-ex", "next", "-ex", "continue")
        assert server.stdout.read() == turnstile("run", racy, "--seed", "2").out


def slow_an_outside_gdb_stops_at_a_replayed_failure():
    wrong = ROOT / "examples/lost_update.c"
    token = find(r"--replay (\S+)", turnstile("check", wrong, status=1).out)[1]
    with listening(wrong, "--replay", token) as (server, gdb):
        find(r"^#\d.*main .*lost_update\.c", gdb("-ex", "frame"))


def slow_a_kernel_folders_commands_compile_and_suit_clangd():
    with edited_kernel({"system/mine.c": "#include <xinu.h>\nint mine = NPROC;\n"}) as tree:
        execute(["make", "compile_commands.json", "CONFIG=-DNPROC=77"], cwd=tree)
        entries = entries_in(tree)
        files = [str(tree.resolve() / name) for name in (
            "system/mine.c", "system/semaphore.c", "system/sched/smp/placement.c",
            "check/stepping/step.c", "shell/shell.c", "examples/hello.c")]
        for name in files:
            assert "-DNPROC=77" in entries[name]["arguments"]
            require_compiles(entries[name])
        if shutil.which("clangd") is None:
            raise Skipped("there is no clangd")
        for name in files:
            execute(["clangd", f"--check={name}", "--check-lines=1"])


@cases("program", "kernel")
def slow_an_installed_copy_writes_a_labs_files(kind):
    with scratch() as parent:
        home, lab = parent.resolve() / "lib/turnstile", parent.resolve() / "lab"
        for copy in [home, lab] if kind == "kernel" else [home]:
            shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "test"))
        (home / "prebuilt/debug").mkdir(parents=True)
        shutil.copy(BUILD / "release/toolchain", home / "prebuilt/debug")
        lab.mkdir(exist_ok=True)
        shutil.copy(HELLO, lab)
        root = lab if kind == "kernel" else home
        execute([sys.executable, "-c", "import sys, pathlib, host.editors as e; "
                 "e.write_editor_files(*map(pathlib.Path, sys.argv[1:]), ['hello.c'])", lab, root],
                cwd=home / "tools")
        entry = entries_in(lab)[str(lab / "hello.c")]
        assert f"-I{root}/include" in entry["arguments"]
        require_compiles(entry)
        for name in (".vscode/tasks.json", ".devcontainer/devcontainer.json"):
            assert str(parent.resolve()) not in (lab / name).read_text()
