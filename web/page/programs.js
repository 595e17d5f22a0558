// What a program is to the page, whether it comes from storage, a link or a file.

/** @typedef {import("../compiler/compile.js").Program} Program */

export const LONGEST_PROGRAM = 200_000; // characters
export const LONGEST_ARGUMENTS = 500;

/** A name that is safe in a command line and as a download. @param {string} name */
export function cleanName(name) {
	const stem = name
		.replace(/\.c$/i, "")
		.replace(/[^\w-]+/g, "_")
		.replace(/^-+/, "")
		.slice(0, 40);
	return `${stem || "program"}.c`;
}

/** Throws unless the JSON is a program. @param {string} json @returns {Program} */
export function parseProgram(json) {
	const { name, text, arguments: words } = JSON.parse(json);
	if (![name, text, words].every((field) => typeof field === "string"))
		throw new TypeError("not a program");
	return { name: cleanName(name), text, arguments: words.slice(0, LONGEST_ARGUMENTS) };
}
