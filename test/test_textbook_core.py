"""The core's functions can be replaced by the textbook's algorithms."""
import re

from support import ROOT, TEST, cases, contains, edited_kernel, execute, program

DEFINITION = r"^(?:static )?\w+ \*?({})\([^\n]*\)\n\{{\n.*?^\}}\n"
FLAGS = re.MULTILINE | re.DOTALL
KILLED_WAITER = """#include <mutex.h>
mutex_t m;
void take(void) { mutex_lock(&m); kprintf("%s has it\\n", proctab[currpid].prname); }
void main(void) { pid32 victim = create(take, 4096, 30, "victim", 0);
    mutex_init(&m, "m", 0); mutex_lock(&m); resume(victim);
    resume(create(take, 4096, 30, "other", 0)); kill(victim); mutex_unlock(&m); }
"""
STALE_TAKER = """sid32 s; void pass(void) { wait(s); signal(s); }
void keep(void) { wait(s); }
void main(void) { s = semcreate(0); resume(create(pass, 4096, 30, "passer", 0)); signal(s);
    resume(create(keep, 4096, 30, "keeper", 0)); wait(s); }
"""


def textbook_files(wanted):
    """The files of system/, with the functions whose names match replaced by the textbook's."""
    ours = {f"system/{path.name}": path.read_text() for path in ROOT.glob("system/*.c")}
    files = {}
    for edit in re.finditer(DEFINITION.format(wanted),
                            (TEST / "edits/textbook_core.c").read_text(), FLAGS):
        pattern = re.compile(DEFINITION.format(edit[1]), FLAGS)
        name, = [name for name, text in ours.items() if pattern.search(text)]
        files[name] = pattern.sub(lambda _: edit[0], files.get(name, ours[name]))
    if re.fullmatch(wanted, "ctxsw"):
        files["system/ctxsw.S"] = (TEST / "edits/textbook_ctxsw.S").read_text()
    return files


# All of them; and two halves, so that each of the textbook's functions also meets ours.
@cases(r"\w+",
       "wait|kill|ready|resume|receive|sleepms|wakeup|dequeue|insert|getmem|ctxsw|semreset|unsleep",
       "signal|signaln|create|send|recvtime|clkhandler|getitem|getfirst|enqueue|insertd|freemem|"
       "yield|chprio|suspend|semcreate|semdelete|userret")
def slow_the_textbooks_functions_take_the_place_of_ours(wanted):
    with edited_kernel(textbook_files(wanted)) as tree:
        def turnstile(*words, **how):
            return execute([tree / "tools/turnstile", *words], cwd=tree, env={"BUILD": "build"},
                           timeout=600, **how).out

        for source in sorted(TEST.glob("programs/*.c")):
            assert turnstile("run", source) == source.with_suffix(".out").read_text(), source

        trace = tree / "trace.json"
        report = turnstile("run", TEST / "faults/stuck.c", "--trace", trace, status=3)
        contains(report, "deadlock", "stuck.c:12")
        contains(trace.read_text(), '"left"', '"waiting"')
        with program(STALE_TAKER) as path:
            report = turnstile("run", path, status=3)
        assert not re.search("nobody has taken|no process has taken|passer", report), report

        with program(KILLED_WAITER) as path:
            assert turnstile("run", path, "--seed", "0") == "other has it\n"
        contains(turnstile("run", TEST / "faults/null_write.c", status=1), "bystander lives")
        if not re.fullmatch(wanted, "create"):  # the textbook's create makes no guard pages
            contains(turnstile("run", TEST / "faults/deep_recursion.c", status=1), "stack overflow")

        out = turnstile("run", "--seed", "0", "--timeout", "100", input="sleep 1000 &\n"
                        "echo one two | wc\ndemo prodcons semaphores\nps\naudit\necho end\nexit\n")
        contains(out, "sleep", "end\n")
        assert "deadlock" not in out, out

        for name, verdict in (("lost_update", "assertion"), ("philosophers", "deadlock")):
            contains(turnstile("check", ROOT / f"examples/{name}.c", "--timeout", "100", status=1),
                     f"verdict: {verdict}")
