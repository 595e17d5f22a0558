// A shared link holds the whole program after its #, so no server sees or keeps it:
//     #program=1.DATA     DATA is the program as JSON, in zlib's format, in base64url
import { LONGEST_PROGRAM, parseProgram } from "./programs.js";

/** @typedef {import("./programs.js").Program} Program */

export const LINK_PREFIX = "#program=";
const VERSION = "1";
const LONGEST_LINK = 32_000;
const MOST_JSON_BYTES = 6 * LONGEST_PROGRAM + 8000; // JSON may write a character as \u0000
const TOO_LARGE = "This link holds more than the page accepts. Ask for the file instead.";
const DAMAGED = "This link is damaged. It may have been cut short: ask for it again.";

/** Gives up, with no result, once it has more than MOST_JSON_BYTES. */
async function transform(/** @type {BlobPart} */ data, /** @type {GenericTransformStream} */ how) {
	const reader = new Blob([data]).stream().pipeThrough(how).getReader();
	const parts = [];
	for (let size = 0; size <= MOST_JSON_BYTES; size += parts.at(-1).length) {
		const { done, value } = await reader.read();
		if (done) return new Uint8Array(await new Blob(parts).arrayBuffer());
		parts.push(value);
	}
	reader.cancel().catch(() => {});
	return undefined;
}

/** The part of the link from its # on. @param {Program} program */
export async function writeLink(program) {
	const bytes = await transform(JSON.stringify(program), new CompressionStream("deflate"));
	const data = btoa(Array.from(bytes ?? [], (byte) => String.fromCharCode(byte)).join(""));
	if (!bytes || data.length > LONGEST_LINK || program.text.length > LONGEST_PROGRAM)
		throw new Error("This program is too large for a link. Download it, and send the file.");
	const safe = data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
	return `${LINK_PREFIX}${VERSION}.${safe}`;
}

/** Throws an error that the user can read. @param {string} hash */
export async function readLink(hash) {
	const [, version, data] = /^(\d{1,9})\.(.*)$/.exec(hash.slice(LINK_PREFIX.length)) ?? [];
	if (!version) throw new Error(DAMAGED);
	if (version !== VERSION)
		throw new Error(`This link is of version ${version}, and this page reads only ${VERSION}.`);
	if (data.length > LONGEST_LINK) throw new Error(TOO_LARGE);
	let program;
	try {
		const packed = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
		const bytes = Uint8Array.from(packed, (character) => character.charCodeAt(0));
		const json = await transform(bytes, new DecompressionStream("deflate"));
		program = json && parseProgram(new TextDecoder().decode(json));
	} catch {
		throw new Error(DAMAGED);
	}
	if (!program || program.text.length > LONGEST_PROGRAM) throw new Error(TOO_LARGE);
	return program;
}
