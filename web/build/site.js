// Writes the site into BUILD/web, from the checkout and from what web.mk has built in BUILD.
//     node web/build/site.js BUILD
import { build as bundle } from "esbuild";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { kernelFiles } from "./kernel.js";
import { licences } from "./licences.js";
import { v86WithShortBatches } from "./v86.js";

const MOST_GZIPPED_BYTES = 5_000_000;

const build = process.argv[2];
const site = join(build, "web");

/** @param {string} folder @returns {string[]} */
function filesIn(folder) {
	return readdirSync(folder, { withFileTypes: true })
		.flatMap((entry) =>
			entry.isDirectory() ? filesIn(join(folder, entry.name)) : join(folder, entry.name),
		)
		.sort();
}

/** @param {string[]} folders */
function sourcesIn(...folders) {
	return folders
		.flatMap(filesIn)
		.filter((path) => path.endsWith(".c"))
		.map((path) => ({ path, text: readFileSync(path, "utf8") }));
}

/** @param {string} name @param {unknown} value */
function writeJson(name, value) {
	writeFileSync(join(site, name), JSON.stringify(value));
}

rmSync(site, { recursive: true, force: true });
mkdirSync(site);
const { metafile } = await bundle({
	entryPoints: [
		{ in: "web/page/main.js", out: "page" },
		{ in: "web/page/page.css", out: "page" },
		{ in: "web/machine/worker.js", out: "machine" },
		{ in: "web/compiler/worker.js", out: "compiler" },
	],
	// v86 asks for these only under Node.
	external: ["node:*", "fs", "crypto", "perf_hooks"],
	outdir: site,
	bundle: true,
	format: "esm",
	target: "es2022",
	minify: true,
	metafile: true,
	logLevel: "error",
});

for (const [name, source] of Object.entries({
	"index.html": "web/page/index.html",
	"icon.svg": "web/page/icon.svg",
	"xinu.elf": join(build, "xinu.elf"),
	"tcc.wasm": join(build, "tcc/tcc.wasm"),
	"tcc-source.tar.bz2": join(build, "tcc/tcc-source.tar.bz2"),
	"turnstile.tar.gz": join(build, `turnstile-${readFileSync("VERSION", "utf8").trim()}.tar.gz`),
}))
	cpSync(source, join(site, name));
cpSync(join(build, "recordings"), site, { recursive: true });

writeFileSync(join(site, "v86.wasm"), v86WithShortBatches());
writeJson("kernel.json", kernelFiles(build).facts);
writeJson("sources.json", sourcesIn("demo", "shell"));
writeJson(
	"examples.json",
	Object.fromEntries(sourcesIn("examples").map(({ path, text }) => [basename(path), text])),
);
writeFileSync(
	join(site, "licences.txt"),
	licences(Object.keys(metafile.inputs), join(build, "tcc/source")),
);

const size = filesIn(site).reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
console.error(`built ${site}: ${(size / 1e6).toFixed(2)} MB gzipped`);
if (size > MOST_GZIPPED_BYTES) throw new Error("that is more than the site's limit of 5 MB");
