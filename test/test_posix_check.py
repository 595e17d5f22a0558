"""POSIX programs under `check`."""
import random
import re

from support import ROOT, cases, contains, find, turnstile
from test_posix import posix_program

PRELUDE = """
#define lock pthread_mutex_lock
#define unlock pthread_mutex_unlock
#define THREAD(name) void *name(void *arg)
pthread_mutex_t m, n; pthread_cond_t c; pthread_rwlock_t rw; pthread_barrier_t b; sem_t s, u;
pthread_t t[100]; int x, y, started; atomic_int p, q;
void start(void *(*f)(void *)) { pthread_create(&t[started++], 0, f, 0); }
void join(void) { for (int i = 0; i < started; i++) pthread_join(t[i], 0); }
"""
STATUS = {"ok": 0, "inconclusive": 4}
TAKER = "THREAD(f) { lock(&m); while (!x) pthread_cond_wait(&c, &m); x--; unlock(&m); }"
STORE_BUFFER = """THREAD(f) { atomic_store_explicit(&p, 1, ORDER); x = atomic_load(&q); }
    THREAD(g) { atomic_store_explicit(&q, 1, ORDER); y = atomic_load(&p); }"""
DEADLINE = "struct timespec d; clock_gettime(CLOCK_REALTIME, &d); d.tv_sec += 1;"


def case(name, verdict, threads, main, *says, options=()):
    return name, verdict, f"{PRELUDE}{threads}\nint main(void) {{ {main} }}\n", says, options


def check(path, verdict, *options):
    out = turnstile("check", path, "--timeout", "100", *options, status=STATUS.get(verdict, 1)).out
    contains(out, f"verdict: {verdict}")
    return out


def judge(case):
    _, verdict, text, says, options = case
    with posix_program(text) as path:
        contains(check(path, verdict, *options), *says)


def test_a_spurious_wake_up_is_found_and_replayed():
    text = case("", "", "THREAD(f) { lock(&m); if (!x) pthread_cond_wait(&c, &m); assert(x); "
                "unlock(&m); }", "start(f); lock(&m); x = 1; pthread_cond_signal(&c); unlock(&m);")
    with posix_program(text[2]) as path:
        out = check(path, "assertion")
        contains(out, "pthread_cond_wait(c)", "spurious wake-up", 'thread 2 "f"')
        contains(check(path, "assertion", "--replay", find(r"--replay (\S+)", out)[1]), "spurious")


@cases(
    case("a lost wake-up", "deadlock", TAKER, "start(f); lock(&m); x = 1; unlock(&m); join();",
         'waits for condition "c"'),
    case("a signal before the wait", "deadlock",
         "THREAD(f) { lock(&m); while (!p) pthread_cond_wait(&c, &m); unlock(&m); }",
         "start(f); p = 1; pthread_cond_signal(&c); join();"),
    case("a signal wakes any waiter", "deadlock",
         """THREAD(f) { lock(&m); y++; while (x != 1) pthread_cond_wait(&c, &m);
                x = 2; pthread_cond_signal(&c); unlock(&m); }
            THREAD(g) { lock(&m); y++; while (x != 2) pthread_cond_wait(&c, &m); unlock(&m); }
            void await(int k) { for (int seen = 0; seen != k; unlock(&m)) { lock(&m); seen = y; } }
         """, "start(f); await(1); start(g); await(2); lock(&m); x = 1; pthread_cond_signal(&c);"
         "unlock(&m); join();"),
    case("a broadcast", "ok", TAKER,
         "start(f); start(f); lock(&m); x = 2; unlock(&m); pthread_cond_broadcast(&c); join();"),
    case("a post may go to a latecomer", "assertion", "THREAD(f) { sem_wait(&s); }",
         "sem_init(&s, 0, 0); start(f); sleep(1); sem_post(&s); assert(sem_trywait(&s) != 0);"),
    case("an owner that has ended", "deadlock", "THREAD(f) { lock(&m); }",
         "start(f); join(); lock(&m);", "which has ended"),
    case("a deadlock that exit would hide", "deadlock",
         "THREAD(f) { lock(&m); lock(&n); unlock(&n); unlock(&m); }"
         "THREAD(g) { lock(&n); lock(&m); unlock(&m); unlock(&n); }",
         "start(f); start(g); sleep(5);", "in a cycle"),
    case("semaphores in the wrong order", "deadlock",
         "THREAD(f) { for (;;) { lock(&m); sem_wait(&s); unlock(&m); sem_post(&u); } }"
         "THREAD(g) { for (;;) { sem_wait(&u); lock(&m); puts(\"\"); unlock(&m); sem_post(&s); } }",
         "sem_init(&s, 0, 1); sem_init(&u, 0, 0); start(f); start(g); sleep(5);"),
    case("workers that are idle at exit", "ok",
         "THREAD(f) { for (;;) { lock(&m); while (!x) pthread_cond_wait(&c, &m); x--; unlock(&m);"
         "} }",
         "start(f); start(f); lock(&m); x++; pthread_cond_signal(&c); unlock(&m); lock(&m);"),
    case("polling for ever", "livelock",
         "THREAD(f) { for (int seen = 0; !seen; unlock(&m)) { lock(&m); seen = x + y; } }",
         "start(f); lock(&m); x = 0; unlock(&m); join();"),
    case("polling a flag that is set too late", "livelock",
         "THREAD(f) { for (int seen = 0; !seen; unlock(&m)) { lock(&m); seen = x; } }",
         "start(f); join(); x = 1;"),
    case("a trylock that fails", "assertion", "THREAD(f) { lock(&m); unlock(&m); }",
         "start(f); assert(pthread_mutex_trylock(&m) == 0); unlock(&m); join();"),
    case("a timed wait that times out", "assertion", "THREAD(f) { sem_post(&s); }",
         f"sem_init(&s, 0, 0); start(f); {DEADLINE} assert(sem_timedwait(&s, &d) == 0);"),
    case("a timed wait that nobody ends", "ok", "",
         f"{DEADLINE} lock(&m); while (pthread_cond_timedwait(&c, &m, &d) != ETIMEDOUT);"),
    case("a cancelled waiter keeps the mutex", "deadlock", TAKER,
         "start(f); pthread_cancel(t[0]); join(); lock(&m);", "pthread_cancel(f)", "is cancelled"),
    case("a cleanup handler", "ok",
         """void release(void *mutex) { unlock(mutex); }
            THREAD(f) { lock(&m); pthread_cleanup_push(release, &m);
                for (;;) pthread_cond_wait(&c, &m); pthread_cleanup_pop(0); }""",
         "start(f); pthread_cancel(t[0]); join(); lock(&m);"),
    case("a status", "assertion", "", "return 3;", "status 3"),
    case("input", "inconclusive", "", 'scanf("%d", &x);', "reads its input"),
    case("a clock that is only shown", "ok", "void never(void) { while (time(0) < 5); }",
         'time_t now = time(0); printf("%s", ctime(&now));'),
    case("a clock behind a pointer", "inconclusive",
         "void spin(void) { x = time(0) < 5 ? 1 : 2; } void (*table[])(void) = { spin };",
         "table[0]();"),
    case("a date that is looked at", "inconclusive", "",
         "time_t now = time(0); assert(*ctime(&now) == 'T');"),
    case("OpenMP", "inconclusive", "", "\n#pragma omp parallel\nx++;", "OpenMP"),
    case("the clock", "inconclusive", "", "assert(time(NULL) < 5);", "time stands still"))
def slow_waits(case):
    judge(case)


@cases(
    case("two mutexes", "race", "THREAD(f) { lock(&m); x++; unlock(&m); }",
         "start(f); lock(&n); x++; unlock(&n); join();", "race on x"),
    case("printing and sleeping", "race", 'THREAD(f) { x = 1; puts("f"); free(malloc(4)); }',
         'start(f); sleep(1); puts("main"); free(malloc(4)); y = x; join();'),
    case("a write under a read lock", "race",
         "THREAD(f) { pthread_rwlock_rdlock(&rw); x++; pthread_rwlock_unlock(&rw); }",
         "start(f); start(f); join();"),
    case("a semaphore of two", "race", "THREAD(f) { sem_wait(&s); x++; sem_post(&s); }",
         "sem_init(&s, 0, 2); start(f); start(f); join();"),
    case("a thread's id", "race", "THREAD(f) { return (void *)t[1]; }",
         "start(f); start(f); join();"),
    case("a thread's own id", "race", "THREAD(f) { return (void *)t[0]; }", "start(f); join();"),
    case("the result of gmtime", "race", "THREAD(f) { gmtime(&(time_t){ 0 }); }",
         "start(f); start(f); join();"),
    case("a sum that is read too soon", "race", "THREAD(f) { lock(&m); x++; unlock(&m); }",
         "start(f); start(f); pthread_join(t[0], 0); y = x; pthread_join(t[1], 0);"),
    case("an argument that is used again", "race", "THREAD(f) { return (void *)*(int *)arg; }",
         "int i; for (i = 0; i < 2; i++) pthread_create(&t[started++], 0, f, &i); join();"),
    case("an argument that main leaves", "fault", "THREAD(f) { return (void *)*(int *)arg; }",
         "int i = 0; pthread_create(t, 0, f, &i); pthread_exit(0);", "dangling pointer"),
    case("a hundred sums", "ok", "THREAD(f) { lock(&m); x++; unlock(&m); }",
         "while (started < 100) start(f); join(); assert(x == 100);"),
    case("all that orders accesses", "ok",
         """__thread int own = 1; pthread_once_t once = PTHREAD_ONCE_INIT; pthread_key_t key;
            void set_up(void) { y = 1; pthread_key_create(&key, free); }
            THREAD(f) { pthread_once(&once, set_up); own += y; errno = own;
                pthread_setspecific(key, malloc(4)); usleep(rand() % 100);
                pthread_rwlock_wrlock(&rw); x++; pthread_rwlock_unlock(&rw);
                pthread_barrier_wait(&b); assert(x == 2 && errno == 2); }""",
         "srand(time(NULL)); pthread_barrier_init(&b, 0, 2); start(f); start(f); join();"),
    case("release stores", "assertion", STORE_BUFFER, "start(f); start(g); join(); assert(x || y);",
         "store buffer", "atomic_thread_fence",
         options=("--memory", "tso", "-DORDER=memory_order_release")),
    case("sequentially consistent stores", "ok", STORE_BUFFER,
         "start(f); start(g); join(); assert(x || y);",
         options=("--memory", "tso", "-DORDER=memory_order_seq_cst")),
    case("a hundred threads", "assertion",
         "THREAD(f) { lock(&m); int v = x; unlock(&m); lock(&m); assert(x++ == v); unlock(&m); }",
         "while (started < 100) start(f); join();", options=("--max-states", "100")))
def slow_races(case):
    judge(case)


@cases(
    case("unlocking another's", "fault", "THREAD(f) { unlock(&m); }", "lock(&m); start(f); join();",
         'unlocked mutex "m", which another thread holds'),
    case("locking twice", "fault", "", "lock(&m); lock(&m);", "already holds"),
    case("destroying one in use", "fault", "THREAD(f) { lock(&m); p = 1; unlock(&m); }",
         "start(f); while (!p); pthread_mutex_destroy(&m); join();", "which is in use"),
    case("freeing one in use", "fault",
         "pthread_mutex_t *h; THREAD(f) { lock(h); p = 1; unlock(h); }",
         "h = calloc(1, sizeof *h); start(f); while (!p); free(h); join();", "use after free"),
    case("initializing one in use", "fault", "THREAD(f) { sem_wait(&s); }",
         "sem_init(&s, 0, 0); start(f); sem_init(&s, 0, 1); join();", "while it is in use"),
    case("initializing a held mutex", "fault", "THREAD(f) { pthread_mutex_init(&m, 0); }",
         "lock(&m); start(f); join();", "while it is in use", "pthread_mutex_init(m)"),
    case("initializing a held rwlock", "fault", "",
         "pthread_rwlock_rdlock(&rw); pthread_rwlock_init(&rw, 0);", "while it is in use"),
    case("one that is not initialized", "fault", "", "pthread_mutex_t own; lock(&own);",
         'mutex "own", which is not initialized'),
    case("joining twice", "fault", "THREAD(f) { return 0; }", "start(f); join(); join();",
         "joined already"),
    case("waiting without the mutex", "fault", "", "pthread_cond_wait(&c, &m);", "without holding"),
    case("a result on the stack", "fault", "THREAD(f) { int v = 1, *r = &v; pthread_exit(r); }",
         "void *r; start(f); pthread_join(t[0], &r); x = *(int *)r;", "dangling pointer"))
def slow_undefined_uses(case):
    judge(case)


@cases(("counter", "assertion"), ("counter", "ok", "-DLOCKED=1"), ("buffer", "ok"),
       ("philosophers", "deadlock"), ("philosophers", "ok", "-DORDERED=1"), ("semaphores", "ok"))
def slow_examples(case):
    check(ROOT / f"examples/pthread_{case[0]}.c", *case[1:])


# Each is a thread's action. K stands for a small number, and v for a local of the thread's.
ACTIONS = [
    "lock(&m); x = 2 * x + K; unlock(&m);", "lock(&m); v = x; unlock(&m);",
    "lock(&n); y += K; unlock(&n);", "lock(&n); y += v; unlock(&n);",
    "lock(&m); lock(&n); y++; unlock(&n); x++; unlock(&m);",
    "if (pthread_mutex_trylock(&n) == 0) { v += y; unlock(&n); } else v = 9;",
    "lock(&m); x++; pthread_cond_signal(&c); unlock(&m);",
    "lock(&m); x++; unlock(&m); pthread_cond_broadcast(&c);",
    f"{{ {DEADLINE} lock(&m); if (!x) v = pthread_cond_timedwait(&c, &m, &d); unlock(&m); }}",
    "lock(&m); while (!x) pthread_cond_wait(&c, &m); v += x; unlock(&m);",
    "sem_wait(&s); z += K; sem_post(&s);", "sem_wait(&s); z = 2 * z + v; sem_post(&s);",
    "sem_post(&u);", "v += sem_trywait(&u);", "v += p++;", "usleep(1);", "v += *(int *)arg;",
    "pthread_rwlock_rdlock(&rw); v += w; pthread_rwlock_unlock(&rw);",
    "pthread_rwlock_wrlock(&rw); w += K; pthread_rwlock_unlock(&rw);"]
MISTAKES = ["v += y;", "sem_post(&s);", "sem_wait(&u);", "pthread_mutex_destroy(&n);",
            "lock(&n); lock(&m); unlock(&m); unlock(&n);", "++*(int *)arg;", "x++;"]


def random_program(seed):
    chance = random.Random(seed)
    menu = chance.sample(ACTIONS, 4) + chance.sample(MISTAKES, seed % 2)

    def actions(count):
        return " ".join(re.sub(r"\bK\b", str(chance.randint(1, 3)), chance.choice(menu))
                        for _ in range(count))

    return case("", "", f"""int z, w;
        THREAD(f) {{ int v = 0; {actions(2)} return (void *)v; }}
        THREAD(g) {{ int v = 0; {actions(2)} return (void *)v; }}""", f"""
        int v = 0, given = 4, *arg = &given; void *results[2];
        sem_init(&s, 0, 1); sem_init(&u, 0, 0); pthread_create(&t[0], 0, f, arg); {actions(1)}
        pthread_create(&t[1], 0, g, arg); lock(&m); x++; pthread_cond_broadcast(&c); unlock(&m);
        pthread_join(t[0], &results[0]); {actions(1)} pthread_join(t[1], &results[1]);
        printf("end %d %d %d %d %d %p %p\\n", x, y, z, w, v, results[0], results[1]);""")[2]


def outcomes(path, *options):
    result = turnstile("check", path, "--outputs", "--timeout", "100", *options, status=None)
    assert result.returncode in (0, 1), result.out + result.err
    return "fails" if result.returncode else set(re.findall("^end .*", result.out, re.MULTILINE))


@cases(0, 2, 4, 5, 9, 12)  # in the last, a thread gets the stack of one that has ended
def slow_the_reductions_lose_no_outcome(seed):
    with posix_program(random_program(seed)) as path:
        expected = outcomes(path, "--no-reduction")
        assert expected and outcomes(path) == expected, path.read_text()
