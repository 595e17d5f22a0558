// Drives Chromium for the tests. A test fails if its page throws or asks anything of another host.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };

const PATIENCE_MS = 120_000;
const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = [
	"--disable-gpu",
	"--disable-quic",
	"--no-first-run",
	"--disable-background-networking",
	"--disable-component-update",
	"--disable-sync",
];

function findChromium() {
	const folders = (process.env.PATH ?? "").split(delimiter);
	const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
	const found = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
	assert.ok(found, "there is no chromium on the PATH; name a browser with CHROMIUM=");
	return found;
}

let launched;
after(async () => (await launched)?.close());

/**
 * Opens a file: or loopback address in a fresh profile, which is closed when test `t` ends.
 * The options are those of Playwright's newContext.
 */
export async function openPage(t, address, options = {}) {
	launched ??= chromium.launch({ executablePath: findChromium(), args: FLAGS });
	const context = await (await launched).newContext({ viewport: LAPTOP, ...options });
	context.setDefaultTimeout(PATIENCE_MS);
	const home = new URL(address);
	const problems = [];
	const isForeign = (url) =>
		!["blob:", "data:"].includes(url.protocol) &&
		(url.protocol !== home.protocol || url.host !== home.host);
	await context.route(isForeign, (route) => {
		problems.push(`asked for ${route.request().url()}`);
		return route.abort();
	});
	context.on("weberror", (error) => problems.push(`threw ${error.error().stack}`));
	t.after(async () => {
		await context.close();
		assert.deepEqual(problems, []);
	});
	const page = await context.newPage();
	await page.goto(address);
	return page;
}
