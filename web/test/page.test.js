// The page in Chromium, served from a sub-path as on GitHub Pages.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test, { after } from "node:test";
import { deflateSync } from "node:zlib";
import { serve } from "../build/server.js";
import { openPage, PHONE } from "./browser.js";
import { readCheckout, readSite, SITE } from "./site.js";

const XINU = "#include <xinu.h>\n";
// Links like this one are in people's notes. It must open for as long as the page exists.
const STORED_LINK =
	"#program=1.eJyrVspLzE1VslLKSM3JyddLVtJRKkmtKFGyUtLXUkgrys9VSFTI" +
	"yczLVtDSj8lT0lFKLEovzU3NKylWslJSqgUAXlITNw";

const { server, address } = await serve(SITE, 0, "/course/turnstile/");
after(() => server.close());

const shows = (page, selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
const prints = (page, text) => shows(page, ".xterm-rows", text);
const editorText = (page) => page.locator(".cm-content").innerText();
const linkOf = (json) => `#program=1.${deflateSync(json).toString("base64url")}`;

async function openEditor(t, hash = "#editor") {
	const page = await openPage(t, address + hash);
	await page.locator("#run:enabled").waitFor();
	return page;
}

async function write(page, text) {
	await page.locator(".cm-content").click();
	await page.keyboard.press("ControlOrMeta+a");
	await page.keyboard.insertText(text);
	// The editor takes in typed text a moment later. It is saved by the time that it is drawn.
	await page.evaluate(() => new Promise(requestAnimationFrame));
	await page.locator("#delete:visible").waitFor();
}

async function run(page, text) {
	await write(page, text);
	await page.click("#run");
}

test("the kernel boots, takes commands, and runs the two demos", async (t) => {
	const page = await openPage(t, address);
	await prints(page, "xsh $");
	await shows(page, "#board .ts-semaphore", /console input.*shell/);
	await page.click("#terminal");
	await page.keyboard.type("echo one two | wc -w\n");
	await prints(page, /wc -w\s*2\s*xsh \$/);

	await t.test("producer and consumer, live and then step by step", async () => {
		await page.selectOption("#speed", "500");
		await page.click("text=Producer/consumer");
		await shows(page, "#board", /(producer|consumer)\d.*empty.*full.*mutex/);
		await page.selectOption("#speed", "0");
		await prints(page, /all 12 items arrived once and in order\s*xsh \$/);
		await shows(page, "#state", "Ready.");
		await page.click("#step-through");
		await shows(page, "#replay .ts-title", "demo prodcons semaphores");
		await shows(page, "#replay .ts-timeline", "consumer1");
		await page.keyboard.press("ArrowRight");
		await shows(page, "#replay .ts-counter", "Step 2 of");
	});

	await t.test("the convoy", async () => {
		await page.click("#tabs >> text=Demos");
		await page.click("button:text-is('Convoy')");
		assert.deepEqual(await page.locator("[aria-pressed=true]").allTextContents(), ["Convoy"]);
		await page.selectOption("#speed", "0");
		await prints(page, /ABCABCABC.*result: convoy formed/);
	});

	await t.test("a demo from the kernel's own list", async () => {
		await page.locator("#all-demos").press("PageDown");
		await prints(page, "result: convoy formed");
		await page.selectOption("#all-demos", "prodcons swapped");
		await prints(page, "result: deadlock");
	});

	await t.test("a demo that waits for Enter says so, and can be stepped through", async () => {
		await page.selectOption("#speed", "Infinity");
		await page.click("button:text-is('Philosophers')");
		await shows(page, "#state", "Paused");
		assert.ok(await page.isDisabled("#step-through"));
		await page.selectOption("#speed", "0");
		await shows(page, "#state", "Enter goes on");
		await page.click("#step-through");
		await shows(page, "#replay .ts-title", "demo philosophers");
		await page.click("#tabs >> text=Demos");
		await page.click("#terminal");
		await page.keyboard.type("q");
		await shows(page, "#state", "Ready.");
	});
});

test("programs are compiled and run", async (t) => {
	const page = await openEditor(t);

	await t.test("an edited example", async () => {
		await run(page, readCheckout("examples/hello.c").replaceAll('"pong"', '"<b>pang"'));
		await prints(page, /ping 1\s*<b>pang 1\s*ping 2\s*<b>pang 2/);
		await shows(page, "#state", "Finished.");
	});

	await t.test("a pthread program, with an argument and input", async () => {
		await write(
			page,
			`#include <pthread.h>\n#include <stdio.h>
			void *greet(void *word) { int n; scanf("%d", &n); printf("%s %d\\n", word, 2 * n); }
			int main(int argc, char *argv[]) {
				pthread_t thread;
				pthread_create(&thread, NULL, greet, argv[1]);
				puts("number?");
				return pthread_join(thread, NULL);
			}`,
		);
		await page.fill("#arguments", "twice");
		await page.click("#run");
		await prints(page, "number?");
		await page.locator("#terminal textarea:focus").waitFor({ state: "attached" });
		await page.keyboard.type("21\n");
		await prints(page, "twice 42");
	});

	await t.test("a compile error is marked at its line", async () => {
		await run(page, `${XINU}process main(void)\n{\n\treturn cuont;\n}\n`);
		await shows(page, "#messages", "Line 4: error: 'cuont' undeclared");
		assert.equal(await page.locator(".cm-lintRange-error").textContent(), "return cuont;");
		await page.locator(".xterm-rows", { hasNotText: "twice 42" }).waitFor();
		assert.ok(await page.isDisabled("#step-through"));
	});

	await t.test("a deadlock is reported, and stays in the tables", async () => {
		await run(page, `${XINU}sid32 gate;\nprocess main(void)\n{\nwait(gate = semcreate(0));\n}`);
		await prints(page, /waits for semaphore \d+ \(gate\) in main at hello.c:5/);
		await shows(page, "#state", "Deadlocked.");
		await shows(page, "#board .ts-semaphore", /gate.*\u22121.*main/);
		assert.equal(await page.locator("#messages li").count(), 0);
	});

	await t.test("Stop ends a masked endless loop, and says where it was", async () => {
		await run(
			page,
			`${XINU}process main(void) { kprintf("in\\n"); disable();\nfor (;;) OK;\n}`,
		);
		await prints(page, /^in/);
		await page.click("#stop");
		await shows(page, "#state", "Stopped.");
		await prints(page, /stopped: at your request.*interrupts masked\s+main +hello.c:3/);
	});

	await t.test("all 80 columns fit on a small screen", async () => {
		await page.setViewportSize({ width: 1024, height: 768 });
		await page.waitForFunction(() => {
			const edgeOf = (name) => document.querySelector(name).getBoundingClientRect().right;
			return edgeOf(".xterm-screen") <= edgeOf("#screen") && edgeOf("#screen") <= 1024;
		});
	});

	await t.test("Stop ends a flood of output", async () => {
		await run(page, `${XINU}process main(void) { for (int i = 0;; i++) kprintf("%d\\n", i); }`);
		await prints(page, /\d{5}/);
		await page.click("#stop");
		await shows(page, "#state", "Stopped.");
	});

	await t.test("Stop ends a compilation that would take years", async () => {
		const doublings = Array.from({ length: 60 }, (_, n) => `#define M${n + 1} M${n} M${n}`);
		await run(page, ["#define M0", ...doublings, "M60"].join("\n"));
		await shows(page, "#state", "Compiling");
		await page.click("#stop");
		await shows(page, "#state", "Stopped.");
		await run(page, `${XINU}process main(void) { printf("well again\\n"); }`);
		await prints(page, "well again");
	});
});

test("work survives a reload, an example, a link and another tab", async (t) => {
	const page = await openEditor(t);
	await write(page, "int first;");
	await page.reload();
	await shows(page, ".cm-content", "int first;");
	await page.selectOption("#programs", "example/hello.c");
	await write(page, "int second;");
	await page.goto(address + STORED_LINK);
	await shows(page, ".cm-content", "from a link");
	await write(page, "int third;");
	await page.reload();
	await shows(page, ".cm-content", "int third;");

	const other = await page.context().newPage();
	await other.goto(`${address}#editor`);
	await write(other, "int fourth;");
	await other.close();
	await write(page, "int fifth;");
	const kept = { "hello.c": "first", "hello-2.c": "second", "hello-3.c": "fourth" };
	for (const [name, word] of Object.entries({ ...kept, "hello-4.c": "fifth" })) {
		await page.selectOption("#programs", `own/${name}`);
		assert.equal(await editorText(page), `int ${word};`);
	}

	const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
	assert.equal(download.suggestedFilename(), "hello-4.c");
	assert.equal(readFileSync(await download.path(), "utf8"), "int fifth;");
	const buffer = Buffer.from("\ufeffint sixth;", "utf16le");
	await page.setInputFiles("#file", { name: "lab 1.c", mimeType: "text/plain", buffer });
	await shows(page, ".cm-content", "int sixth;");
	assert.equal(await page.inputValue("#programs"), "own/lab_1.c");
});

test("a shared link opens the program, and runs it only when asked", async (t) => {
	const author = await openEditor(t);
	await write(author, `${XINU}process main(void) { printf("caf\u00e9 %d\\n", 6 * 7); }`);
	await author.click("#share");
	await author.locator("#sharing[open]").waitFor();
	const page = await openEditor(t, new URL(await author.inputValue("#link")).hash);
	await shows(page, "#notice", "runs only when you press Run");
	assert.equal(await editorText(page), await editorText(author));
	await shows(page, "#state", "Ready.");
	assert.doesNotMatch(await page.textContent(".xterm-rows"), /42/);
	await page.click("#run");
	await prints(page, "caf\u00e9 42");

	const huge = JSON.stringify({ name: "a.c", text: " ".repeat(9_000_000), arguments: "" });
	for (const [hash, message] of [
		[STORED_LINK.slice(0, -9), "damaged"],
		[linkOf(huge), "more than the page accepts"],
		[linkOf('{"name": 1}'), "damaged"],
		[STORED_LINK.replace("=1.", "=2."), "version 2"],
	]) {
		await page.click("#dismiss");
		await page.goto(address + hash);
		await shows(page, "#notice", message);
		assert.equal(await editorText(page), await editorText(author));
	}
});

test("a counterexample and the context switch can be stepped through", async (t) => {
	const page = await openPage(t, `${address}#counterexamples`);
	await shows(page, "#counterexample .ts-at-mark .ts-caption", "count read 5");
	await page.keyboard.press("ArrowRight");
	await shows(page, "#counterexample .ts-caption", "count write 6");
	await page.selectOption("#counterexample-list", "philosophers.c");
	await shows(page, "#counterexample", "Verdict: deadlock");
	await page.locator("#counterexample-list").press("Home");
	await page.keyboard.press("PageDown");
	await shows(page, "#counterexample .ts-counter", "Step 2 of");
	assert.equal(await page.inputValue("#counterexample-list"), "philosophers.c");
	await page.click("#tabs >> text=Context switch");
	await shows(page, "#walk", "has called ctxsw");
	await page.keyboard.press("ArrowRight");
	await shows(page, "#walk .ts-caption", "pushl %ebp");
});

test("no tab is wider than a phone, and each link leads to a file of the site", async (t) => {
	const page = await openPage(t, address, { viewport: PHONE });
	await shows(page, "#sideways:visible", "sideways");
	for (const [tab, content] of Object.entries({
		demos: "#board .ts-card",
		editor: ".cm-content",
		counterexamples: "#counterexample .ts-view",
		ctxsw: "#walk .ts-view",
		about: "#about table",
	})) {
		await page.click(`#tabs [href='#${tab}']`);
		await page.locator(content).first().waitFor();
		assert.equal(
			await page.evaluate(() => document.documentElement.scrollWidth),
			PHONE.width,
			tab,
		);
	}
	for (const link of await page.locator("#about a").all())
		assert.ok(readSite(await link.getAttribute("href")).length > 0);
	assert.match(`${readSite("licences.txt")}`, /@xterm\/xterm.*\nv86 .*GNU LESSER GENERAL/s);
});
