// Gathers the licences of everything that the site holds.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const MODULES = "web/node_modules";
// What Debian links into tcc.wasm.
const SYSTEM_LIBRARIES = { "wasi-libc": "/usr/share/doc/wasi-libc/copyright" };
const TCC_NOTICE = `tcc.wasm is the Tiny C Compiler, by Fabrice Bellard and others. Its source
is unchanged, and is here as tcc-source.tar.bz2. web/tcc/ in turnstile.tar.gz
has the rest of tcc.wasm, and the script that builds it. You may replace
tcc.wasm with a build of your own.`;

const read = (/** @type {string} */ path) => readFileSync(path, "utf8");

/** @param {string} name */
function ofPackage(name) {
	const folder = join(MODULES, name);
	const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
	if (!file) throw new Error(`${name} has no licence file`);
	const { version } = JSON.parse(read(join(folder, "package.json")));
	return [`${name} ${version}`, read(join(folder, file))];
}

/** @param {string[]} inputs the files that were bundled @param {string} tcc its source folder */
export function licences(inputs, tcc) {
	const names = inputs.flatMap(
		(path) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
	);
	return [
		["Turnstile", read("LICENSE")],
		["A note on v86", "A few bytes of v86.wasm are changed, by web/build/v86.js."],
		...[...new Set(names)].sort().map(ofPackage),
		["tcc", `${TCC_NOTICE}\n\n${read(join(tcc, "COPYING"))}`],
		...Object.entries(SYSTEM_LIBRARIES).map(([name, path]) => [
			`${name}, in tcc.wasm`,
			read(path),
		]),
	]
		.map(([title, text]) => `${"=".repeat(80)}\n${title}\n\n${text.trim()}\n`)
		.join("\n");
}
