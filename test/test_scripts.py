"""A program's functions as commands, and how a run of shell lines ends."""
from support import PROMPT, cases, contains, interactive, program, run_text

CHILDREN = """sid32 never;
void ring(void) { for (int i = 0; i < 3; i++) { sleepms(400); printf("ring\\n"); } }
void beacon(void) { for (;;) { sleepms(999); printf("."); } }
void stuck(void) { wait(never = semcreate(0)); }
void masked(void) { sleepms(300); disable(); for (;;) ; }
shellcmd xsh_start(int n, char *a[]) { void *f[] = { ring, beacon, stuck, masked };
    resume(create(f[a[1][0] - '0'], 2048, 20, "child", 0)); return SHELL_OK; }"""


@cases((["--cmd", "start 0"], ""), (["--cmd", "start 0", "--cmd", "exit", "--cmd", "no"], ""),
       ([], "start 0\n"), ([], "start 0\nexit\nno\n"))
def test_children_get_to_finish(case):
    result = run_text(CHILDREN, "--seed", "1", *case[0], input=case[1])
    assert result.out.count("ring\n") == 3 and result.err == "", result


@cases(([], 10), (["--timeout", "25"], 25))
def test_an_endless_child_is_stopped_and_named(case):
    result = run_text(CHILDREN, "--seed", "0", "--cmd", "start 1", *case[0])
    assert result.out == "." * case[1]
    contains(result.err, 'stopped: process 3 "child"', "did not end in time")


def test_a_stuck_child_is_named():
    result = run_text(CHILDREN, "--cmd", "start 2")
    assert result.out == ""
    contains(result.err, '"child", waiting for semaphore 3 (never): it can never run again')


def test_a_child_that_masks_interrupts_is_stopped_too():
    contains(run_text(CHILDREN, "--cmd", "start 3", "--timeout", "3", "--seed", "0").err,
             'stopped: process 3 "child"')


def test_background_jobs_are_stopped_at_once():
    result = run_text(CHILDREN, "--seed=0", "--cmd=start 0 &", "--cmd=sleep 5 &", "--cmd=sleep 0.5")
    assert result.out == "ring\n" and result.err.count("started with &") == 2, result
    contains(result.err, '"child"', '"sleep"')


def test_a_range_of_seeds_shows_each_notice_once():
    result = run_text(CHILDREN, "--cmd", "start 2", "--seed", "1..3")
    assert result.err.count("stopped") == 1 and "stopped" not in result.out


FUNCTIONS = """void greet(int n, char *a[]) { printf("hello %s\\n", a[n - 1]); }
shellcmd forgets(void) { printf("no return\\n"); }
process fine(void) { return OK; }
int seven(void) { return 7; }
void echo(void) { printf("mine\\n"); }
void xsh_uptime(void) { printf("my uptime\\n"); }
static void hidden(void) {} void *use = hidden;"""


def test_any_global_function_is_a_command():
    result = run_text(FUNCTIONS, *[f"--cmd={line}" for line in
                                   ("greet you", "forgets", "echo ours", "uptime")])
    assert (result.out, result.err) == ("hello you\nno return\nours\nmy uptime\n", "")


def test_a_command_that_fails_gets_a_line():
    result = run_text(FUNCTIONS, "--cmd=fine", "--cmd=seven", "--cmd=hidden", status=1)
    contains(result.err, "fine returned 1", "return SHELL_OK", "seven returned 7")
    contains(result.out, "hidden: command not found")


def test_cmd_may_name_a_function_beside_a_main():
    text = FUNCTIONS + '\nvoid main(void) { printf("main\\n"); }'
    result = run_text(text, "--cmd", "greet x")
    assert result.out == "hello x\n"
    contains(result.err, "main does not run")
    contains(run_text(text, "--cmd", "ps", status=2).err, "main runs in its place")


RESTARTS = FUNCTIONS + """
void main(void) { for (;;) { printf("starting\\n"); recvclr();
    resume(create(shell, 4096, 50, "shell", 1, CONSOLE)); receive(); } }"""


@cases((["--cmd", "greet a"], ""), ([], "greet a\n"), ([], "greet a\nexit\n"))
def test_a_main_may_start_the_shell(case):
    result = run_text(RESTARTS, *case[0], input=case[1])
    assert result.out.count("hello a\n") == 1 and result.out.count("starting") == 2, result.out


def test_a_main_may_call_the_shell_and_go_on():
    text = 'void main(void) { shell(CONSOLE); printf("back at %d\\n", getprio(getpid())); }'
    assert run_text(text, "--cmd", "echo a").out == "a\nback at 20\n"


def test_that_shell_takes_control_c_and_refuses_a_second():
    text = RESTARTS + """
    void hog(void) { printf("hogging\\n"); chprio(getpid(), 999); for (;;) ; }
    void again(void) { shell(CONSOLE); }
    void knot(void) { receive(); }"""
    with program(text) as path, interactive(path) as terminal:
        terminal.type("hog\r")
        terminal.expect("hogging")
        terminal.type("\x03")
        terminal.expect(PROMPT)
        contains(terminal.ask("again"), "running already")
        contains(terminal.ask("knot"), "deadlock")
        terminal.type("exit\r")
        assert terminal.finish() == 0
