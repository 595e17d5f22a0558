"""A student's own handlers (set_evec) and page tables, and stacktrace."""
from support import (BUILD, TEST, cases, contains, edited_kernel, execute, program, run_text,
                     turnstile)

VECTORS = TEST / "data/vectors.c"
PAGING = TEST / "data/own_paging.c"


@cases((), ("--seed", "3"))
def test_handlers_get_their_vectors(options):
    out = turnstile("run", VECTORS, *options).out
    assert out == ("system call: 42 on vector 128, 42 on vector 48\n"
                   "divide: skipped 300 times\n"
                   "device: woke the process\n"
                   "clock: both count\n"), out


def slow_handlers_get_their_vectors_on_two_processors():
    contains(turnstile("run", VECTORS, "--cpus", "2").out, "42 on vector 48", "300 times", "both")


FRAME = """void stub(void); __asm__("stub: %s");
int deep(int n) { return deep(n + 1) + 1; }
void culprit(void) { volatile int zero = 0; %s }
void main(void) { resume(create(culprit, 4096, 30, "culprit", 0)); kprintf("main lives"); }
"""


@cases(("iret", "set_evec(0, (uint32)stub); zero = 7 / zero;", "endless exception", "program.c:4"),
       ("ud2", "set_evec(6, (uint32)stub); __builtin_trap();", "fault in a handler", "program.c:4"),
       ("iret", "set_evec(14, (uint32)stub); *(int *)0 = 1;", "bad iret", "error code"),
       ("iret", "set_evec(14, (uint32)stub); deep(0);", "stack overflow", "deep"),
       ("iret", "set_evec(252, (uint32)stub);", "bad vector", "0 to 251"),
       ("iret", "set_evec(128, 0);", "null handler"),
       ("iret", '__asm__("int $128");', "raised trap 128", "set_evec"))
def test_a_mistake_is_reported(case):
    out = run_text(FRAME % case[:2], "--seed", "0", status=1).out
    contains(out, *case[2:], '"culprit"', "main lives")


def test_a_triple_fault_is_named():
    text = 'void main(void) { static char none[6]; __asm__("lidt %0; int3" : : "m"(none)); }'
    contains(run_text(text, status=1).err, "triple fault")


def test_stacktrace():
    out = run_text("""void inner(void) { receive(); }
        void outer(void) { inner(); }
        void show(pid32 pid) { kprintf("%d\\n", stacktrace(pid)); }
        void main(void) { pid32 pid = create(outer, 4096, 30, "waiter", 0);
            show(pid); resume(pid); show(pid); show(getpid()); kill(pid); show(pid); }""").out
    lines = [" ".join(line.split()) for line in out.splitlines()]
    mine = [line for line in lines if ":" not in line or "program.c" in line]
    assert mine == ['process 2 "waiter"', "has not run yet", "1",
                    'process 2 "waiter"', "inner program.c:2", "outer program.c:3", "1",
                    'process 1 "main"', "show program.c:4", "main program.c:6", "1", "-1"], out


def test_check_gives_no_ok_for_a_programs_handler():
    with program('void stub(void); __asm__("stub: iret");\n'
                 "void main(void) { set_evec(IRQBASE + 8, (uint32)stub); }") as path:
        contains(turnstile("check", path, status=4).out, "interrupt handler")


INIT = "	fpu_init();\n"
EMPTY_MAIN = TEST.parent / "examples/hello.c"


@cases({"system/start.c": (INIT, INIT + "irq_attach(8, fpu_turn_on);")},
       {"system/start.c": (INIT, INIT + "set_evec(IRQBASE, (uint32)fpu_turn_on);")},
       {"system/start.c": (INIT, INIT + "pic_unmask(8);")},
       {"device/tty/tty.c": ("tty_receive();", "tty_receive(); tty_receive();")})
def slow_check_gives_no_ok_for_a_drivers_handler(edits):
    with edited_kernel(edits) as tree:
        start = tree / "system/start.c"
        start.write_text("#include <xinu.h>\n" + start.read_text())
        out = execute([tree / "tools/turnstile", "check", EMPTY_MAIN], status=4,
                      env={"BUILD": "build"}).out
    contains(out, "does not run your interrupt handler")


UNPROTECTED = {"BUILD": str(BUILD / "unprotected"), "CONFIG": "-DMEMORY_PROTECTION=0"}


@cases((), ("--seed", "3"))
def slow_demand_paging_works(options):
    out = turnstile("run", PAGING, *options, env=UNPROTECTED).out
    assert out == ("read fault at 0x40000004, error 0\nwrite fault at 0x40001000, error 2\n"
                   "2 workers, 400 faults each, sums 79800 and 79800\nmain lives\n"), out


@cases(("NO_HANDLER", "page fault", "0x40000004, which your page tables do not map", "main lives"),
       ("NEVER_MAPS", "endless page fault", "read from address 0x40000004", "main lives"),
       ("HANDLER_FAULTS", "fault in a handler", "0x50000000", "handle_page_fault", "main lives"),
       ("KEEPS_ERROR_CODE", "bad iret", "main lives"),
       ("NO_STACK", "double fault", "has its stack at", "has stopped"),
       ("HALF_A_KERNEL", "unmapped kernel", "has stopped"))
def slow_a_mistake_in_paging_is_reported(case):
    out = turnstile("run", PAGING, f"-D{case[0]}", env=UNPROTECTED, status=1).out
    contains(out, *case[1:], *["own_paging.c:"] * (case[0] != "KEEPS_ERROR_CODE"))


def slow_an_unmapped_kernel_is_reported():
    result = turnstile("run", PAGING, "-DNO_KERNEL", env=UNPROTECTED, status=1)
    contains(result.err, "triple fault", "page tables")
