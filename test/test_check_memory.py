"""turnstile check: mistakes with memory, and the accesses that calls make for the program."""
import sys

from support import ROOT, TEST, cases, contains, edited_kernel, execute, find, program, turnstile

HEAD = """#include <assert.h>
#include <mutex.h>
#include <pipe.h>
#include <stdlib.h>
#include <string.h>
struct pair { int a, b; }; struct tagged { char name[4]; int id; }; int x, four = 4, *kept;
"""
FIRST_LINE = 2 + HEAD.count("\n")


def check(text, verdict):
    """Also replays a failure, which must tell the same story."""
    with program(HEAD + text) as path:
        out = turnstile("check", path, "--timeout", "100", status=int(verdict != "ok")).out
        assert out.endswith(f"\nverdict: {verdict}\n"), out
        if verdict != "ok":
            again = turnstile("check", path, "--replay", find(r"--replay (\S+)", out)[1], status=1)
            assert out.startswith(again.out.rpartition("\nTo repeat it")[0]), again.out
    return out


@cases(*sorted(TEST.glob("memory/*.c")))
def test_correct_program(path):
    contains(turnstile("check", path, "--timeout", "100").out, "verdict: ok")


def mistake(name, body, *says, before=""):
    """`before` is on line 1 as `says` counts them, and the body of main begins on line 2."""
    lines = [f"program.c:{FIRST_LINE + each - 1}" for each in says if isinstance(each, int)]
    return (name, f"{before}\nprocess main(void) {{ {body}; return OK; }}\n",
            lines + [each for each in says if isinstance(each, str)])


def test_mistake(case):
    _, text, says = case
    contains(check(text, "fault"), *says)


UNSET = "which was never set"
cases(
    mistake("an unset local", "int sum;\n sum += four; x = sum", f"used sum, {UNSET}", 3),
    mistake("use after free", "struct pair *p = malloc(8);\n free(p);\n p->b = 1",
            "use after free", "wrote to p->b", 2, 3, 4),
    mistake("a frame that has returned", "lend(); other(); x = *kept", "dangling pointer",
            "mine of lend", 1, 2, before="void lend(void) { int mine = 1; kept = &mine; } "
            "void other(void) { int n[8] = { 0 }; x = n[1]; }"),
    mistake("an index past a member", "struct tagged t; t.name[four] = 0", "index 4", "t.name"),
)(test_mistake)


@cases(
    mistake("unset on one path", "int n; if (four == 3) n = 1; x = n", f"used n, {UNSET}"),
    mistake("unset char", "char c; if (four == 3) c = 1; x = c", f"used c, {UNSET}"),
    mistake("unset double", "double d; x = d > 1", f"used d, {UNSET}"),
    mistake("unset long long", "long long w; x = w > 1", f"used w, {UNSET}"),
    mistake("unset pointer", "int *p; *p = 1", f"used p, {UNSET}"),
    mistake("unset semaphore", "sid32 s; signal(s)", f"used s, {UNSET}"),
    mistake("unset element", "int n[5]; n[0] = 1; x = n[four]", f"used n[4], {UNSET}"),
    mistake("unset element, fixed", "int n[5]; n[0] = 1; x = n[2] + 1", f"used n[2], {UNSET}"),
    mistake("unset member", "struct pair p; p.a = 1; x = p.b", f"used p.b, {UNSET}"),
    mistake("unset member of a copy", "struct pair p, q; p.a = 1; q = p; x = q.b", "q.b", UNSET),
    mistake("unset member of an argument", "struct pair p; p.a = 1; x = second(p)", "z.b", UNSET,
            before="int second(struct pair z) { return z.b + 1; }"),
    mistake("unset out-parameter", "int n; maybe(&n); x = n", f"used n, {UNSET}",
            before="void maybe(int *out) { if (x) *out = 1; }"),
    mistake("unset in the second call", "once(1); once(0)", f"used n, {UNSET}",
            before="void once(int sets) { int n; if (sets) n = 1; x = n; }"),
    mistake("unset in a variable-length array", "int n[four]; n[0] = 1; x = n[1]", UNSET),
    mistake("unset text", "char text[8]; strcat(text, \"a\")", "text[0]", UNSET),
    mistake("text without an end", 'char text[8]; text[0] = 65; kprintf("%s", text)', "text[1]",
            UNSET),
    mistake("unset in malloc's block", "struct pair *p = malloc(8);\n x = p->b", "p->b", UNSET, 2,
            3),
    mistake("unset link", "struct n { struct n *next; } *p = malloc(4); while (p) p = p->next",
            "p->next", UNSET),
    mistake("unset char in getmem's block", "char *p = getmem(8); x = p[3]", UNSET),
    mistake("unset in getbuf's buffer", "int *p = (int *)getbuf(mkbufpool(8, 1)); x = *p", UNSET),
    mistake("unset after realloc", "int *p = realloc(calloc(1, 4), 8); x = p[0]; x = p[1]", UNSET),
    mistake("no result", "x = sign(0)", "missing return", "sign", 2,
            before="int sign(int n) { if (n > 0) return 1; }"),
    mistake("use after freemem", "char *p = getmem(8); *p = 1;\n freemem(p, 8);\n x = *p",
            "use after free", 2, 3, 4),
    mistake("use after freebuf", "char *p = getbuf(mkbufpool(8, 2));\n freebuf(p);\n *p = 1",
            "use after free", 3, 4),
    mistake("use after free and a new malloc",
            "int *p = malloc(4), *q; free(p); q = malloc(4); *q = 1; x = *p", "use after free"),
    mistake("use after freebuf and a new getbuf", "int pool = mkbufpool(8, 2); "
            "char *p = getbuf(pool); freebuf(p); *getbuf(pool) = 1; x = *p", "use after free"),
    mistake("use after realloc", "int *p = calloc(1, 4); kept = realloc(p, 99); x = *p",
            "use after free"),
    mistake("use of a large freed block", "char *p = malloc(300000); free(p); p[200000] = 1",
            "use after free"),
    mistake("a freed block printed", 'char *p = strdup("a"); free(p); kprintf("%s", p)',
            "use after free"),
    mistake("a freed block written out", 'char *p = strdup("a"); free(p); write(CONSOLE, p, 1)',
            "use after free"),
    mistake("a freed lock", 'mutex_t *m = malloc(sizeof *m); mutex_init(m, "m", 0); free(m); '
            "mutex_lock(m)", "use after free"),
    mistake("free twice", "int *p = malloc(4);\n free(p);\n free(p)", "double free", 2, 3, 4),
    mistake("freemem twice", "char *p = getmem(8); freemem(p, 8); freemem(p, 8)", "double free"),
    mistake("freemem of too much", "char *p = getmem(8); freemem(p, 32)", "bad free"),
    mistake("freebuf twice", "char *p = getbuf(mkbufpool(8, 1)); freebuf(p); freebuf(p)",
            "double free"),
    mistake("free of a global", "kept = &x; free(kept)", "bad free"),
    mistake("free of the middle", "char *p = malloc(32); p += 8; free(p)", "bad free"),
    mistake("a local's address returned", "x = *lend()", "dangling pointer", "mine", 1,
            before="int *lend(void) { int mine = 1; return &mine; }"),
    mistake("a local array returned by a pointer", 'kprintf("%s", lend())', "dangling pointer",
            "text", before='char *lend(void) { char text[4] = "a", *p = text; return p; }'),
    mistake("a parameter's address kept", "lend(1); x = *kept", "dangling pointer",
            before="void lend(int mine) { kept = &mine; }"),
    mistake("a frame's address in the heap", "int **p = malloc(4); lend(p); x = **p",
            "dangling pointer", before="void lend(int **out) { int mine = 1; *out = &mine; }"),
    mistake("a frame lent to a process", "start(); sleep(1)", "dangling pointer", "mine of start",
            before="void child(int *p) { x = *p; } void start(void) { int mine = 1; "
            'resume(create(child, 4096, 20, "child", 1, &mine)); }'),
    mistake("past a global", "all[four] = 1", "index 4", "all", before="int all[4], next;"),
    mistake("before a global", "all[3 - four] = 1", "index -1", before="int all[4];"),
    mistake("past a global, by a pointer", "int *p = all; p[four] = 1", "past the end of all",
            before="int all[4] = { 1 }, next = 1;"),
    mistake("past a global, in strcpy", 'strcpy(text, "abcd")', "past the end of text",
            before="char text[4];"),
    mistake("past a row", "int n[2][4] = { 0 }; x = n[0][four]", "index 4", "n[0]"),
    mistake("past a local", "int n[4]; for (int i = 0; i <= 4; i++) n[i] = 0", "index 4",
            "array n"),
    mistake("past a local, by a pointer", "int n[4]; fill(n, 5)", "out of bounds", "n[3]",
            before="void fill(int *p, int count) { while (count--) *p++ = 0; }"),
    mistake("past a local, in sprintf", 'char text[4]; sprintf(text, "%d", 123456)',
            "out of bounds"),
    mistake("past a variable-length array", "int n[four]; n[four] = 1", "index 4"),
    mistake("past a block", "int *p = malloc(16);\n p[four] = 1", "past the end", "16 bytes", 2, 3),
    mistake("before a block", "int *p = malloc(16); p[3 - four] = 1", "before the start"),
    mistake("no room for the end of a text", 'strcpy(malloc(3), "abc")', "past the end"),
    mistake("past a buffer", "char *p = getbuf(mkbufpool(8, 2)); p[2 * four] = 1", "past the end"),
    mistake("past a member in the heap", "struct tagged *t = malloc(8); t->name[four] = 0",
            "index 4", "t->name"),
)
def slow_mistake(case):
    test_mistake(case)


PAIR = """#include <console.h>
#include <date.h>
#include <resources.h>
#include <stdio.h>
char text[32] = "12 old", room[32]; int number[2]; did32 from, to; sid32 done, go; mutex_t lock;
resources_t manager; void idle(void) {} int order(char *a, char *b) { return *a - *b; }
void one(void) { %s; signal(done); }
void two(void) { %s; signal(done); }
void main(void) { done = semcreate(0); go = semcreate(0); kept = calloc(8, 4); %s;
    resume(create(one, 8192, 20, "one", 0)); resume(create(two, 8192, 20, "two", 0));
    wait(done); wait(done); }
"""
WRITES, READS = "text[1] = '3'", "x = text[1]"
PIPE = 'pipe_create(&from, &to); write(to, "ab", 2)'


def pair(one, two=WRITES, verdict="race", first=""):
    return f"{one} | {two}", PAIR % (one, two, first), verdict


@cases(
    pair('kprintf("%d %lld %f %s", 1, 2LL, 3.0, text)'),
    pair("write(CONSOLE, text, 2)"),
    pair("read(from, text, 2)", READS, first=PIPE),
    pair("x = *kept", "free(kept)", "fault"),
)
def test_call_beside_an_access(case):
    check(*case[1:])


@cases(
    *[pair(call) for call in [
        "kprintf(text)", 'kprintf("%*.*s", 9, 2, text)', "printf(text)", 'printf("%s", text)',
        "fprintf(CONSOLE, text)", 'fprintf(CONSOLE, "%s", text)', "sprintf(room, text)",
        'sprintf(room, "%s", text)', 'snprintf(room, 9, "%s", text)', "console_notice(text)",
        "puts(text)", "fputs(text, CONSOLE)", 'sscanf(text, "%d", number)', 'sscanf("12", text)',
        'resume(create(idle, 999, 20, text, 0))', "atoi(text)", "atof(text)", "strtol(text, 0, 10)",
        "strlen(text)", 'strcmp(text, "12")', "strchr(text, 'd')", "strcpy(room, text)",
        "memcpy(room, text, 2)", 'memcmp(text, "12", 2)', "strdup(text)",
        'bsearch("2", text, 3, 1, order)']],
    *[pair(call, READS) for call in [
        'sprintf(text, "ab")', 'sscanf("ab", "%s", text)', "ascdate(0, text)", "bzero(text, 2)",
        'strcpy(text, "ab")', 'strtok(text, "2")', "qsort(text, 3, 1, order)"]],
    pair("getdev(text)", "text[0] = 0"),
    pair("write(to, text, 2)", first=PIPE),
    pair("fgets(text, 3, from)", READS, first=PIPE),
    pair('fscanf(from, "%2c", text)', READS, first=PIPE),
    pair("pipe_create(&from, &to)", "x = to"),
    pair('mutex_init(&lock, "", 0)', "bzero(&lock, sizeof lock)"),
    pair("resources_declare(&manager, number)", "*number = 1",
         first='resources_init(&manager, "", 0, 1, &four)'),
    pair("resume(create(idle, 999, 20, text, 0))", READS, "ok"),
    pair("/* main creates */", first='resume(create(two, 999, 20, "", 0)); '
         "resume(create(idle, 999, 20, text, 0)); wait(done); return"),
    pair('kprintf("%.1s", text)', verdict="ok"),
    pair('kprintf("%s", text)', "int mask = disable(); text[1] = 0; restore(mask)", "ok"),
    pair("write(CONSOLE, text, 1)", verdict="ok"),
    pair('wait(go); kprintf("%s", text)', WRITES + "; signal(go)", "ok"),
    pair('kprintf("%s", kept)', "free(kept)", "fault"),
    pair("*kept = 1; signal(go)", "wait(go); free(kept)", "ok"),
    pair("free(kept)", "free(kept)", "fault"),
    pair("free(kept)", "x = *kept", "fault"),
)
def slow_call_beside_an_access(case):
    check(*case[1:])


WORKERS = """sid32 lock, done; char title[] = "title";
void worker(void) { for (int round = 0; round < 2; round++) {
    %s; wait(lock); x = 1; x = 0; signal(lock); %s; } signal(done); }
void main(void) { lock = semcreate(1); done = semcreate(0);
    for (int i = 0; i < 3; i++) resume(create(worker, 4096, 20, "worker", 0));
    for (int i = 0; i < 3; i++) wait(done); }
"""


def states_with(before, after=""):
    return int(find(r"([\d,]+) states", check(WORKERS % (before, after), "ok"))[1].replace(",", ""))


def test_private_memory_adds_no_states():
    busy = states_with('char *p = malloc(16), own[4] = "abc"; strcpy(p, own); '
                       'kprintf("%s %s %s", p, own, title)', "free(p)")
    assert busy <= states_with("")


def test_twins_with_different_heaps_are_told_apart():
    """Only the heap of each holds what it has drawn."""
    contains(check("""sid32 lock, go; int turn, sum;
        void worker(void) { int *drawn = malloc(4); wait(lock); *drawn = turn; signal(lock);
            wait(go); wait(lock); assert((sum += *drawn) != 1 || *drawn); signal(lock); }
        void main(void) { lock = semcreate(1); go = semcreate(0);
            for (int i = 0; i < 3; i++) resume(create(worker, 4096, 20, "worker", 0));
            wait(lock); turn = 1; signal(lock); wait(lock); turn = 0; signal(lock);
            signaln(go, 3); }""", "assertion"), "sum += *drawn")


def test_long_print_with_interrupts_masked():
    check("""char text[6000]; void main(void) { intmask mask = disable(); memset(text, 'a', 5999);
        printf("%s", text); write(CONSOLE, text, 5999); restore(mask); }""", "ok")


def test_assembly_of_an_unknown_shape_rules_out_ok():
    """The function lacks the label that GCC puts at its end."""
    lines = ["\t.type\tf, @function", "f:", "\tret", "\t.size\tf, .-f"]
    script = (f"from host import memory_checks as m; added = m.add({lines}, '', '', m.Wanted()); "
              f"assert added[:4] == {lines}; print(m.boot_options(added[-1]))")
    contains(execute([sys.executable, "-c", script], cwd=ROOT / "tools").out, "inconclusive")


def slow_a_main_that_is_built_in():
    text = HEAD + "void main(void) { kept = malloc(4); free(kept); *kept = 1; }\n"
    with edited_kernel({"apps/main.c": "#include <xinu.h>\n" + text}) as tree:
        result = execute([sys.executable, tree / "tools/turnstile", "check"], status=1,
                         env={"BUILD": "build"}, timeout=600)
    contains(result.out, "use after free", "*kept")
