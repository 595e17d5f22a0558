// What differs for a program that is written for POSIX threads, as in tools/host/posix.py.
import { codeOf } from "./explain.js";

/** @typedef {import("../kernel.js").Facts} Facts */

const COMMENT = /\/\*.*?\*\/|\/\/[^\n]*/gs;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm;
const THREAD_CALL = /\b(pthread_create|sem_init|sem_open)\s*\(/;
const OWN_DEFINITION = new RegExp(THREAD_CALL.source + /[^;{}()]*\)\s*\{/.source);
const WORD = /"([^"]*)"|'([^']*)'|\S+/g;

/**
 * Whether it uses something that only POSIX has, and no header that only Xinu has.
 * @param {Facts} facts @param {string} source
 */
export function isPosix({ headers, headerFolders, posix }, source) {
	const names = [...source.replace(COMMENT, "").matchAll(INCLUDE)]
		.map((match) => match[1])
		.filter((name) => !posix.neutralHeaders.includes(name));
	const isOurs = (/** @type {string} */ name) =>
		headerFolders.some((folder) => `${folder}/${name}` in headers);
	const isTheirs = (/** @type {string} */ name) => `${posix.folder}/${name}` in headers;
	if (names.includes("xinu.h") || names.some((name) => isOurs(name) && !isTheirs(name)))
		return false;
	const code = codeOf(source);
	return (
		names.some((name) => isTheirs(name) && !isOurs(name)) ||
		(THREAD_CALL.test(code) && !OWN_DEFINITION.test(code))
	);
}

/**
 * The words for the boot line.
 * @param {import("./compile.js").Program} program
 * @param {{mainIsVoid: boolean, imports: string[]}} linked
 */
export function bootOptions(program, { mainIsVoid, imports }) {
	const given = [...program.arguments.matchAll(WORD)].map(([all, a, b]) => a ?? b ?? all);
	return [
		"posix=1",
		`void-main=${Number(mainIsVoid)}`,
		`never-cancels=${Number(!imports.includes("pthread_cancel"))}`,
		...[program.name.replace(/\.c$/, ""), ...given].map(
			(word) => `argument=${encodeURIComponent(word)}`,
		),
	].join(" ");
}
