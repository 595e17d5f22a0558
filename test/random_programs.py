"""Seeded random programs that use most of the kernel. Most are nearly right, so that a mistake
needs a particular schedule. Each has only a few features, since some turn reductions off."""
import random

FEATURES = ("twins", "priorities", "sums", "races", "flags", "heap", "stacks", "messages",
            "timeouts", "kill", "heartbeat", "server", "mutex", "mutex", "deletion")

FRAME = """#include <assert.h>
#include <mutex.h>
#include <semaphore_extras.h>
#include <stdlib.h>
sid32 lock[2], gate[2], pool, results, done; mutex_t mutex; pid32 pid[3];
int v[2], guarded, inside, total, *block, *lent; volatile int flag;
void nap(void) { sleepms(rand() %% 3); }
%(functions)s
process scenario(void)
{
    int outcome;
    for (int i = 0; i < 2; i++) { lock[i] = semcreate(1); gate[i] = semcreate(0); v[i] = 0; }
    pool = semcreate(2); results = semcreate(1); done = semcreate(0); mutex_init(&mutex, "m", 0);
    guarded = inside = total = flag = 0; lent = NULL;
    %(body)s
    wait(results); wait(lock[0]); wait(lock[1]);
    outcome = v[0] %% 10 + v[1] %% 10 * 10 + guarded * 100 + total * 1000;
    signal(lock[1]); signal(lock[0]); signal(results);
    kprintf("final %%d\\n", outcome);
#ifdef FORBIDDEN
    assert(outcome != FORBIDDEN);
#endif
    return OK;
}
#if CHECKING
process main(void) { return scenario(); }
#else
/* One boot runs it many times, and says each time who is left waiting. */
process main(void)
{
    chprio(getpid(), 100);
    for (int round = 0; round < 40; round++) {
        resume(create(scenario, 4096, 20, "scenario", 0));
        sleepms(40);
        kprintf("left:");
        resched_cntl(DEFER_START);
        for (pid32 other = 1; other < NPROC; other++) {
            if (other != getpid() && !isbadpid(other) && strcmp(proctab[other].prname, "endless"))
                kprintf(" %%s", proctab[other].prname);
            if (other != getpid())
                kill(other);
        }
        for (sid32 sem = lock[0], i = 0; i < 7; i++)
            semdelete((sid32[]){ sem, lock[1], gate[0], gate[1], pool, results, done }[i]);
        resched_cntl(DEFER_STOP);
        kprintf("\\n");
    }
    return OK;
}
#endif
"""


def locked(number, text):
    return f"wait(lock[{number}]); {text} signal(lock[{number}]);"


class Generator:
    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.features = self.rng.sample(FEATURES, self.rng.randint(1, 3))
        self.features += ["twins"] * (self.rng.random() < 0.25)
        self.count = self.rng.choice([2, 2, 3])

    def rarely(self, wrong, right):
        return wrong if self.rng.random() < 0.15 else right

    def use(self, number):
        amount, variable = self.rng.randint(1, 3), f"v[{number}]"
        if "sums" in self.features and number == 0:
            return self.rarely(f"r = {variable};", f"{variable} += {amount};")
        return self.rng.choice([f"{variable} = (2 * {variable} + {amount}) % 7;",
                                f"r = {variable}++;", f"r += {variable};"])

    def plain_statements(self):
        one = self.rng.randrange(2)
        first, second = self.rarely((1, 0), (0, 1))
        section = locked(one, self.use(one))
        switch = (locked(1, "if (++inside == 1) wait(lock[0]);") + " nap(); "
                  + locked(1, "if (--inside == 0) signal(lock[0]);"))
        return [section, section, f"nap(); {section}", f"{section} yield();",
                locked(first, self.rng.choice(["", "nap();"]) + locked(second, self.use(second))
                       + self.use(first)),
                f"wait(pool); {section} signal(pool);", self.rarely(switch, section),
                self.rarely(f"wait(pool); wait(pool); {section} signaln(pool, 2);", section),
                "{ intmask m = disable(); guarded = (2 * guarded + r + 1) % 7; restore(m); }"
                if "mutex" not in self.features else section]

    def statements_of(self, feature):
        one, other = self.rng.randrange(2), f"pid[{self.rng.randrange(self.count)}]"
        return {
            "sums": [f"for (int i = 0; i < 2; i++) {{ {locked(0, self.use(0))} }}"],
            "races": [locked(one, f"int k = v[{one}];") + f" if (k == 3) {{ {self.use(one)} }}",
                      self.rarely(self.use(one), locked(one, self.use(one)))],
            "flags": [f"flag = {one + 1};", "r += flag;", "flag = 2; r += flag; flag = 1;",
                      "if (flag == 0) { flag = 1; r++; }",
                      self.rarely("while (flag == 0) sleepms(1);", "flag = 3;")],
            "heap": ["int *own = malloc(8); *own = r; nap(); r = *own + 1; free(own);",
                     locked(0, "if (block) r += ++*block;"),
                     locked(0, "free(block); " + self.rarely("", "block = NULL;"))],
            "stacks": ["int k = 1; " + locked(0, "lent = &k;") + " nap(); "
                       + locked(0, "r += k; " + self.rarely("", "lent = NULL;")),
                       locked(0, "if (lent) ++*lent;")],
            "messages": [f"r += send({other}, {one + 5}) == OK;", "r += recvclr() % 4;",
                         self.rarely("r += receive();", f"send({other}, 7);")],
            "timeouts": ["r += recvtime(1) == TIMEOUT;", f"send({other}, 1);",
                         f"if (semtimedwait(lock[{one}], 1) == OK) {{ {self.use(one)} "
                         f"signal(lock[{one}]); }} else r += 2;",
                         f"resched_cntl(DEFER_START); send({other}, 2); resched_cntl(DEFER_STOP);"],
            "mutex": ["mutex_lock(&mutex); r += guarded; guarded = (2 * r + 1) % 7; "
                      "mutex_unlock(&mutex);",
                      "mutex_lock(&mutex); " + locked(one, self.use(one))
                      + " guarded = (guarded + r) % 7; mutex_unlock(&mutex);",
                      self.rarely(locked(one, "mutex_lock(&mutex); mutex_unlock(&mutex);"), ""),
                      self.rarely("r += mutex.owner != EMPTY;", ""),
                      self.rarely("if (mutex_trylock(&mutex) == OK) mutex_unlock(&mutex); "
                                  "else r += 3;", "")],
            "server": ["signal(gate[1]);", locked(1, "if (v[1] == 1) signal(gate[1]);")],
            "deletion": ["r += semcount(pool) & 3;", "semreset(pool, 2);", "semdelete(pool);",
                         "r += wait(pool) == OK; signal(pool);"],
        }.get(feature, [])

    def worker(self):
        special = [each for feature in self.features for each in self.statements_of(feature)]
        return [self.rng.choice(special if special and self.rng.random() < 0.55
                                else self.plain_statements())
                for _ in range(self.rng.randint(1, 5 - self.count))]

    def insert(self, worker, statement):
        worker.insert(self.rng.randint(0, len(worker)), statement)

    def program(self):
        has = self.features.__contains__
        kinds = [0] * 2 + [self.rng.randrange(2)] if has("twins") else range(3)
        kinds = kinds[:self.count]
        workers = [self.worker() for _ in range(max(kinds) + 1)]
        if self.rng.random() < 0.35:
            self.insert(workers[0], self.rarely("if (r != 2) ", "") + "signal(gate[0]);")
            self.insert(workers[-1], "wait(gate[0]);")
        functions = [f"process worker{number}(int id) {{ int r = 0;\n    {{ "
                     + " }\n    { ".join(worker) + ' }\n    kprintf("[%d]", id); wait(results); '
                     "total += r * r % 11; signal(results); signal(done); return OK; }"
                     for number, worker in enumerate(workers)]
        body = ["block = calloc(1, 4);"] * has("heap")
        for number, kind in enumerate(kinds):
            priority = self.rng.choice([10, 20, 30]) if has("priorities") else 20
            body.append(f'pid[{number}] = create(worker{kind}, 4096, {priority}, "w{kind}", 1, '
                        f"{number});")
        if has("heartbeat") or has("server"):
            loop = (f"wait(gate[1]); {locked(1, 'v[1] = (v[1] + 1) % 3;')}" if has("server")
                    else 'sleepms(5); kprintf(".");')
            functions.append(f"process endless(void) {{ for (;;) {{ {loop} }} }}")
            body.append('pid32 extra = create(endless, 4096, 20, "endless", 0); resume(extra);')
        body += [f"resume(pid[{number}]);" for number in range(self.count)]
        body += ["wait(done);"] * (self.count - has("kill"))
        if has("kill"):
            body.append(self.rarely("%s", "wait(results); " + locked(0, locked(1, "%s"))
                                    + " signal(results);")
                        % " ".join(f"kill(pid[{number}]);" for number in range(self.count)))
        if has("server"):
            body.append(locked(1, "kill(extra);"))
        return FRAME % {"functions": "\n".join(functions), "body": "\n    ".join(body)}


def random_program(seed):
    return Generator(seed).program()
