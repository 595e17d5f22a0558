// Reads the sections, symbols and relocations of an ELF file for the i386.
import { stringAt, viewOf } from "./bytes.js";

export const SECTION_TABLE_AT = 0x20;
export const SECTION_HEADER_SIZE = 40;
export const SECTION_OFFSET_AT = 16;
export const UNDEFINED = 0;
export const ABSOLUTE = 0xfff1;
export const FLAG = { write: 1, allocate: 2, execute: 4 };
export const KIND = { none: 0, variable: 1, function: 2 };
export const BINDING = { local: 0, global: 1, weak: 2 };
export const RELOCATION = { absolute: 1, relative: 2, call: 4 };

const SECTION_COUNT_AT = 0x30;
const NAMES_SECTION_AT = 0x32;
const SYMBOL_SIZE = 16;
const RELOCATION_SIZE = 8;
const TYPE_NO_BITS = 8;

/**
 * @typedef {{name: string, index: number, flags: number, address: number, size: number,
 *     alignment: number, bytes: Uint8Array}} Section
 * @typedef {{name: string, value: number, size: number, kind: number, binding: number,
 *     section: number}} ElfSymbol
 */

export class Elf {
	/** @param {Uint8Array} bytes */
	constructor(bytes) {
		this.bytes = bytes;
		this.sections = readSections(bytes);
		this.symbols = readSymbols(this.contents(".symtab"), this.contents(".strtab"));
		// ELF lists the global symbols last, so they hide local ones of the same name.
		this.named = new Map(this.symbols.map((symbol) => [symbol.name, symbol]));
	}

	/** @param {string} name */
	section(name) {
		return this.sections.find((section) => section.name === name);
	}

	/** @param {string} name */
	contents(name) {
		return this.section(name)?.bytes ?? new Uint8Array();
	}

	/** @param {string} name */
	address(name) {
		const symbol = this.named.get(name);
		if (!symbol) throw new Error(`the kernel has no ${name}`);
		return symbol.value;
	}

	/** @param {string} name of the section that they change */
	*relocations(name) {
		const table = viewOf(this.contents(`.rel${name}`));
		for (let at = 0; at < table.byteLength; at += RELOCATION_SIZE) {
			const information = table.getUint32(at + 4, true);
			const symbol = this.symbols[information >> 8];
			yield { offset: table.getUint32(at, true), type: information & 0xff, symbol };
		}
	}
}

/** @param {Uint8Array} file @returns {Section[]} */
function readSections(file) {
	const view = viewOf(file);
	const table = view.getUint32(SECTION_TABLE_AT, true);
	const headers = Array.from({ length: view.getUint16(SECTION_COUNT_AT, true) }, (_, index) =>
		Array.from({ length: SECTION_HEADER_SIZE / 4 }, (_, word) =>
			view.getUint32(table + index * SECTION_HEADER_SIZE + 4 * word, true),
		),
	);
	const names = headers[view.getUint16(NAMES_SECTION_AT, true)][SECTION_OFFSET_AT / 4];
	return headers.map(([name, type, flags, address, offset, size, , , alignment], index) => ({
		name: stringAt(file, names + name),
		bytes: file.subarray(offset, type === TYPE_NO_BITS ? offset : offset + size),
		index,
		flags,
		address,
		size,
		alignment,
	}));
}

/** @param {Uint8Array} table @param {Uint8Array} names @returns {ElfSymbol[]} */
function readSymbols(table, names) {
	const view = viewOf(table);
	return Array.from({ length: table.length / SYMBOL_SIZE }, (_, index) => {
		const at = index * SYMBOL_SIZE;
		return {
			name: stringAt(names, view.getUint32(at, true)),
			value: view.getUint32(at + 4, true),
			size: view.getUint32(at + 8, true),
			kind: table[at + 12] & 0xf,
			binding: table[at + 12] >> 4,
			section: view.getUint16(at + 14, true),
		};
	});
}
