// Finds the source file that the kernel means. It knows a file's name, but not its folder.

/** @import { Place, Source } from "./types.js" */

/**
 * @param {Source[]} sources
 * @param {string} file
 * @param {number} line
 * @param {string} [inFunction] Tells apart the files that have one name.
 * @returns {Place | undefined}
 */
export function placeIn(sources, file, line, inFunction = "") {
	// The compiler names the parts of a function that it has split, as in wait.cold.
	const call = `${inFunction.split(".")[0]}(`;
	const namesakes = sources.filter(({ path }) => path.split("/").at(-1) === file);
	const source = namesakes.find(({ text }) => text.includes(call)) ?? namesakes[0];
	return line > 0 ? { source, file, line } : undefined;
}
