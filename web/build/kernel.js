// Gathers the kernel's files for the site.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Elf, FLAG, KIND } from "../compiler/elf.js";

/** Symbols without a size come from kernel.ld, or are weak and left for a program to define. */
function usesOfMovableSymbols(/** @type {Elf} */ relinked) {
	/** @type {Record<string, number[]>} */
	const uses = {};
	for (const section of relinked.sections.filter(({ flags }) => flags & FLAG.allocate)) {
		for (const { offset, symbol } of relinked.relocations(section.name)) {
			if (symbol.kind === KIND.none && symbol.name) (uses[symbol.name] ??= []).push(offset);
		}
	}
	return uses;
}

/** @param {string} build the folder @returns {import("../kernel.js").KernelFiles} */
export function kernelFiles(build) {
	const path = join(build, "relinked.elf");
	const facts = JSON.parse(
		execFileSync(
			process.env.PYTHON ?? "python3",
			["web/build/facts.py", join(build, "tcc/source/include"), path],
			{ env: { ...process.env, PYTHONPATH: "tools" }, encoding: "utf8", maxBuffer: Infinity },
		),
	);
	const [real, relinked] = [join(build, "xinu.elf"), path].map((at) => new Elf(readFileSync(at)));
	for (const name of [".text", ".rodata", ".data"]) {
		if (Buffer.compare(real.contents(name), relinked.contents(name)) !== 0)
			throw new Error(`${name} of ${path} differs from that of xinu.elf`);
	}
	return { image: real.bytes, facts: { ...facts, uses: usesOfMovableSymbols(relinked) } };
}
