// The view and the walk, on recordings that are made here by the real kernel.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { decodeRun } from "../view/recording.js";
import { PHONE, ROOT, openPage } from "./browser.js";
import { FOLDER, audit, execute, namesIn, program, trace } from "./view_support.js";

const STILL = { reducedMotion: "reduce" };

const OWN_QUEUES = `#include <mutex.h>
#include <xinu.h>
#define PR_GATE 8
qid16 gate;
mutex_t m;
void at_gate(void) {
	intmask mask = disable();
	proctab[currpid].prstate = PR_GATE;
	insert(currpid, gate, currpid); /* the newest goes first */
	resched();
	restore(mask);
}
void at_mutex(void) { mutex_lock(&m); }
void nap(int32 ms) { sleepms(ms); }
void main(void) {
	sid32 mark = semcreate(0);
	gate = newqueue();
	mutex_init(&m, NULL, 0);
	mutex_lock(&m);
	resume(create(at_gate, 4096, 30, "g1", 0));
	resume(create(at_gate, 4096, 30, "g2", 0));
	pid32 late = create(at_mutex, 4096, 30, "m2", 0);
	resume(create(at_mutex, 4096, 30, "m1", 0));
	resume(late);
	resume(create(nap, 4096, 30, "long", 1, 900));
	resume(create(nap, 4096, 30, "short", 1, 500));
	pid32 first = create(nap, 4096, 10, "r1", 1, 0);
	resume(first);
	resume(create(nap, 4096, 10, "r2", 1, 0));
	insert(getitem(first), readylist, 10); /* by hand, and with no event */
	signal(mark);
	halt();
}
`;

const ODD_NAME = `<img src=x>"'\ufffd`;
const ODD_TEXT = Buffer.from(
	`#include <xinu.h>
void f(sid32 s) { kprintf("</script><h1>\\xff\\n"); wait(s); } /* </script><!--<h1>\xff */
void main(void) {
	sid32 s = semcreate(0);
	semname(s, "</script>&amp;");
	resume(create(f, 4096, 30, "<img src=x>\\"'\\xff", 1, s));
}
`,
	"latin1",
);

const stepOf = async (page) => Number((await page.innerText(".ts-counter")).match(/\d+/)[0]);
const chipsIn = (page, card) => page.locator(`${card} .ts-chip .ts-name`).allTextContents();
const findStep = ({ steps }, words) => steps.findIndex((s) => s.sentences.join().includes(words));
const goTo = (page, step) => page.locator(".ts-slider").fill(`${step}`);

async function press(page, ...keys) {
	for (const key of keys) await page.keyboard.press(key);
	return stepOf(page);
}

async function open(t, address, options) {
	const page = await openPage(t, address, options);
	await page.waitForSelector(".ts-view");
	return page;
}

let prodcons;
const traceProdcons = () =>
	(prodcons ??= trace(0, "run", "--seed", "0", "--cmd", "demo prodcons semaphores"));

test("the counts agree with those that the demo prints", async () => {
	const { recording } = await traceProdcons();
	const printed = (step) => Buffer.from(recording.output.subarray(0, step.printed)).toString();
	let compared = 0;
	audit(recording);
	for (const [index, step] of recording.steps.entries()) {
		if (!step.sentences[0].includes("calls signal(mutex)")) continue;
		const shown = printed(step).match(/empty +(-?\d+) +full +(-?\d+) +mutex +-?\d+\n$/);
		const { semaphores } = recording.snapshotAt(index - 1);
		if (!shown || printed(step) === printed(recording.steps[index - 1])) continue;
		assert.deepEqual([semaphores[0].count, semaphores[1].count], shown.slice(1).map(Number));
		compared++;
	}
	assert.ok(compared >= 12, `only ${compared} lines were compared`);
});

test("the invariants hold under kills, policies and several processors", async () => {
	const demos = ["--cmd", "demo prodcons", "--cmd", "demo deadlock", "--cmd", "demo herd"];
	audit((await trace(0, "run", "--seed", "0", "--policy", "rr", ...demos)).recording);
	const parallel = ["--cpus", "2", "--seed", "1", "--cmd", "demo speedup --ms 20"];
	const { recording } = await trace(0, "run", ...parallel);
	audit(recording);
	const isBusy = (_, step) => recording.snapshotAt(step).running.every((p) => p && !p.isNull);
	assert.ok(recording.steps.some(isBusy));
	assert.ok(recording.steps.every((_, step) => recording.snapshotAt(step).running[1]));
	for (const { woken, time } of recording.wakeups) {
		const slices = recording.lanes.find(({ key }) => key === woken)?.slices ?? [];
		const activity = slices.findLast((slice) => slice.time <= time)?.activity;
		assert.match(activity ?? "ready", /ready|running/);
	}
});

test("queues that a program has arranged by hand are shown in their real order", async () => {
	const { recording } = await trace(0, "run", program("own.c", OWN_QUEUES), "--seed", "0");
	const step = findStep(recording, "calls signal");
	const { ready, sleeping, locks, others } = recording.snapshotAt(step);
	assert.equal(recording.steps[step].place.line, 31);
	assert.equal(namesIn(ready), "r2 r1 prnull");
	assert.equal(namesIn(sleeping), "short long");
	assert.deepEqual([locks[0].name, locks[0].holders], ["m", ["main"]]);
	assert.equal(namesIn(locks[0].processes), "m1 m2");
	assert.deepEqual([others[0].name, namesIn(others[0].processes)], ["PR_GATE", "g2 g1"]);
});

test("a mutex of POSIX has a holder, and wakes the head of its queue", async () => {
	const { recording } = await trace(0, "run", "examples/pthread_buffer.c", "--seed", "0");
	const lockAt = (step) => recording.snapshotAt(step).locks.find(({ name }) => name === "lock");
	let longQueues = 0;
	for (const [step, { sentences }] of recording.steps.entries()) {
		const [, holder, woken] =
			sentences.join(" ").match(/^(\S+) releases lock. \S+ makes (\S+)/) ?? [];
		if (!holder) continue;
		assert.deepEqual([lockAt(step - 1).holders, lockAt(step).holders], [[holder], []]);
		assert.equal(lockAt(step - 1).processes[0].name, woken);
		longQueues += lockAt(step - 1).processes.length > 1;
	}
	assert.ok(longQueues > 0);
});

test("a fault is a step at its line, and a deadlock ends the run", async () => {
	const text = `#include <xinu.h>
		void crash(int *pointer) {
			*pointer = 1;
		}
		void main(void) { resume(create(crash, 4096, 30, "crash", 1, NULL)); wait(semcreate(0)); }`;
	const { recording } = await trace(1, "run", program("crash.c", text), "--seed", "0");
	const step = findStep(recording, "Null pointer: crash tried to write to address 0.");
	const [before, fault, after] = recording.steps.slice(step - 1);
	assert.equal(fault.place.line, 3);
	assert.equal(namesIn(recording.snapshotAt(step).running), "crash");
	assert.match(`${Buffer.from(recording.output.subarray(0, fault.printed))}`, /crash.c:3/);
	assert.equal(after.sentences[0], "crash is killed.");
	assert.ok(after.time - before.time < 1, "the report's own time is left out");
	assert.match(recording.steps.at(-1).sentences[0], /ends in a deadlock/);
});

test("a thread sleeps on the sleep list, and only one process is called main", async () => {
	const text = `#include <pthread.h>
		#include <unistd.h>
		void *nap(void *unused) { usleep(20000); return NULL; }
		int main(void) { pthread_t t; pthread_create(&t, NULL, nap, NULL); usleep(90000); }`;
	const { recording } = await trace(0, "run", program("naps.c", text), "--seed", "0");
	audit(recording);
	const { sleeping, others } = recording.snapshotAt(findStep(recording, "nap goes to sleep"));
	assert.deepEqual([namesIn(sleeping), others], ["nap main", []]);
	assert.match(sleeping[0].note, /^2[01] ms$/);
	assert.equal(namesIn(recording.lanes), "startup main nap");
});

test("a write that is only in a store buffer is not shown as written", async () => {
	const text = `#include <assert.h>
		#include <pthread.h>
		volatile int x, y, seen;
		void *other(void *unused) { x = 1; seen = y; return NULL; }
		int main(void) {
			pthread_t t;
			pthread_create(&t, NULL, other, NULL);
			y = 1;
			int mine = x;
			pthread_join(t, NULL);
			assert(mine || seen);
		}`;
	const { recording } = await trace(1, "check", program("tso.c", text), "--memory", "tso");
	const useAt = (words) => recording.variablesAt(findStep(recording, words)).find((v) => v.use);
	const [early, late] = [useAt("(store buffer)"), useAt("reaches memory")];
	assert.deepEqual([early.value, early.use, late.value], ["0", "write is buffered", "1"]);
});

test("bytes that are no whole trace are refused", () => {
	assert.throws(() => decodeRun({ trace: new Uint8Array(20) }), /cut short/);
	assert.throws(() => decodeRun({ trace: new Uint8Array(32) }), /version 0/);
});

test("a run is stepped by keyboard, and a process slides into its queue", async (t) => {
	const { address, recording } = await traceProdcons();
	const page = await open(t, address);
	assert.equal(await press(page, "ArrowRight", "ArrowRight", "PageDown", "ArrowLeft"), 3);
	assert.equal(await press(page, "End", "ArrowRight"), recording.steps.length);
	const firstSwitch = recording.steps.findIndex(({ isSwitch }) => isSwitch);
	assert.equal(await press(page, "Home", "Shift+ArrowRight"), firstSwitch + 1);

	await goTo(page, findStep(recording, "consumer0 blocks on full") - 1);
	assert.deepEqual(await chipsIn(page, ".ts-running"), ["consumer0"]);
	const slides = () => {
		const key = new KeyboardEvent("keydown", { key: "ArrowRight" });
		globalThis.document.querySelector(".ts-view").dispatchEvent(key);
		return globalThis.document.getAnimations().map(({ effect }) => effect.target.textContent);
	};
	assert.match((await page.evaluate(slides)).join(), /consumer0/);
	assert.deepEqual(await chipsIn(page, ".ts-owing"), ["consumer0"]);
	assert.match(await page.innerText(".ts-owing"), /full[^]*\u22121/);
	assert.match(await page.innerText(".ts-current"), /wait\(full\);\s+consumer0/);
	await page.emulateMedia(STILL);
	assert.deepEqual(await page.evaluate(slides), []);

	const axis = () => page.textContent(".ts-axis");
	const whole = await axis();
	await press(page, "+", "+");
	assert.notEqual(await axis(), whole);
	await press(page, "0");
	assert.equal(await axis(), whole);
});

test("a counterexample opens at the wrong step, and playing stops there", async (t) => {
	const { address } = await trace(1, "check", "examples/lost_update.c");
	const page = await open(t, address, { ...STILL, viewport: PHONE });
	const marked = await stepOf(page);
	assert.match(await page.innerText(".ts-caption"), /second: count read 5\s+Goes wrong here/);
	assert.match(await page.innerText(".ts-verdict"), /assertion[^]*expected count == 7/);
	assert.match(await page.innerText(".ts-current"), /count\+\+;\s+second\s+first/);
	assert.deepEqual(await chipsIn(page, ".ts-running"), ["second"]);
	await press(page, "ArrowRight");
	assert.match(await page.innerText(".ts-variable"), /count\s+6\s+was 5/);

	await page.clock.install();
	await page.clock.pauseAt(Date.now() + 3_600_000);
	await press(page, "Home", " ");
	assert.equal(await page.innerText(".ts-play"), "Pause");
	await page.clock.runFor(60_000);
	assert.deepEqual([await stepOf(page), await page.innerText(".ts-play")], [marked, "Play"]);
	assert.ok(await page.$eval(".ts-view", (view) => view.scrollWidth <= view.clientWidth));
});

test("names, output and source stay text", async (t) => {
	const { address } = await trace(3, "run", program("<h1>.c", ODD_TEXT), "--seed", "0");
	const page = await open(t, address, STILL);
	await press(page, "End");
	assert.deepEqual(await chipsIn(page, ".ts-semaphore"), [ODD_NAME]);
	assert.equal(await page.textContent(".ts-semaphore .ts-label .ts-name"), "</script>&amp;");
	assert.match(await page.textContent(".ts-output pre"), /^<\/script><h1>\ufffd\ndeadlock/);
	assert.match(await page.textContent(".ts-source"), /<\/script><!--<h1>\ufffd/);
	assert.equal(await page.title(), "<h1>.c - Turnstile");
	assert.equal(await page.locator("img, h1").count(), 0);
});

test("a full ring opens, is right from its first step, and is drawn sparingly", async (t) => {
	const line = "demo race semaphore --ms 250";
	const { address, recording } = await trace(0, "run", "--seed", "0", "--cmd", line);
	audit(recording);
	assert.match(namesIn(recording.snapshotAt(0).running), /^adder/);
	const page = await open(t, address, STILL);
	assert.match(await page.innerText(".ts-warning"), /overflowed/);
	assert.ok((await press(page, "End", "ArrowLeft")) > 10_000);
	assert.ok((await page.locator("*").count()) < 2000);
});

test("the walk moves esp from one stack to the other", async (t) => {
	const data = join(FOLDER, "walk.json");
	execute(0, "python3", "web/walk/record.py", data);
	const contents = `import { Walk } from "./web/walk/index.js";
		new Walk(document.body, ${readFileSync(data, "utf8")}).focus();`;
	buildSync({
		stdin: { contents, resolveDir: ROOT },
		bundle: true,
		outfile: join(FOLDER, "w.js"),
	});
	const file = program("walk.html", '<meta charset="utf-8"><body><script src="w.js"></script>');
	const page = await open(t, pathToFileURL(file).href, STILL);
	const valueOf = (word) => page.textContent(`${word} .ts-hex`);
	const esp = () => valueOf('.ts-bank .ts-word:has-text("esp")');
	const stackInUse = () => page.textContent(".ts-stack:has(.ts-esp) h3");

	await goTo(page, 7);
	assert.match(await stackInUse(), /^Old/);
	assert.equal(await esp(), await valueOf(".ts-active .ts-saved"));
	await press(page, "ArrowRight");
	assert.match(await page.innerText(".ts-caption"), /movl \(%eax\), %esp\s+This is the switch/);
	assert.match(await stackInUse(), /^New/);
	assert.equal(await esp(), await valueOf(".ts-active .ts-saved"));
	await press(page, "End");
	assert.match(await page.innerText(".ts-caption"), /returns from it, to resched/);
	await page.selectOption("[aria-label='Which switch']", { index: 1 });
	await goTo(page, 12);
	assert.match(await page.innerText(".ts-caption"), /returns from it, to process_start/);

	await page.focus("[aria-label='Which switch']");
	assert.equal(await press(page, "PageUp", "ArrowLeft", "?"), 10);
	assert.match(await page.inputValue("[aria-label='Which switch']"), /never run/);
	assert.match(await page.innerText(".ts-help:visible"), /Step forward/);
});
