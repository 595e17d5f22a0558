// Writes the part of DWARF 4 that the kernel reads (debug/symbols) to put names in its reports.
import { Writer } from "./bytes.js";

/**
 * @typedef {import("./stabs.js").Type} Type
 * @typedef {import("./stabs.js").FunctionLines & {size: number, returnsAt: number}} Code
 */

const VERSION = 4;
const LINE = { copy: 1, advanceAddress: 2, advanceLine: 3, setFile: 4, end: 1, setAddress: 2 };
const OPERAND_COUNTS = [0, 1, 1, 1];

/** One unit of .debug_line. @param {Code[]} functions */
export function lineTable(functions) {
	const files = [...new Set(functions.flatMap((code) => code.rows.map((row) => row.file)))];
	// The sizes of an instruction, a default, and special opcodes that are never used.
	const header = new Writer().u8(1, 1, 1, 0, 1, OPERAND_COUNTS.length + 1, ...OPERAND_COUNTS, 0);
	for (const file of files) header.string(file).u8(0, 0, 0);
	const unit = new Writer().u16(VERSION).counted(header.u8(0));
	const setAddress = (/** @type {number} */ to) => unit.u8(0, 5, LINE.setAddress).u32(to);
	for (const code of functions) {
		let line = 1;
		for (const row of code.rows) {
			setAddress(row.address)
				.u8(LINE.setFile)
				.signed(files.indexOf(row.file) + 1);
			unit.u8(LINE.advanceLine)
				.signed(row.line - line)
				.u8(LINE.copy);
			line = row.line;
		}
		setAddress(code.address + code.size).u8(0, 1, LINE.end);
	}
	return new Writer().counted(unit).bytes;
}

const FRAME = { advance: 0x40, advance4: 4, savedAt: 0x80, restored: 0xc0, define: 0x0c };
const [ESP, EBP, EIP] = [4, 5, 8];
const COMMON_ENTRY = 0xffffffff;

/**
 * Entries of .debug_frame. Each of tcc's functions begins with `push %ebp; mov %esp, %ebp`, and
 * has one `leave; ret`.
 * @param {Code[]} functions @param {number} offset at which they will stand in the section
 */
export function frameTable(functions, offset) {
	const table = new Writer();
	const add = (/** @type {Writer} */ entry) =>
		table.counted(entry.append(new Uint8Array(-entry.length & 3)));
	add(
		new Writer()
			.u32(COMMON_ENTRY)
			.u8(1)
			.string("")
			.u8(1)
			.signed(-4)
			.u8(EIP)
			.u8(FRAME.define, ESP, 4, FRAME.savedAt | EIP, 1),
	);
	for (const code of functions) {
		add(
			new Writer()
				.u32(offset, code.address, code.size)
				.u8(FRAME.advance | 1, FRAME.define, ESP, 8, FRAME.savedAt | EBP, 2)
				.u8(FRAME.advance | 2, FRAME.define, EBP, 8)
				.u8(FRAME.advance4)
				.u32(code.returnsAt - 3)
				.u8(FRAME.define, ESP, 4, FRAME.restored | EBP),
		);
	}
	return table.bytes;
}

// Each attribute with its form.
const NAME = [0x03, 0x08];
const TYPE = [0x49, 0x13];
const SIZE = [0x0b, 0x06];
const LOCATION = [0x02, 0x18];
const UPPER_BOUND = [0x2f, 0x06];
const OFFSET = [0x38, 0x06];
const CODE_START = [0x11, 0x01];
const CODE_SIZE = [0x12, 0x06];
const OPERATION = { address: 0x03, frameOffset: 0x91 };
const FRAME_FROM_EBP = 8;
/** For each kind of entry: its tag, whether it has children, and its attributes. */
const SHAPES = {
	unit: [0x11, 1],
	function: [0x2e, 0, ...CODE_START, ...CODE_SIZE],
	variable: [0x34, 0, ...NAME, ...LOCATION, ...TYPE],
	number: [0x24, 0, ...SIZE],
	pointer: [0x0f, 0, ...SIZE],
	semaphore: [0x16, 0, ...NAME, ...SIZE],
	array: [0x01, 1, ...TYPE],
	dimension: [0x21, 0, ...UPPER_BOUND],
	record: [0x13, 1, ...SIZE],
	member: [0x0d, 0, ...NAME, ...OFFSET, ...TYPE],
	unnamedMember: [0x0d, 0, ...OFFSET, ...TYPE],
};

/** The .debug_abbrev that goes with variableTable. */
export function abbreviations() {
	return [...Object.values(SHAPES).flatMap((shape, index) => [index + 1, ...shape, 0, 0]), 0];
}

/**
 * One unit of .debug_info. The kernel takes a local to belong to the function before it.
 * @param {import("./stabs.js").Variable[]} variables @param {Code[]} functions
 */
export function variableTable(variables, functions) {
	const unit = new Writer().u32(0).u16(VERSION).u32(0).u8(4);
	/** @type {Map<Type, number>} */
	const written = new Map();
	const begin = (/** @type {keyof typeof SHAPES} */ shape) =>
		unit.u8(Object.keys(SHAPES).indexOf(shape) + 1);

	/** @param {Type} type @returns {number} where its entry is */
	function write(type) {
		const known = written.get(type);
		if (known) return known;
		const element = type.element ? write(type.element) : 0;
		const members = (type.members ?? []).map((each) => ({ ...each, at: write(each.type) }));
		written.set(type, unit.length);
		begin(type.kind);
		if (type.kind === "semaphore") unit.string("sid32");
		if (type.kind === "array") {
			unit.u32(element);
			begin("dimension")
				.u32((type.count ?? 0) - 1)
				.u8(0);
		} else {
			unit.u32(type.size ?? 0);
		}
		for (const { name, offset, at } of members)
			(name ? begin("member").string(name) : begin("unnamedMember")).u32(offset, at);
		if (type.kind === "record") unit.u8(0);
		return write(type);
	}

	begin("unit");
	for (const { name, address, type } of variables) {
		const at = write(type);
		begin("variable").string(name).u8(5, OPERATION.address).u32(address, at);
	}
	for (const code of functions) {
		begin("function").u32(code.address, code.size);
		for (const { name, address, type } of code.locals) {
			const at = write(type);
			const { bytes } = new Writer()
				.u8(OPERATION.frameOffset)
				.signed(address - FRAME_FROM_EBP);
			begin("variable")
				.string(name)
				.u8(bytes.length, ...bytes)
				.u32(at);
		}
	}
	unit.u8(0).patch(0, unit.length - 4);
	return unit.bytes;
}
