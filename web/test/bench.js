// make bench-web. docs/web.md explains the figures.
import test from "node:test";
import { serve } from "../build/server.js";
import { openPage } from "./browser.js";
import { SITE } from "./site.js";

const TRIES = 5;

/** The page's own clock, in ms since it began to load, when the terminal first has that text. */
async function timeOf(page, text) {
	const clockIfShown = (wanted) =>
		document.querySelector(".xterm-rows")?.textContent.includes(wanted) && performance.now();
	return (await page.waitForFunction(clockIfShown, text)).jsonValue();
}

test("the page's speed", async (t) => {
	const { server, address } = await serve(SITE, 0, "/");
	t.after(() => server.close());
	const times = { "from the link to the prompt": [], "from Run to hello.c's first line": [] };
	const [boots, runs] = Object.values(times);
	for (let i = 0; i < TRIES; i++) {
		const page = await openPage(t, address);
		boots.push(await timeOf(page, "xsh"));
		await page.click("#tabs >> text=Editor");
		const button = page.locator("#run:enabled");
		const start = await button.evaluate((run) => (run.click(), performance.now()));
		runs.push((await timeOf(page, "ping")) - start);
		await page.close();
	}
	for (const [name, list] of Object.entries(times)) {
		const median = list.sort((a, b) => a - b)[TRIES >> 1];
		console.log(`${name}: ${(median / 1000).toFixed(2)} s`);
	}
});
