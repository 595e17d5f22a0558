"""The tools follow a program that changes the kernel's tables by hand."""
import json

from support import contains, run_text, scratch

GATE = """#include <xinu.h>
#include <inspect.h>
#include <interrupts.h>
process enter(int32 state)
{
    disable();
    proctab[currpid].prstate = state;
    resched();
    return OK;
}
process main(void)
{
    pid32 pid = create(enter, 4096, 30, "visitor", 1, STATE);
    resume(pid);
    ACTION;
    return OK;
}
"""


def gate(state, action):
    return GATE.replace("STATE", str(state)).replace("ACTION", action)


def slices_of_visitor(text, status):
    with scratch() as folder:
        run_text(text, "--trace", folder / "trace.json", status=status)
        events = json.loads((folder / "trace.json").read_text())["traceEvents"]
    lane, = [event["tid"] for event in events
             if event["ph"] == "M" and event["args"]["name"] == "visitor"]
    return [event for event in events if event["ph"] == "X" and event["tid"] == lane]


def test_a_state_without_a_name_is_shown_by_its_number():
    text = gate(41, 'printf("%s\\n", audit() ?: "no breach")')
    result = run_text(text, status=3)
    contains(result.out + result.err, "no breach", "in state 41")
    assert slices_of_visitor(text, 3)[-1]["name"] == "41"


def test_the_picture_names_an_added_state():
    with scratch() as folder:
        run_text(gate(41, "kill(pid)"), "--trace", folder / "trace.svg")
        contains((folder / "trace.svg").read_text(), ">41</text>")


def test_a_process_that_frees_its_own_slot_ends_at_once():
    last = slices_of_visitor(gate("PR_FREE", "sleepms(5)"), 0)[-1]
    assert last["name"] == "running" and last["args"]["ended"] == "exited", last


def test_a_deadlock_is_declared_late_if_a_handler_may_wake_a_process():
    result = run_text(gate(41, "has_own_interrupt_handler = true"), status=3)
    contains(result.out + result.err, "no process has run for 3 seconds")
