// Reads the kernel's structs, by the layout that the compiler gave (build/layout.c).
import { stringAt, viewOf } from "../compiler/bytes.js";

const LONGEST_TEXT = 200;

export class Memory {
	/**
	 * @param {import("../kernel.js").Kernel} kernel
	 * @param {Uint8Array} bytes @param {number} start the address of the first
	 */
	constructor(kernel, bytes, start) {
		this.elf = kernel.elf;
		this.layout = kernel.facts.layout;
		this.bytes = bytes;
		this.view = viewOf(bytes);
		this.start = start;
	}

	/** A signed number. A program may spoil any pointer, so an address outside memory gives 0. */
	number(/** @type {number} */ address, size = 4) {
		const at = address - this.start;
		if (at < 0 || at + size > this.bytes.length) return 0;
		return size === 4
			? this.view.getInt32(at, true)
			: size === 2
				? this.view.getInt16(at, true)
				: this.view.getInt8(at);
	}

	/** @param {number} address */
	text(address, limit = LONGEST_TEXT) {
		return address > this.start ? stringAt(this.bytes, address - this.start, limit) : "";
	}

	/** @param {string} name */
	variable(name) {
		return this.number(this.elf.address(name), this.elf.named.get(name)?.size);
	}

	/** @param {number} address of the struct @param {string} field such as "procent.prprio" */
	field(address, field) {
		return this.number(address + this.layout[field], this.layout[`${field}.size`]);
	}

	/** The address of `struct tag table[index]`. */
	entry(/** @type {string} */ table, /** @type {string} */ tag, /** @type {number} */ index) {
		return this.elf.address(table) + index * this.layout[tag];
	}
}
