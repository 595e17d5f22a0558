"""The shell, through a real terminal and through pipes."""
import re

from support import PROMPT, TEST, cases, contains, find, interactive, mostly_slow, shell, turnstile

JOBS = TEST / "data/jobs.c"
LEFT, UP, DOWN, HOME, END, DELETE = "\x1b[D", "\x1b[A", "\x1b[B", "\x1b[H", "\x1b[F", "\x1b[3~"


def test_editing_history_and_completion():
    with interactive() as terminal:
        contains(terminal.banner, "exit to leave")
        assert terminal.ask(f"echo ac{LEFT}b{END}d") == "abcd\n"
        assert terminal.ask(f"xcho éé\x7f{HOME}{DELETE}e") == "é\n"
        assert terminal.ask(UP + UP) == "abcd\n"
        assert terminal.ask(f"echo kept{UP}{DOWN}") == "kept\n"
        assert terminal.ask("junk\x15ec\tone two\x17three") == "one three\n"
        contains(terminal.ask("demo conv\t--help"), "usage: demo convoy")
        terminal.type("mem\t")
        terminal.expect("memdump  memstat")
        terminal.type("\x03")
        terminal.expect("^C\n" + PROMPT)
        terminal.ask("nosuch")
        terminal.type("exit\r")
        assert terminal.finish() == 0 and terminal.is_sane()


def test_a_paste_of_ten_kilobytes_loses_nothing():
    lines = [f"{number:04}" + "abcdefghij" * 9 for number in range(110)]
    with interactive() as terminal:
        terminal.type("sleep 0.3\r" + "".join(f"echo {line}\r" for line in lines) + "\x04")
        assert terminal.finish() == 0
        assert re.findall(r"^\d{4}\w+$", terminal.unread, re.MULTILINE) == lines


@cases("hog", "hog deferred")
def test_control_c_ends_the_job_and_its_descendants(line):
    with interactive(JOBS) as terminal:
        terminal.type(line + "\r")
        terminal.expect("hogging")
        terminal.type("\x03")
        terminal.expect(PROMPT)
        assert not re.search("hog|child", terminal.ask("ps"))
        contains(terminal.ask("audit"), "ok")


def test_control_c_releases_what_a_demo_held():
    with interactive() as terminal:
        before = terminal.ask("memstat"), terminal.ask("sem").count("\n")
        terminal.type("demo prodcons --items 10000\r")
        terminal.expect("takes")
        terminal.type("\x03")
        terminal.expect(PROMPT)
        after = terminal.ask("memstat"), terminal.ask("sem").count("\n")
        assert after == before, (before, after)
        contains(terminal.ask("demo prodcons semaphores"), "arrived once")


def test_the_shell_outlives_faults_and_deadlocks():
    with interactive(JOBS) as terminal:
        contains(terminal.ask("crash"), "null pointer", "xsh_crash")
        contains(terminal.ask("knot forever"), "deadlock", "(left)", "(right)", "cycle")
        contains(terminal.ask("deadlock"), "no cycle")
        assert terminal.ask("knot") == ""
        contains(terminal.ask("deadlock"), "deadlock: 1 cycle", "jobs.c:16")
        find(r"left +-1  \d+ \(two\)", terminal.ask("sem"))
        find(r"one +wait +20 .* semaphore \d+ \(right\)", terminal.ask("ps"))
        terminal.type("ask\r")
        terminal.expect("name? ")
        terminal.type("you\r")
        terminal.expect("you\nhello you\n")


def test_a_stuck_script_has_status_3():
    contains(shell("knot forever", "echo after", options=[JOBS], status=3), "deadlock", "after")


def test_each_kind_of_line_end_ends_one_line():
    out = turnstile("run", input="echo a\recho b\necho c\r\necho d").out
    assert out.count(PROMPT) == 5 and re.findall(r"^\w$", out, re.MULTILINE) == list("abcd")


def test_quoting():
    assert shell(r"""echo "a  b" 'c "d"' e\ f "" '&' "g\"" # h""") == 'a  b c "d" e f  & g"\n'


@mostly_slow(2)
@cases(("nosuch", "command not found"), ("kill 1x", "not a number"), ("kill 77", "no process 77"),
       ("kill 0", "needs process 0"), ("suspend 1", "needs process 1"), ("chprio 1", "usage"),
       ("sleep -1", "not a number"), ("sleep 99999999999", "not a number"),
       ("echo 'a", "not closed"), ("echo a & b", "& belongs"), ("memdump 0", "no readable"),
       ("memdump zz", "hexadecimal"), ("help nosuch", "no command"), ("demo nosuch", "no demo"),
       ("demo race --ms", "needs a value"), ("demo race --ms=0", "from 10 to"),
       ("demo race bogus", "no variant"), ("demo race --bogus 1", "no option"))
def test_bad_input_gets_a_message(case):
    contains(shell(case[0], status=1), case[1])


def test_an_overlong_line_is_refused_whole():
    out = turnstile("run", input="echo " + "x" * 2000 + "\necho next\n", status=1).out
    contains(out, "too long", "\nnext\n")
    assert "\nxxx" not in out


def test_process_control():
    out = shell("hog &", "sleep 100 &", "ps", "suspend 2", "chprio 2 7", "ps", "resume 2", "kill 2",
                "echo gone", "ps", options=[JOBS])
    find(r"2 hog +ready", out)
    find(r"2 hog +susp +7", out)
    assert " hog " not in out.partition("gone")[2]


def test_information():
    out = shell("date", "sleep 1.5", "uptime", "devdump", "memdump 0x100000 4", "help ps", "help")
    contains(out, "2000-01-01 00:00:00 UTC", "up 0:00:01.50", "CONSOLE", "NULLDEV", "|.ELF|",
             "usage: ps", "\nchprio ")
