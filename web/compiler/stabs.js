// Reads the debugging information that tcc writes: lines, and the types of variables.
import { stringAt, viewOf } from "./bytes.js";

const ENTRY_SIZE = 12;
const STAB = {
	global: 0x20,
	function: 0x24,
	data: 0x26,
	zeroed: 0x28,
	line: 0x44,
	local: 0x80,
	file: 0x84,
};
const NO_RESULT = /^\w+:[Ff]27$/; // tcc gives void this number

/**
 * @typedef {object} Type
 * @property {"number" | "semaphore" | "pointer" | "array" | "record"} kind
 * @property {number} [size] in bytes, unless it is an array
 * @property {Type} [element]
 * @property {number} [count]
 * @property {{name: string, offset: number, type: Type}[]} [members]
 *
 * @typedef {{address: number, file: string, line: number}} Row
 * @typedef {{name: string, address: number, isVoid: boolean, rows: Row[], locals: Variable[]}}
 *     FunctionLines
 * @typedef {{name: string, address: number, type: Type}} Variable A local's address is from ebp.
 */

/** Reads one description, such as `forks:S30=ar1;0;4;29`. */
class TypeReader {
	/** @param {Map<string, Type>} known @param {string} name @param {string} text */
	constructor(known, name, text) {
		this.known = known;
		this.name = name;
		this.text = text;
	}

	/** @param {RegExp} pattern */
	take(pattern) {
		const match = pattern.exec(this.text);
		if (match) this.text = this.text.slice(match[0].length);
		return match;
	}

	/** @returns {Type} */
	type() {
		const number = this.take(/^\d+/)?.[0] ?? "";
		// A record's members may point to it, so its object exists before it is read.
		const type = this.known.get(number) ?? { kind: "number", size: 0 };
		this.known.set(number, type);
		return this.take(/^=/) ? Object.assign(type, this.definition()) : type;
	}

	/** @returns {Type} */
	definition() {
		let match;
		if (this.take(/^[*f]/)) {
			this.type();
			return { kind: "pointer", size: 4 };
		}
		if ((match = this.take(/^ar1;0;(-?\d+);/)))
			return { kind: "array", count: Math.max(0, +match[1] + 1), element: this.type() };
		if ((match = this.take(/^[su](\d+)/)))
			return { kind: "record", size: +match[1], members: this.members() };
		if (this.take(/^e.*/))
			return { kind: this.name === "sid32" ? "semaphore" : "number", size: 4 };
		if ((match = this.take(/^r1;(\d+);0;/))) return { kind: "number", size: +match[1] };
		if (this.take(/^r.*/)) {
			const size = /char|bool/.test(this.name) ? 1 : /short/.test(this.name) ? 2 : 4;
			return { kind: "number", size: this.name.includes("long long") ? 8 : size };
		}
		return this.type();
	}

	members() {
		const members = [];
		for (let match; (match = this.take(/^([^:;]*):/));) {
			const type = this.type();
			const bit = Number(this.take(/^,(\d+),-?\d+;/)?.[1] ?? 0);
			members.push({ name: match[1], offset: bit >> 3, type });
		}
		return members;
	}
}

/**
 * @param {Uint8Array} entries the .stab section, relocated
 * @param {Uint8Array} strings
 * @param {(name: string) => number | undefined} addressOf a global that the program defines
 */
export function readStabs(entries, strings, addressOf) {
	const view = viewOf(entries);
	/** @type {Map<string, Type>} */
	const types = new Map();
	/** @type {FunctionLines[]} */
	const functions = [];
	/** @type {Variable[]} */
	const variables = [];
	let file = "";
	for (let at = 0; at < entries.length; at += ENTRY_SIZE) {
		const text = stringAt(strings, view.getUint32(at, true));
		const stab = entries[at + 4];
		const value = view.getUint32(at + 8, true);
		const [, name, letter, description] = /^([^:]*):([A-Za-z]?)(.*)/s.exec(text) ?? [];
		const current = functions.at(-1);
		if (stab === STAB.file) {
			file = text;
		} else if (stab === STAB.line && current) {
			const line = view.getUint16(at + 6, true);
			current.rows.push({ address: current.address + value, file, line });
		} else if (stab === STAB.function) {
			const isVoid = NO_RESULT.test(text);
			functions.push({ name, address: value, isVoid, rows: [], locals: [] });
		} else if (description) {
			const type = new TypeReader(types, name, description).type();
			const isStatic = stab === STAB.data || stab === STAB.zeroed;
			const address = isStatic ? value : stab === STAB.global && addressOf(name);
			if (stab === STAB.local && !letter)
				current?.locals.push({ name, address: value | 0, type });
			if (address) variables.push({ name, address, type });
		}
	}
	return { functions, variables };
}
