// The user's programs, in the browser's local storage. Each has a key of its own, so that two tabs
// cannot overwrite each other's.
import { parseProgram } from "./programs.js";

/** @typedef {import("./programs.js").Program} Program */

const PREFIX = "turnstile/1/program/";
const LAST_OPENED = "turnstile/1/opened";

/** A browser may forbid storage. @template T @param {() => T} read */
function ifAllowed(read) {
	try {
		return read();
	} catch {
		return undefined;
	}
}

export function savedNames() {
	return (ifAllowed(() => Object.keys(localStorage)) ?? [])
		.filter((key) => key.startsWith(PREFIX))
		.map((key) => key.slice(PREFIX.length))
		.sort();
}

/** @param {string} name */
export function readSaved(name) {
	return ifAllowed(() => parseProgram(localStorage.getItem(PREFIX + name) ?? ""));
}

/** @param {string} wanted */
function freeName(wanted) {
	const taken = savedNames();
	const stem = wanted.replace(/(-\d+)?\.c$/, "").slice(0, 34);
	let name = wanted;
	for (let number = 2; taken.includes(name); number++) name = `${stem}-${number}.c`;
	return name;
}

/**
 * Replaces only the version that this tab last saw. Anything else is kept, and the program gets
 * another name. Throws if the storage is full or forbidden.
 * @param {Program} program @param {Program | undefined} lastSeen @returns {Program} as it was saved
 */
export function save(program, lastSeen) {
	const stored = readSaved(program.name);
	const isOurs = stored && stored.text === lastSeen?.text;
	const saved = { ...program, name: isOurs ? program.name : freeName(program.name) };
	localStorage.setItem(PREFIX + saved.name, JSON.stringify(saved));
	return saved;
}

/** @param {string} name */
export function remove(name) {
	localStorage.removeItem(PREFIX + name);
}

export function lastOpened() {
	return ifAllowed(() => localStorage.getItem(LAST_OPENED)) ?? "";
}

/** @param {string} choice */
export function noteOpened(choice) {
	ifAllowed(() => localStorage.setItem(LAST_OPENED, choice));
}
