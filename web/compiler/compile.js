// Turns a program's text into a bootable image, as tools/host/build.py does with GCC.
import { codeOf, explainError, explainMissing, findLookalike, lineOfMistake } from "./explain.js";
import { link, LinkError } from "./link.js";
import { withoutVariableLengths } from "./parameters.js";
import * as posix from "./posix.js";
import { runTcc } from "./tcc.js";

/**
 * @typedef {import("../kernel.js").Facts} Facts
 * @typedef {import("./tcc.js").Message} Message
 * @typedef {{name: string, text: string, arguments: string}} Program
 * @typedef {{image: Uint8Array, options: string, hasShell: boolean}} Built with its boot options
 * @typedef {{messages: Message[], built?: Built}} Compiled
 */

const OPTIONS = ["-g", "-nostdinc", "-std=c11", "-Wall", "-include", "builtins.h"];
const COMPILERS_HEADERS = "/compiler";
const FOLDER = "/program/";
// Course programs often leave out a process's return, and `turnstile run` does not warn either.
const UNWANTED_WARNING = /^function might return no value/;
// tcc describes an enum by name and a typedef not at all, and reports name each sid32 variable.
const SEMAPHORE_TYPE = ["typedef int32 sid32;", "typedef enum sid32 { __no_sid = -1 } sid32;"];
const NO_MAIN =
	"there is no main, so the shell runs, with the program's functions as commands. " +
	"If you meant to have a main, check its spelling";

const errorIn = (/** @type {Message[]} */ messages) =>
	messages.find(({ severity }) => severity === "error");

/** @param {Facts} facts @param {string} given a path @param {Set<string>} withdrawn */
function headerWithout(facts, given, withdrawn) {
	const path = new URL(`file:///${given.replace(/^\/+/, "")}`).pathname;
	const names = facts.optionalNames[path] ?? [];
	const text = facts.headers[path]
		?.replace(SEMAPHORE_TYPE[0], SEMAPHORE_TYPE[1])
		.split("\n")
		.map((line, index) => (withdrawn.has(names[index]) ? "" : line))
		.join("\n");
	if (!text?.includes("#pragma once")) return text;
	// tcc would take two paths to one header for two headers.
	const guard = `__once${path.replace(/\W/g, "_")}`;
	return `#ifndef ${guard}\n#define ${guard}\n#line 1\n${text}\n#endif\n`;
}

/**
 * A program may have its own idea of one of the textbook's rarer names (see optional_names.py).
 * Such a name is withdrawn from the headers if that gets tcc past the error.
 * @param {WebAssembly.Module} tcc @param {Facts} facts @param {string} name @param {string} source
 * @param {boolean} isPosix
 */
function compileObject(tcc, facts, name, source, isPosix) {
	const ours = isPosix ? [facts.posix.folder] : facts.headerFolders;
	const folders = new Set([...ours, COMPILERS_HEADERS, facts.posix.folder]);
	const options = [...OPTIONS, ...[...folders].map((folder) => `-I${folder}`)];
	const offered = new Set(isPosix ? [] : Object.values(facts.optionalNames).flat());
	const lines = codeOf(source).split("\n");
	const namesNear = (/** @type {number} */ line) => [
		...(lines
			.slice(Math.max(0, line - 2), line)
			.join(" ")
			.match(/\w+/g) ?? []),
	];
	const attempt = (/** @type {string[]} */ withdrawn) => ({
		withdrawn,
		...runTcc(tcc, options, FOLDER + name, (path) =>
			path === FOLDER + name ? `${source}\n` : headerWithout(facts, path, new Set(withdrawn)),
		),
	});

	let best = attempt([...source.matchAll(/#\s*define\s+(\w+)/g)].map((match) => match[1]));
	for (let error; (error = errorIn(best.messages));) {
		const { line, text } = error;
		const suspects = [
			...new Set([...(text.match(/(?<=')\w+(?=')/g) ?? []), ...namesNear(line)]),
		].filter((each) => offered.has(each) && !best.withdrawn.includes(each));
		const better = suspects
			.map((suspect) => attempt([...best.withdrawn, suspect]))
			.find(({ messages }, index) => {
				const next = errorIn(messages);
				const isAboutOther = next?.text !== text && !next?.text.includes(suspects[index]);
				return !next || next.line > line || (next.line === line && isAboutOther);
			});
		if (!better) {
			error.text = explainError(facts, isPosix, lines, error, namesNear(line));
			error.line = lineOfMistake(lines, error);
			break;
		}
		best = better;
	}
	return best;
}

/**
 * @param {WebAssembly.Module} tcc @param {import("../kernel.js").Kernel} kernel
 * @param {Program} program @returns {Compiled}
 */
export function compile(tcc, kernel, program) {
	const { facts } = kernel;
	const source = program.text.replace(/\r+\n?/g, "\n").replace(/^\ufeff+/gm, "");
	const lookalike = findLookalike(facts, source);
	if (lookalike) return { messages: [lookalike] };
	const isPosix = posix.isPosix(facts, source);
	const result = compileObject(tcc, facts, program.name, withoutVariableLengths(source), isPosix);
	const messages = result.messages.filter((message) => !UNWANTED_WARNING.test(message.text));
	if (!result.object) return { messages };
	try {
		const { image, hasShell, ...linked } = link(kernel, result.object, codeOf(source), isPosix);
		const options = isPosix ? posix.bootOptions(program, linked) : "";
		if (linked.lacksMain) messages.push({ severity: "warning", line: 0, text: NO_MAIN });
		return { messages, built: { image, hasShell, options } };
	} catch (error) {
		if (!(error instanceof LinkError)) throw error;
		const text = explainMissing(facts, isPosix, error.undefinedName) ?? error.message;
		return { messages: [...messages, { severity: "error", line: error.line, text }] };
	}
}
