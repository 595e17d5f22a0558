// The page's compiler, linker and machine, run under Node on the site's own files.
import assert from "node:assert/strict";
import { basename } from "node:path";
import test from "node:test";
import { compile } from "../compiler/compile.js";
import { openKernel } from "../kernel.js";
import { Session } from "../machine/session.js";
import { decodeRun } from "../view/recording.js";
import { readCheckout, readSite } from "./site.js";

// Time here is the guest's own, so it does not depend on the speed of this computer.
const MOST_GUEST_MS = 20_000;
const XINU = "#include <xinu.h>\n";
const PTHREAD = "#include <pthread.h>\n#include <stdio.h>\n";

const kernel = openKernel({
	image: new Uint8Array(readSite("xinu.elf")),
	facts: JSON.parse(readSite("kernel.json")),
});
const [tcc, v86] = ["tcc.wasm", "v86.wasm"].map((name) => new WebAssembly.Module(readSite(name)));

const build = (text, name = "mine.c", words = "") =>
	compile(tcc, kernel, { name, text, arguments: words });

async function run(text, { name, words, keys = "" } = {}) {
	const { messages, built } = build(text, name, words);
	assert.ok(built, JSON.stringify(messages));
	const session = new Session(v86, kernel, built);
	const runs = [];
	session.onRecording = (each) => runs.push(each);
	await session.computer.ready;
	session.type(keys);
	while (!session.hasEnded && session.computer.time < MOST_GUEST_MS) session.runSlice();
	const output = new TextDecoder().decode(session.line.take());
	return { output, status: session.computer.status, messages, session, runs };
}

const runFile = (path, options) => run(readCheckout(path), { name: basename(path), ...options });
const namesOf = (processes) => processes.map(({ name }) => name);

for (const name of ["memory", "messages", "old_habits", "processes", "semaphores", "sleepers"]) {
	test(`${name}.c prints what the original Xinu printed`, async () => {
		const { output, status } = await runFile(`test/programs/${name}.c`);
		assert.deepEqual([output, status], [readCheckout(`test/programs/${name}.out`), 0]);
	});
}

test("every example compiles without a message", () => {
	for (const [name, text] of Object.entries(JSON.parse(readSite("examples.json"))))
		assert.deepEqual(build(text, name).messages, [], name);
});

test("a fault names each function and its line", async () => {
	const { output, status } = await runFile("examples/null_write.c");
	assert.match(output, /null pointer.*\n +append +null_write.c:12\n +main +null_write.c:20\n/);
	assert.equal(status, 1);
});

test("a deadlock names the semaphores' variables", async () => {
	const { output, status, session } = await runFile("test/faults/named.c");
	assert.match(output, /\(table.forks\[1\]\) in one at named.c:13.*\(plain\).*\(gate\)/s);
	assert.equal(status, 3);
	const { semaphores, others } = session.snapshot();
	const fork = semaphores.find(({ name }) => name === "table.forks[1]");
	assert.deepEqual([fork.count, namesOf(fork.processes)], [-1, ["one"]]);
	assert.deepEqual(
		others.map(({ name, processes }) => [name, namesOf(processes)]),
		[
			["Receiving", ["listener"]],
			["Suspended", ["forgotten"]],
		],
	);
});

test("the live tables have the order of each queue, and the holder of a lock", async () => {
	const { session } = await run(`#include <mutex.h>\n${XINU}
		mutex_t door;
		sid32 gate;
		void enter(void) { mutex_lock(&door); }
		void pass(void) { wait(gate); }
		void nap(int ms) { sleepms(ms); }
		process main(void) {
			pid32 late = create(pass, 4096, 30, "late", 0);
			gate = semcreate(0);
			mutex_init(&door, NULL, 0);
			mutex_lock(&door);
			resume(create(enter, 4096, 30, "guest", 0));
			resume(create(pass, 4096, 30, "early", 0));
			resume(late);
			resume(create(nap, 4096, 30, "long", 1, 9000));
			resume(create(nap, 4096, 30, "short", 1, 5000));
			resume(create(nap, 4096, 5, "low", 1, 1));
			resume(create(nap, 4096, 9, "high", 1, 1));
			halt();
		}`);
	const {
		running,
		ready,
		sleeping,
		semaphores: [gate],
		locks: [door],
	} = session.snapshot();
	assert.deepEqual([running, ready, sleeping, gate.processes, door.processes].map(namesOf), [
		["main"],
		["high", "low", "prnull"],
		["short", "long"],
		["early", "late"],
		["guest"],
	]);
	assert.deepEqual(
		[gate.name, gate.count, door.name, door.holders],
		["gate", -2, "door", ["main"]],
	);
});

test("a stack that overflows inside a kernel call ends only its process", async () => {
	const { output } = await run(`${XINU}
		void down(sid32 lock) { wait(lock); signal(lock); down(lock); }
		process main(void) {
			resume(create(down, 4096, 30, "deep", 1, semcreate(1)));
			printf("main lives\\n");
		}`);
	assert.equal(output.match(/stack overflow/g).length, 1);
	assert.match(output, /down +mine.c:3.*was killed.*\nmain lives\n$/s);
});

test("a large frame cannot step over the stack's guard", async () => {
	const { output } = await run(`${XINU}
		void wide(void) { char text[40000]; text[0] = 0; }
		process main(void) { resume(create(wide, 4096, 30, "wide", 0)); }`);
	assert.match(output, /^stack overflow: process 2 "wide"/);
});

test("nor can an array of variable length, or a large argument", async () => {
	const { output } = await run(`${XINU}
		struct { char text[40000]; } large;
		void take() {}
		void pass(void) { take(large); }
		void vary(int n) { char text[n]; text[0] = 0; }
		process main(void) {
			resume(create(vary, 65536, 30, "fits", 1, 40000));
			resume(create(vary, 4096, 30, "vary", 1, 40000));
			resume(create(vary, 4096, 30, "negative", 1, -8));
			resume(create(pass, 4096, 30, "pass", 0));
		}`);
	const overflowed = output.match(/(?<=^stack overflow: process \d+ ")\w+/gm);
	assert.deepEqual(overflowed, ["vary", "negative", "pass"]);
});

test("floating constants become the integers that GCC makes of them", async () => {
	const { output } = await run(`${PTHREAD}
		int whole = -2.7;
		long long wide = -1e10;
		int main(void) {
			printf("%d %lld %d %d ", whole, wide, (short)-1.5f, (int)(-40.0 * 9 / 5 + 32));
			printf("%d %u %llu", (int)-0.5, (unsigned)4e9, (unsigned long long)1e19);
		}`);
	assert.equal(output, "-2 -10000000000 -1 -40 0 4000000000 10000000000000000000");
});

test("an array parameter may take its first length from an earlier parameter", async () => {
	const { output } = await run(`${XINU}
		int last(int n, int a[n]) { return a[n - 1]; }
		int corner(unsigned int n, const int rows[n + 1][2], int a[2 * n]) { return rows[n][1]; }
		process main(void) {
			int n = 1, a[] = { 1, 2, 3 }, rows[][2] = { { 4, 5 }, { 6, 7 } };
			printf("%d %d %d (int n, int a[n])", last(3, a), corner(n, rows, a), n * a[n]);
		}`);
	assert.equal(output, "3 7 2 (int n, int a[n])");
});

test("a program may have large arrays, and reuse the textbook's rarer names", async () => {
	const { output } = await run(`${XINU}
		int table[1000000], data = 1, end = 2;
		enum { CONTEXT = 3 };
		void pause(int number) { printf("%d %d\\n", number, __builtin_popcountll(3LL << 32)); }
		process main(void) { pause(table[999999] = data + end + CONTEXT); }`);
	assert.equal(output, "6 2\n");
});

test("without a main, the program's functions and tables join the shell's", async () => {
	const text = `${readCheckout("examples/lottery.c")}
		void greet(void) { printf("good morning\\n"); }
		shellcmd xsh_fine(int nargs, char *args[]) { return OK; }`;
	const { output, runs } = await run(text, { keys: "greet\r\rfine\rsched\rexit\r" });
	assert.equal(runs.map(({ title }) => title).join(), "greet,fine,sched");
	assert.match(output, /good morning.*fine returned 1.*fcfs .*lottery .*mlfq /s);
	assert.doesNotMatch(output, /greet returned/);
});

test("the clock comes inside count++, but not inside an atomic call", async () => {
	const { output } = await run(
		`${PTHREAD}
		int plain, atomic;
		void *add(void *unused) {
			for (int i = 0; i < 300000; i++) plain++;
			for (int i = 0; i < 30000; i++) __sync_fetch_and_add(&atomic, 1);
			return NULL;
		}
		int main(int argc, char *argv[]) {
			pthread_t threads[2];
			for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, add, NULL);
			for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
			printf("%s %d %d %s\\n", plain < 600000 ? "lost" : "whole", atomic, argc, argv[2]);
		}`,
		{ words: "one 'two 100%'" },
	);
	assert.equal(output, "lost 60000 3 two 100%\n");
});

test("reports and the live tables name a thread's mutexes", async () => {
	const { output, session } = await runFile("examples/pthread_philosophers.c");
	assert.match(output, /waits for mutex "forks\[1\]".*pthread_philosophers.c:\d+/);
	const fork = session.snapshot().locks.find(({ name }) => name === "forks[1]");
	assert.deepEqual([fork.processes.length, fork.holders.length], [1, 1]);
	const local = await run(`${PTHREAD} int main(void) {
		pthread_mutex_t mine = PTHREAD_MUTEX_INITIALIZER;
		pthread_mutex_lock(&mine);
		pthread_mutex_lock(&mine);
	}`);
	assert.match(local.output, /mutex "mine"/);
});

test("the live tables have a sleeping thread on the sleep list", async () => {
	const session = new Session(v86, kernel, build(`${PTHREAD}#include <unistd.h>
		int main(void) { puts("tired"); sleep(9); }`).built);
	await session.computer.ready;
	while (session.computer.time < 1000) session.runSlice();
	const { sleeping, locks } = session.snapshot();
	assert.deepEqual([namesOf(sleeping), locks], [["main"], []]);
	assert.match(sleeping[0].note, /^8\d\d\d ms$/);
});

test("a stopped run says so, and ends where it was stopped", async () => {
	const session = new Session(v86, kernel, build(`${XINU}void main(void) { for (;;); }`).built);
	let recording;
	session.onRecording = (finished) => (recording = decodeRun(finished));
	await session.computer.ready;
	while (!session.hasBooted) session.runSlice();
	const start = session.computer.time;
	while (session.computer.time < start + 20) session.runSlice();
	session.stop();
	while (!session.hasEnded) session.runSlice();
	const { steps, output } = recording;
	assert.match(new TextDecoder().decode(output), /^stopped: at your request/);
	assert.match(steps.at(-1).sentences[0], /stopped at your request/);
	assert.ok(steps.at(-1).time - steps[0].time < 25, "the report's own time is left out");
});

test("a finished run decodes, with the program's own lines", async () => {
	const {
		runs: [finished],
	} = await runFile("examples/hello.c");
	const { steps } = decodeRun(finished);
	const { place } = steps.find(({ sentences }) => sentences[0]?.includes("wait(pong_turn)"));
	const lines = readCheckout("examples/hello.c").split("\n");
	assert.match(lines[place.line - 1], /wait\(mine\)/);
});

for (const [what, text, line, pattern] of [
	["a missing semicolon", `${XINU}int a = 1\n\nint b;`, 2, /';' expected/],
	[
		"a misspelt call",
		`${XINU}process main(void) {\nsemcrate(1);\n}`,
		3,
		/semcrate is not defined/,
	],
	["another edition's call", `${XINU}process main(void) { screate(1); }`, 2, /has semcreate/],
	["another edition's type", `${XINU}SYSCALL f(void) {}`, 2, /has syscall/],
	["a curly quote", `${XINU}\nchar *s = \u201chi\u201d;`, 3, /curly quote/],
	["a header of one's own", `${XINU}#include "mine.h"`, 2, /no mine.h.*one file/],
	["fork", `${PTHREAD}int main(void) { pthread_create(0, 0, 0, 0); fork(); }`, 3, /no child/],
	["a thread's variable", `${PTHREAD}__thread int x;`, 3, /__thread needs GCC/],
	["a saved long double", `${XINU}double a[] = { 1.5L };`, 2, /long double constant needs GCC/],
	["rows of variable length", `${XINU}void f(int n, int a[n][n]) {}`, 2, /length in a parameter/],
	["a global length", `${XINU}int n;\nvoid f(int a[n]) {}`, 3, /length in a parameter/],
	["a misspelt length", `${XINU}void f(int n, int a[N]) {}`, 2, /'N' undeclared/],
	[
		"a pointer to such a row",
		`${XINU}int f(int n, void *all) { int (*rows)[n] = all; return rows[1][0]; }`,
		2,
		/pointer to a variable-length array needs GCC/,
	],
	[
		"a missing header",
		`${PTHREAD}int main(void) { assert(1); }`,
		3,
		/assert is not defined; add #include <assert.h>/,
	],
	[
		"an __atomic_ call",
		`${XINU}int n; void f(void) { __atomic_fetch_add(&n, 1, __ATOMIC_SEQ_CST); }`,
		2,
		/__atomic_ function needs GCC.*__sync_/,
	],
	["a name of the kernel's", `${XINU}int ready = 0;`, 2, /<process.h> already declares ready/],
	["a misspelt main", `${XINU}void Main(void) {}`, 0, /no main, so the shell runs/],
	["a static main", `${XINU}static process main(void) { return OK; }`, 2, /must not be static/],
	["an empty file", "", 0, /there is no main/],
	["a huge array", `${XINU}char a[1 << 26]; process main(void) {}`, 0, /more than 32 MiB/],
	["endless nesting", `int a = ${"(".repeat(60_000)}`, 0, /nested too deeply/],
	[
		"a wrong count for create",
		`${XINU}void f(int a) {}\nprocess main(void) {
		create(f, 400, 1, "f", 0); }`,
		4,
		/pass 0 arguments, but f takes 1/,
	],
]) {
	test(`the message for ${what}`, () => {
		const message = build(text).messages.at(-1);
		assert.match(message.text, pattern);
		assert.equal(message.line, line);
	});
}
