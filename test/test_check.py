"""turnstile check: its verdicts, its counterexamples and its tokens."""
import json

from support import (ROOT, TEST, cases, contains, find, header_field, mostly_slow, program, scratch,
                     turnstile)

STATUS = {"ok": 0, "inconclusive": 4}
EXAMPLES = [path for path in sorted(ROOT.glob("examples/*.c")) if "verdict:" in path.read_text()]
TABLES = {"one_flag": ["mutual exclusion: fails"],
          "alternation": ["mutual exclusion: holds", "progress:         fails", "in its remainder"],
          "back_off": ["progress:         fails"],
          "test_and_set": ["progress:         holds", "bounded waiting:  fails"],
          "peterson": ["exclusion: holds", "progress:         holds", "holds, with bound 1"],
          "bounded_waiting": ["exclusion: holds", "progress:         holds", "holds, with bound 2"],
          "semaphore_lock": ["holds, with bound 2"]}


def check(path, verdict, *options):
    """Also checks that the token of a failure tells the same story in a fresh machine."""
    out = turnstile("check", path, "--timeout", "100", *options, status=STATUS.get(verdict, 1)).out
    assert out.endswith(f"\nverdict: {verdict}\n"), out
    if verdict not in STATUS and path.parent != ROOT / "examples":
        commands = options if "--cmd" in options else ()
        again = turnstile("check", path, *commands, "--replay", token_in(out), status=1).out
        assert out.startswith(again.rpartition("\nTo repeat it")[0]), again
    return out


def token_in(out):
    return find(r"--replay (\S+)", out)[1]


@mostly_slow(2)
@cases(*sorted(TEST.glob("check/*.c")))
def test_sample(path):
    check(path, header_field(path, "verdict"))


@mostly_slow(4)
@cases(*EXAMPLES)
def test_example(path):
    contains(check(path, header_field(path, "verdict")), *TABLES.get(path.stem, []))


FRAME = """#include <assert.h>
#include <check.h>
#include <condition.h>
#include <spinlock.h>
#include <semaphore_extras.h>
#include <stdlib.h>
struct pair { int a, b; } p, q; int x, y, *heap, port; volatile int v, w; char text[4];
sid32 done, s; pid32 pid[2]; mutex_t m; condition_t c; spinlock_t spin; ticketlock_t ticket;
struct bits { unsigned a : 1, b : 1; int c : 20; }; struct many { int n[40]; };
struct real { double r; }; volatile struct bits bits; volatile struct many many;
volatile struct real real; volatile long long wide; volatile struct pair vp;
void use(struct pair z) { assert(z.a == z.b); } int down(int n) { return down(n + 1) + 1; }
struct pair twins(int n) { return (struct pair){ n, n }; }
struct real half(void) { return (struct real){ 0.5 }; }
void one(int *mine) { %s; signal(done); }
void two(int *mine) { %s; signal(done); }
void main(void) { int mine = 0; done = semcreate(0); s = semcreate(1); heap = calloc(2, 4);
    port = ptcreate(1); mutex_init(&m, "m", 0); condition_init(&c, "c");
    pid[0] = create(one, 999, %d, "one", 1, &mine); pid[1] = create(two, 999, 20, "two", 1, &mine);
    resume(pid[0]); resume(pid[1]); wait(done); wait(done); %s; }
"""
XCHG = 'int k = 1; do __asm__ volatile("xchg %0, %1" : "+r"(k), "+m"(y)); while (k); x++; y = 0'


def kind(name, verdict, one, two=None, last="", priority=20, options=(), says=()):
    return name, verdict, FRAME % (one, two or one, priority, last), options, says


@mostly_slow(5)
@cases(
    kind("plain variables", "assertion", "x++", last="assert(x == 2)", says=["x read 0"]),
    kind("the heap", "assertion", "heap[1]++", last="assert(heap[1] == 2)"),
    kind("another's stack", "assertion", "++*mine", last="assert(mine == 2)",
         says=["mine write 1"]),
    kind("inside memcpy", "assertion", 'memcpy(text, "aa", 2)', 'memcpy(text, "bb", 2)',
         "assert(text[0] == text[1])", says=["text[1] write"]),
    kind("a struct's copy", "race", "p.b = 1", "q = p", says=["race on p"]),
    kind("a race behind a signal", "race", "signal(s); x = 1", "wait(s); wait(s); y = x"),
    kind("one side masked", "race", "int k = disable(); x++; restore(k)", "y = x"),
    kind("different bytes", "ok", "text[0] = 1", "text[1] = 1"),
    kind("ordered by a message", "ok", "x = 1; send(pid[1], 1)", "receive(); assert(x)"),
    kind("a lost message", "deadlock", "send(pid[1], 1); send(pid[1], 2)", "receive(); receive()"),
    kind("ordered by a port", "ok", "x = 1; ptsend(port, 1)", "ptrecv(port); assert(x)"),
    kind("a sleep orders nothing", "assertion", "v = 1", "sleep(9); assert(v)"),
    kind("a timeout", "assertion", "wait(s); signal(s)",
         "assert(semtimedwait(s, 999) == OK); signal(s)", says=["times out"]),
    kind("a count that is looked at", "assertion", "wait(s); signal(s)", "assert(semcount(s))"),
    kind("a kill in mid-update", "assertion", "x = 1; y = 1; suspend(getpid())",
         "kill(pid[0]); assert(x == y); signal(done)"),
    kind("priorities", "ok", "v++", last="assert(v == 2)", priority=30),
    kind("any priority", "assertion", "v++", last="assert(v == 2)", priority=30,
         options=["--any-priority"]),
    kind("a sleeper of high priority", "assertion", "sleepms(1); v++", "v++", "assert(v == 2)", 30),
    kind("a spinner of high priority", "livelock", "while (!v) ;", "v = 1", priority=30),
    kind("deferral", "ok", "resched_cntl(DEFER_START); x++; resched_cntl(DEFER_STOP)"),
    kind("a signal inside a masked section", "assertion",
         "int k = disable(); v = 1; signal(s); v = 0; restore(k)", "wait(s); wait(s); assert(!v)"),
    kind("builtins", "ok", "__sync_fetch_and_add(&x, 1); __atomic_add_fetch(&y, 2, 5)",
         last="assert(x + y == 6)"),
    kind("spin locks", "ok", "spin_lock(&spin); x++; spin_unlock(&spin); ticket_lock(&ticket);"
         "y++; ticket_unlock(&ticket)", last="assert(x + y == 4)"),
    kind("a lock in assembly", "race", XCHG.replace("y = 0", "y = 0; x++")),
    kind("a lock that spins in assembly", "ok", '__asm__ volatile("1: lock; btsl $0, %0\\n jc 1b" '
         ': "+m"(w)); v++; w = 0', last="assert(v == 2)"),
    kind("three instructions in one asm", "assertion",
         '__asm__ volatile("movl %0, %%eax; incl %%eax; movl %%eax, %0" : "+m"(x) : : "eax")',
         last="assert(x == 2)"),
    kind("a condition", "ok", "mutex_lock(&m); x = 1; condition_signal(&c); mutex_unlock(&m)",
         "mutex_lock(&m); while (!x) condition_wait(&c, &m); mutex_unlock(&m)"),
    kind("a condition that is not tested", "deadlock", "condition_signal(&c)",
         "mutex_lock(&m); condition_wait(&c, &m)", says=["condition_wait(c)"]),
    kind("a fault", "fault", "heap = 0", "*heap = 1", says=["null pointer"]),
    kind("an index before the globals", "fault", "int *k = &x; y = k[-512]", ";",
         says=["just outside"]),
    kind("an overflow", "fault", "down(0)", ";", says=["stack overflow", "down"]),
    kind("a huge frame", "fault", "volatile char big[1 << 20]; big[0] = 1", ";", says=["overflow"]),
    kind("a long delay", "assertion", "int k = x; for (int i = 0; i < 300000; i++) ; x = k + 1",
         last="assert(x == 2)"),
    kind("a stack that is used too late", "fault", "int k = 7; heap = &k; v = 1",
         "while (!v) ; y = *heap", says=["dangling pointer"]),
    kind("an exit that is looked for", "assertion", ";", last="assert(getprio(pid[0]) == 20)"),
    kind("an empty loop", "livelock", "for (;;) ;", ";"),
    kind("a masked loop", "livelock", "disable(); while (!v) ;", "v = 1"),
    kind("a plain flag that is never set", "livelock", "while (!x) yield();", ";"),
    kind("polling under a lock", "livelock", "do { wait(s); y = v; signal(s); } while (!y)", ";"),
    kind("output", "assertion", 'printf("a%d\\n", v); v = 1', 'printf("b\\n"); assert(!v)',
         says=["printed:\na0\nb\n"]),
    kind("the clock", "inconclusive", "while (clktime < 2) ;", ";", says=["reads clktime"]),
    kind("bit-fields in one word", "assertion", "bits.a = 1", "bits.b = 1",
         "assert(bits.a && bits.b)", says=["bits read 0", "bits write 2"]),
    kind("bit-fields on a stack", "assertion", "volatile struct bits own = { 0 }; "
         "ptsend(port, (int)&own); own.c = 9; receive(); assert(own.a)",
         "((volatile struct bits *)ptrecv(port))->a = 1; send(pid[0], 0)"),
    kind("a volatile bit-field", "ok", "bits.c = 5", "y = bits.c"),
    kind("a long long", "assertion", "wide = -1", "long long k = wide; assert(k == 0 || k == -1)",
         says=["wide (low half)", "wide (high half)"]),
    kind("a struct passed by value", "race", "p.a = 0", "use(p)", says=["race on p.a"]),
    kind("a struct that is returned", "race", "p = twins(1)", "y = p.b", says=["race on p.b"]),
    kind("a local struct passed by value", "race",
         "struct pair own = { 0 }; ptsend(port, (int)&own); use(own); receive()",
         "*(int *)ptrecv(port) = 0; send(pid[0], 0)", says=["race on own.a"]),
    kind("a torn struct", "assertion", "vp = twins(1)", "use(vp)", says=["vp.b"]),
    kind("a large torn struct", "assertion", "many = (struct many){ { 1, [39] = 1 } }",
         "assert(!many.n[0] || many.n[39])", says=["many.n[39] read 0"]),
    kind("structs under a lock", "ok", "wait(s); p = twins(*mine += 1); use(p); q = p; signal(s)"),
    kind("a double in mid-air", "ok", "real = half()", "for (int i = 0; i < 9; i++) real.r = .5",
         "assert(real.r == .5)"),
    kind("a full table", "inconclusive", "v = 1; w = v; v = 2; w = 3; v = 3; w = 4",
         says=["is full"], options=["--max-states", "50", "--graded", "--timeout", "0.5"]),
    kind("no end of states", "inconclusive", "for (;;) v++", ";",
         options=["--graded", "--timeout", "1"], says=["the time ran out", "random schedules"]),
    kind("three preemptions", "assertion", "v = 1; if (w == 1) { v = 2; assert(w != 2); }",
         "if (v == 1) { w = 1; if (v == 2) w = 2; }", says=["with 3 preemptions"]),
)
def test_program_with(case):
    _, verdict, text, options, says = case
    with program(text) as path:
        contains(check(path, verdict, *options), *says)


def test_a_bug_that_needs_ten_processes():
    text = """#include <assert.h>
        int inside;
        void worker(void) {
            assert(__sync_add_and_fetch(&inside, 1) < 10); __sync_sub_and_fetch(&inside, 1); }
        void main(void) { for (int i = 0; i < 10; i++) resume(create(worker, 999, 20, "w", 0)); }"""
    with program(text) as path:
        check(path, "assertion", "--timeout", "15")


def test_five_philosophers_who_finish():
    text = (ROOT / "examples/philosophers_ordered.c").read_text()
    with program(text.replace("while (TRUE)", "for (int meal = 0; meal < 2; meal++)")) as path:
        check(path, "ok")


LOST = TEST / "check/lost_update.c"


def test_the_counterexample_and_its_token():
    out = check(LOST, "assertion")
    find(r"with 1 preemption,(?s:.*)count read 5\n.*preempted.*\n.*count read 5\n.*count write 6\n"
         r"(?s:.*)lost_update.c:12 +count write 6\n", out)
    token = token_in(out)
    contains(turnstile("check", TEST / "check/masked.c", "--replay", token, status=2).out,
             "different program")
    contains(turnstile("check", LOST, "--replay", token + "a", status=2).out, "copied wrongly")
    with scratch() as folder:
        turnstile("run", LOST, "--replay", token, "--trace", folder / "t.json", status=1)
        events = json.loads((folder / "t.json").read_text())["traceEvents"]
    assert [event["args"].get("ended") for event in events if event["ph"] == "X"].count(
        "quantum ended") == 1
    out = turnstile("debug", LOST, "--replay", token, "--ex", "print count", "--ex", "continue").out
    contains(out, "assert(count == 7);", "$1 = 6")


TOKENS = (TEST / "check/tokens.txt").read_text().splitlines()[1:]
LOST_TOKEN = next(line.split()[1] for line in TOKENS if line.startswith(LOST.name))


@mostly_slow(2)
@cases(*TOKENS)
def test_a_stored_token_still_replays(line):
    name, token = line.split()
    path = TEST / "check" / name
    out = turnstile("check", path, "--replay", token, status=1).out
    assert out.endswith(f"\nverdict: {header_field(path, 'verdict')}\n"), out
    assert "[0x" not in out, "malloc's own words are in the table:\n" + out


def test_a_token_belongs_to_the_code_and_not_to_the_file():
    with scratch() as folder:
        copy = folder / "my copy.c"
        text = "// café\n" + LOST.read_text().replace("\t", "  ")
        copy.write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
        out = turnstile("check", copy, "--replay", LOST_TOKEN, status=1).out
        contains(out, "my copy.c:13", "verdict: assertion")
        copy.write_text(LOST.read_text().replace("== 7", "== 8"))
        out = turnstile("check", copy, "--replay", LOST_TOKEN, status=2).out
        contains(out, "different program")


def test_a_token_whose_schedule_no_longer_fails_is_refused():
    # A header that a macro names is not in the fingerprint, so it stands for a changed kernel.
    with program('#include <assert.h>\n#define NAME "value.h"\n#include NAME\n'
                 "void main(void) { assert(VALUE); }") as path:
        path.with_name("value.h").write_text("#define VALUE 0\n")
        token = token_in(turnstile("check", path, status=1).out)
        path.with_name("value.h").write_text("#define VALUE 1\n")
        contains(turnstile("check", path, "--replay", token, status=2).out, "does not fail")


def test_the_hooks_do_not_change_what_a_program_computes():
    path = TEST / "data/arithmetic.c"
    digest = find(r"^digest [1-9]\d*\n", turnstile("run", path).out)[0]
    assert check(path, "ok", "--outputs", "--no-reduction").startswith(digest)


def test_values_that_are_finished_with_do_not_multiply_the_states():
    body = "for (int i = 0; i < 20; i++) { wait(s); x++; signal(s); }"
    with program(kind("", "", body, last="assert(x == 40)")[2]) as path:
        assert int(find(r"(\d+) states", check(path, "ok"))[1]) < 20 * 20 * 12


def test_names_with_accents():
    text = """#include <assert.h>
        struct b { unsigned a : 1, b : 1; } voilà;
        void là(volatile struct b *p) { p->b = voilà.b = 1; }
        void où(void) { volatile struct b déjà = { 0 }; resume(create(là, 999, 20, "x", 1, &déjà));
            déjà.a = 1; receive(); assert(déjà.b); }
        void main(void) { où(); }"""
    with program(text, "é {1}.c") as path:
        contains(check(path, "assertion"), "déjà write")
