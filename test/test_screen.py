"""The first five minutes, on a real pseudo-terminal of 80 by 24."""
import fcntl
import re
import struct
import termios
import time

from support import (COMMAND, PATIENCE, PROMPT, ROOT, Terminal, cases, contains, find, program,
                     shell)

ROWS, COLUMNS = 24, 80
PAUSE = "; q stops --"
GDB_PROMPT = "(gdb) "
HELLO = ROOT / "examples/hello.c"
CROWD = """
sid32 a_semaphore_with_a_long_name;
void waiter(void) { wait(a_semaphore_with_a_long_name); }
shellcmd xsh_crowd(int n, char *args[])
{
    a_semaphore_with_a_long_name = semcreate(0);
    for (int i = 0; i < 30; i++)
        resume(create(waiter, 1024, 30, "fifteen_letters", 0));
    return 0;
}
"""


def visible(text):
    """Without colours and other escape sequences."""
    return re.sub(r"\x1b\[[?\d;]*[a-zA-Z]", "", text)


class Screen(Terminal):
    def __init__(self, *words, prompt=PROMPT):
        super().__init__([*COMMAND, *words], env={"TERM": "xterm", "LINES": "", "COLUMNS": ""})
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))
        self.prompt = prompt

    def page(self):
        """What appears up to the next pause or prompt, and whether it is a pause. It must fit."""
        deadline = time.monotonic() + PATIENCE
        while PAUSE not in self.unread and self.prompt not in self.unread:
            assert time.monotonic() < deadline, f"no pause and no prompt in:\n{self.unread}"
            self.pump()
        paused = PAUSE in self.unread.partition(self.prompt)[0]
        rows = visible(self.expect(PAUSE if paused else self.prompt)).split("\n")
        # A hint is wiped out with spaces, and Terminal drops the carriage returns around them.
        rows[0] = rows[0].lstrip(" ") if rows[0].startswith(" " * 24) else rows[0]
        text = "\n".join(rows)
        assert len(rows) <= ROWS, f"{len(rows)} rows at once:\n{text}"
        assert max(map(len, rows)) < COLUMNS, f"a row is too long:\n{text}"
        return text, paused

    def pages(self, line):
        """Types a line, and Enter at each pause."""
        self.type(line + "\r")
        seen = []
        while True:
            text, paused = self.page()
            seen.append(text)
            if not paused:
                return seen
            self.type("\r")

    def read(self, line):
        return re.sub(r"^-- Enter .*\n?", "", "\n".join(self.pages(line)), flags=re.MULTILINE)


def booted(*words):
    screen = Screen("run", *words)
    screen.expect(PROMPT)
    return screen


def debugged(*words):
    screen = Screen("debug", *words, prompt=GDB_PROMPT)
    screen.expect(GDB_PROMPT)
    return screen


def names_in(listing):
    return [line.split()[0] for line in shell(listing).splitlines()[:-1]]


def test_the_lists_and_every_help_fit_and_lose_no_word():
    lines = ["help", "demo", "sched", "devdump", "memdump 0x100000 1000",
             "gantt rr -q 1 " + " ".join(f"{name}:0:9" for name in "ABCDEFGHIJ"),
             *[f"help {name}" for name in names_in("help")],
             *[f"demo {name} --help" for name in names_in("demo")]]
    piped = shell(*[part for line in lines for part in (line, "echo NEXT")]).split("NEXT\n")
    with booted("--seed", "0") as screen:
        for line, expected in zip(lines, piped):
            assert screen.read(line).partition("\n")[2].split() == expected.split(), line


def test_every_demo_fits():
    with booted("--seed", "0") as screen:
        for name in names_in("demo"):
            find(r"^result: |^variant +result$", screen.pages(f"demo {name}")[-1])


def slow_the_demos_of_several_processors_fit():
    with booted("--seed", "0", "--cpus", "2") as screen:
        for name in "reorder", "balance", "smp-masking", "spin-or-sleep":
            find(r"^variant +result$", screen.pages(f"demo {name} --ms 20")[-1])


def test_prodcons_shows_each_variant_and_then_a_table():
    with booted("--seed", "0") as screen:
        pages = screen.pages("demo prodcons")
    assert len(pages) == 8 and 'Enter runs "unsynchronized" (2 of 8)' in pages[0]
    rows = {row[:6].strip(): row[6:] for row in pages[0].split("\n")}
    assert rows["puts"].count("P") == rows["takes"].count("C") == 12
    held = 0
    for column in range(0, 72, 3):
        cells = {name: row[column:column + 3] for name, row in rows.items()}
        held += 1 if "P" in cells["puts"] else -1
        assert int(cells["items"]) == held == sum("#" in cells[f"slot {n}"] for n in range(4))
        assert int(cells["mutex"]) <= 0
    assert "4" in rows["items"] and "-" in rows["empty"] and "-" in rows["full"]
    contains(pages[4], "waiting for full: consumer", "waiting for mutex: ")
    find(r"^semaphores +all 12 items.*\nunsynchronized +\d+ of 12 .*\n(.*\n){2}swapped +deadlock",
         pages[-1])


def test_convoy_shows_a_sample_and_then_a_table():
    with booted("--seed", "0") as screen:
        first, second = screen.pages("demo convoy")
    find(r"before .*(A{15}|B{15}|C{15}).*\n.* is preempted .*\n +after .*(ABC|ACB){15}", first)
    find(r"^semaphore +convoy formed: 0\.0\d .* [12]\.\d\d after\nbarging +no convoy", second)


@cases("1", "2")
def test_the_tables_of_a_crowded_system_fit(cpus):
    with program(CROWD) as path, booted(path, "--cpus", cpus, "--seed", "0") as screen:
        assert len(re.findall(r"(?m)^fifteen_\w*#\d+ *\|", screen.read("trace crowd"))) == 30
        out = screen.read("ps")
        assert out.count("fifteen_letters") == 60 and out.count("(a_semaphore_with") == 30
        contains(out, "stack used", "resp    turn")
        assert screen.read("sem").count("(fifteen_letters)") == 30
        contains(screen.read("top -n 1"), "%cpu")
        contains(screen.read("memstat"), "free in the heap")


@cases("xq", "\x03")
def test_a_key_ends_a_pause(key):
    with booted("--seed", "0") as screen:
        for line, unseen in ("help", "uptime"), ("demo prodcons", "two-semaphores"):
            screen.type(line + "\r")
            assert screen.page()[1]
            screen.type(key)
            text, paused = screen.page()
            assert not paused and unseen not in text
        assert screen.read("echo back") == "echo back\nback\n"
        contains(screen.read("demo herd one"), "20 wake-ups")


def test_nothing_pauses_unless_it_was_typed_for_the_foreground():
    with booted("--seed", "0") as screen:
        assert screen.ask("help | cat") == shell("help")
        assert screen.ask("demo herd | cat") == shell("demo herd")
        contains(screen.ask("echo | help"), "uptime")
        contains(screen.ask("trace demo inversion"), "variant", "turns")
        screen.type("demo herd &\r")
        assert PAUSE not in screen.expect("variant")
        screen.type("help\recho pas''ted\r")
        contains(screen.expect("\npasted\n"), "uptime")
    with Screen("run", "--cmd", "help", "--cmd", "demo herd") as screen:
        assert screen.finish() == 0 and PAUSE not in screen.unread
        find(r"^variant +result", screen.unread)


def test_tab_breaks_its_list_between_names():
    with booted() as screen:
        screen.type("demo \t")
        assert screen.page()[0].split()[1:] == names_in("demo")


def test_the_walk_through_ctxsw_waits_at_each_step():
    with debugged(HELLO) as gdb:
        pages = gdb.pages("xinu ctxsw")
        assert len(pages) > 4 and all(page.count("esp> ") == 1 for page in pages)
        for step, page in enumerate(pages[1:], 1):
            assert re.findall(r"^step (\d+):", page, re.MULTILINE) == [str(step)]
        contains(pages[-1], 'Process 2 "ping" is running')
        for key in "q\x03":
            gdb.type("xinu ctxsw\r")
            assert gdb.page()[1]
            gdb.type("\r" + key)
            assert gdb.page()[1]
            contains(gdb.page()[0], "still in ctxsw")
        gdb.type("quit\r")
        assert gdb.finish() == 0 and gdb.is_sane()
        assert visible(gdb.unread).split() == ["quit"]


def test_under_gdb_the_shell_has_its_keys_and_the_tables_fit():
    with program(CROWD) as path, debugged(path) as gdb:
        gdb.type("continue\r")
        gdb.expect(PROMPT)
        gdb.prompt = PROMPT
        assert gdb.read("ec\tonce") == "echo once\nonce\n"
        assert len(gdb.pages("help")) == 2
        gdb.read("crowd")
        gdb.type("top\r")
        gdb.expect("%cpu")
        gdb.type("x")
        gdb.expect(PROMPT)
        gdb.type("\x03")
        gdb.expect(GDB_PROMPT)
        gdb.prompt = GDB_PROMPT
        assert gdb.read("xinu ps").count("fifteen_letters") == 30
        assert gdb.read("xinu sem").count("fifteen_letters") == 30
        contains(gdb.read("xinu bt 1"), "read_line")
        gdb.type("continue\r")
        gdb.expect("Continuing")
        gdb.type("exit\r")
        gdb.expect(GDB_PROMPT)
        gdb.type("quit\r")
        assert gdb.finish() == 0 and gdb.is_sane()


@cases("quit\r", "\x04")
def test_leaving_gdb_prints_no_error(keys):
    with debugged(HELLO) as gdb:
        gdb.type(keys)
        assert gdb.finish() == 0
        assert visible(gdb.unread).split() == ["quit"]
