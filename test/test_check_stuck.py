"""Processes that wait for ever while others run, under check and under run."""
import json
import signal

from support import (COMMAND, PROMPT, Terminal, cases, contains, interactive, mostly_slow, program,
                     run_text, turnstile)
from test_check import check

FRAME = """#include <assert.h>
#include <check.h>
#include <mutex.h>
#include <semaphore_extras.h>
sid32 a, b, work; pid32 pid[2]; volatile int flag; mutex_t m, n;
process one(void) { %s; return OK; }
process two(void) { %s; return OK; }
process main(void) { a = semcreate(1); b = semcreate(1); work = semcreate(0);
    mutex_init(&m, "m", 0); mutex_init(&n, "n", 0);
    pid[0] = create(one, 4096, 20, "one", 0); pid[1] = create(two, 4096, 20, "two", 0);
    resume(pid[0]); resume(pid[1]); %s; return OK; }
"""
BEAT = 'for (;;) { sleepms(100); kprintf("."); }'
IDLE = "for (;;) sleep(1)"
KILL = "sleep(1); kill(pid[0]); kill(pid[1])"


def nest(first, second, take="wait", give="signal"):
    return f"{take}({first}); sleepms(5); {take}({second}); {give}({second}); {give}({first})"


def forever(text):
    return f"for (;;) {{ {text}; }}"


CYCLE = nest("a", "b"), nest("b", "a")
ORDERED = nest("a", "b"), nest("a", "b")
LOCKS = [nest(*pair, "mutex_lock", "mutex_unlock") for pair in (("&m", "&n"), ("&n", "&m"))]
LOST_WAKEUP = "if (!flag) { flag = 2; wait(work); }", "if (flag == 2) signal(work); else flag = 1"
SERVER = forever("wait(work)"), "signal(work)"
MARKED_SERVER = forever("assert(may_wait_forever(wait(work)) == OK)"), "signal(work)"


KINDS = (
    ("a cycle beside a heartbeat", "deadlock", *CYCLE, BEAT, []),
    ("a cycle beside a spinning main", "deadlock", *CYCLE, "for (;;) yield()", []),
    ("a cycle beside a polling main", "deadlock", *CYCLE, "while (!flag) yield()", []),
    ("a cycle beside a sleeping main", "deadlock", *CYCLE, IDLE, []),
    ("no cycle beside a sleeping main", "ok", *ORDERED, IDLE, []),
    ("a main that sleeps and polls", "livelock", *ORDERED, "while (!pid[0] == !a) sleep(1)", []),
    ("a cycle that a kill ends", "deadlock", *map(forever, CYCLE), KILL, []),
    ("a certain cycle after a kill", "deadlock", "receive(); wait(work); signal(a)",
     "receive(); wait(a); wait(a); signal(work)",
     f'kill(create(one, 999, 20, "x", 0)); send(pid[0], 0); send(pid[1], 0); {BEAT}', []),
    ("a cycle of mutexes", "deadlock", *LOCKS, BEAT, []),
    ("a lock that is taken twice", "deadlock", nest("a", "a"), ";", BEAT, []),
    ("a lost wake-up", "deadlock", *LOST_WAKEUP, BEAT, ["may_wait_forever"]),
    ("a lost wake-up beside a spinning main", "deadlock", *LOST_WAKEUP, "for (;;) ;", []),
    ("a lost wake-up beside a polling main", "deadlock", LOST_WAKEUP[0] + " flag = 3",
     LOST_WAKEUP[1], "while (flag != 3) sleepms(10)", []),
    ("a loop that can stop for good", "deadlock",
     forever("wait(a); if (semtimedwait(b, 10) != OK) continue; signal(b); signal(a)"),
     forever('wait(b); kprintf("."); sleepms(1); signal(b)'), ";", []),
    ("a server that is left idle in the end", "ok", forever("wait(work); signal(b)"),
     "while (!flag) { signal(work); wait(b); }",
     f"sleep(1); flag = 1; {BEAT}", ["always ends up waiting"]),
    ("no cycle beside a heartbeat", "ok", *map(forever, ORDERED), BEAT, []),
    ("no cycle, and a kill", "ok", *map(forever, ORDERED), KILL, []),
    ("an idle server", "ok", *SERVER, BEAT, ['"one" always ends up waiting', "may_wait_forever"]),
    ("an idle server alone", "deadlock", *SERVER, ";", ["may_wait_forever"]),
    ("a marked server alone", "ok", *MARKED_SERVER, ";", []),
    ("a marker that has ended", "deadlock", "may_wait_forever(yield()); wait(work)", ";", ";", []),
    ("polling a flag that nobody sets", "livelock",
     "for (int seen = 0; !seen; signal(a)) { wait(a); seen = pid[0] < 0; } signal(work)", ";",
     "wait(work)", []),
    ("a marked server and a lost client", "deadlock", MARKED_SERVER[0], "receive()", ";", []),
)


@mostly_slow(4)
@cases(*KINDS)
def test_verdict_on(case):
    _, verdict, one, two, last, says = case
    with program(FRAME % (one, two, last)) as path:
        contains(check(path, verdict), *says)


def test_the_record_names_idle_processes():
    with program(FRAME % (*SERVER, BEAT)) as path:
        check(path, "ok", "--json", path.with_suffix(".json"))
        assert json.loads(path.with_suffix(".json").read_text())["idle"] == [
            {"name": "one", "pid": 2, "waits_for": "semaphore 5 (work)"}]


def test_run_honours_the_marker():
    assert run_text(FRAME % (*MARKED_SERVER, ";")).out == ""
    contains(run_text(FRAME % (*SERVER, ";"), status=3).out, "may_wait_forever")
    command = "#include <check.h>\nshellcmd xsh_serve() { return may_wait_forever(receive()); }"
    result = run_text(command, "--cmd", "serve", "--cmd", "echo after")
    assert (result.out, result.err) == ("after\n", ""), result


def test_timeout_reports_a_cycle():
    out = run_text(FRAME % (*CYCLE, BEAT), "--timeout", "4", "--seed", "0", status=124).out
    contains(out, "likely deadlock", "in a cycle", '"one" --waits for--> semaphore')


def test_control_c_reports_a_cycle():
    with program(FRAME % (*CYCLE, f'sleepms(50); kprintf("beat"); {BEAT}')) as path:
        with Terminal([*COMMAND, "run", path]) as terminal:
            terminal.expect("beat")
            terminal.type("\x03")
            contains(terminal.expect("in a cycle"), "likely deadlock")
            assert terminal.finish() == 128 + signal.SIGINT and terminal.is_sane()
        path.write_text(path.read_text().replace("process main", "shellcmd xsh_go"))
        with interactive(path) as terminal:
            terminal.type("go\r")
            terminal.expect("beat")
            terminal.type("\x03")
            contains(terminal.expect(PROMPT), "likely deadlock", "in a cycle")


COMMANDS = """#include <stdlib.h>
#include <assert.h>
int votes; sid32 done;
process voter(void) { votes++; signal(done); return OK; }
shellcmd xsh_tally(int nargs, char *args[]) { int count = atoi(args[1]); done = semcreate(0);
    for (int i = 0; i < count; i++) resume(create(voter, 2048, 20, "voter", 0));
    for (int i = 0; i < count; i++) wait(done);
    return SHELL_OK; }
shellcmd expect(int nargs, char *args[]) { return votes != atoi(args[1]); }
"""


def slow_commands_are_checked():
    with program(COMMANDS) as path:
        check(path, "ok", "--cmd", "tally '1'")
        check(path, "ok", "--cmd", "tally 1", "--cmd", "expect 1")
        contains(check(path, "assertion", "--cmd", "expect 1"), "returned 1", "SHELL_OK")
        token = check(path, "race", "--cmd", "tally 2").rpartition("--replay ")[2].split()[0]
        other = turnstile("check", path, "--cmd", "tally 3", "--replay", token, status=2)
        contains(other.out + other.err, "different program or --cmd")
        for options, says in ([], "--cmd"), (["--cmd=ps"], "own"), (["--cmd=tally &"], "&"):
            contains(turnstile("check", path, *options, status=2).err, says)
