// Links tcc's object into a copy of xinu.elf.
//
// The kernel's code and data stay where they are. The program's data follow the kernel's, between
// the same two unmapped pages as under boot/kernel.ld. Then come its code, the tables that it adds
// entries to, and the debugging sections. The symbols that mark those places are moved to match.
import { roundUp, viewOf, Writer } from "./bytes.js";
import { abbreviations, frameTable, lineTable, variableTable } from "./dwarf.js";
import * as elf from "./elf.js";
import { readStabs } from "./stabs.js";

/**
 * @typedef {import("./elf.js").Elf} Elf
 * @typedef {import("./elf.js").ElfSymbol} ElfSymbol
 * @typedef {import("./elf.js").Section} Section
 * @typedef {import("../kernel.js").Kernel} Kernel
 */

const PAGE = 4096;
const LARGEST_DATA = 32 << 20;
const RET = 0xc3;
const RETURN_WITH_VALUE = /\breturn\b\s*[^\s;]/;
/** The kernel's tables, each with the prefix of its entries' names. */
const TABLES = { commands: "command_", demos: "demo_", policies: "policy_" };

/** A mistake in the program. `name` is the undefined name, if that is the mistake. */
export class LinkError extends Error {
	/** @param {string} text */
	constructor(text, line = 0, undefinedName = "") {
		super(text);
		this.line = line;
		this.undefinedName = undefinedName;
	}
}

class Linker {
	/** @type {Map<Section, number>} */
	places = new Map();
	/** @type {{address: number, bytes: ArrayLike<number>}[]} */
	pieces = [];
	/** @type {Map<string, number>} the kernel's symbols that get new values */
	moved = new Map();

	/** @param {Kernel} kernel @param {Elf} object @param {boolean} isPosix */
	constructor(kernel, object, isPosix) {
		this.isPosix = isPosix;
		this.kernel = kernel;
		this.object = object;
		this.start = kernel.elf.address("image_start");
		this.next = kernel.elf.address("program_data_end");
	}

	/** @param {ArrayLike<number>} bytes */
	add(bytes, size = bytes.length, alignment = 4) {
		const address = roundUp(this.next, alignment || 1);
		this.pieces.push({ address, bytes });
		this.next = address + size;
		return address;
	}

	/** @param {(section: Section) => unknown} isWanted */
	placeSections(isWanted) {
		for (const section of this.object.sections.filter(isWanted)) {
			if (section.flags & elf.FLAG.allocate && !this.places.has(section))
				this.places.set(section, this.add(section.bytes, section.size, section.alignment));
		}
	}

	/** @param {string[]} names */
	moveHere(...names) {
		for (const name of names) this.moved.set(name, this.next);
	}

	placeData() {
		const isEntry = (/** @type {Section} */ { name }) => name.split(".")[1] in TABLES;
		this.placeSections((section) => !(section.flags & elf.FLAG.execute) && !isEntry(section));
		if (this.next - this.kernel.elf.address("program_data_end") > LARGEST_DATA)
			throw new LinkError(`the program's variables take more than ${LARGEST_DATA >> 20} MiB`);
		this.moveHere("program_data_end", "edata", "ebss");
		this.next = roundUp(this.next, PAGE);
		this.moveHere("data_end", "end", "_end");
		this.next += PAGE;
	}

	/** Copies a table of the kernel, with the program's entries among its own in order of name. */
	placeTable(/** @type {string} */ table, /** @type {string} */ prefix) {
		const own = this.object.sections.filter(({ name }) => name.startsWith(`.${table}.`));
		if (own.length === 0) return;
		const [first, end] = ["start", "end"].map((at) =>
			this.kernel.elf.address(`${table}_${at}`),
		);
		const builtIn = this.kernel.elf.symbols
			.filter(({ value, size }) => value >= first && value < end && size > 0)
			.map(({ name, value, size }) => ({
				name: name.replace(prefix, `.${table}.`),
				bytes: this.kernel.elf.bytes.subarray(
					value - this.start,
					value - this.start + size,
				),
			}));
		this.next = roundUp(this.next, 4);
		this.moveHere(`${table}_start`);
		for (const entry of [...own, ...builtIn].sort((a, b) => (a.name < b.name ? -1 : 1))) {
			const address = this.add(entry.bytes);
			if ("index" in entry) this.places.set(/** @type {Section} */ (entry), address);
		}
		this.moveHere(`${table}_end`);
	}

	/** Undefined unless the program defines it. @param {ElfSymbol | undefined} symbol */
	ownAddress(symbol) {
		if (!symbol || symbol.section === elf.UNDEFINED) return undefined;
		return (this.places.get(this.object.sections[symbol.section]) ?? 0) + symbol.value;
	}

	/** The kernel's name for what the program uses; none if it is not for this kind of program. */
	importedName(/** @type {string} */ name) {
		const { renamed, posix } = this.kernel.facts;
		if (!this.isPosix) return Object.hasOwn(renamed, name) ? renamed[name] : name;
		if (this.kernel.elf.named.has(posix.prefix + name)) return posix.prefix + name;
		const isOffered = name.startsWith("__") || name.startsWith(posix.prefix);
		return isOffered || posix.declared.includes(name) ? name : "";
	}

	/** @param {ElfSymbol} symbol */
	resolve(symbol) {
		const name = this.importedName(symbol.name);
		const found = this.kernel.elf.named.get(name);
		const isOffered = found && found.binding !== elf.BINDING.local && found.section;
		return (
			this.ownAddress(symbol) ??
			this.moved.get(name) ??
			(isOffered ? found.value : symbol.binding === elf.BINDING.weak ? 0 : undefined)
		);
	}

	/** Changes the object's own bytes. Returns the uses of names that nothing defines. */
	relocate() {
		const missing = [];
		for (const section of this.object.sections) {
			const view = viewOf(section.bytes);
			for (const { offset, type, symbol } of this.object.relocations(section.name)) {
				const address = (this.places.get(section) ?? 0) + offset;
				const target = this.resolve(symbol);
				if (!Object.values(elf.RELOCATION).includes(type))
					throw new LinkError(`the page cannot link this kind of use of ${symbol.name}`);
				if (target === undefined) missing.push({ name: symbol.name, address });
				const base = type === elf.RELOCATION.absolute ? 0 : address;
				view.setInt32(offset, view.getInt32(offset, true) + (target ?? 0) - base, true);
			}
		}
		return missing;
	}

	debuggingInformation() {
		const { object } = this;
		const addressOf = (/** @type {string} */ name) => this.ownAddress(object.named.get(name));
		const stabs = readStabs(object.contents(".stab"), object.contents(".stabstr"), addressOf);
		const symbols = new Map(
			object.symbols
				.filter(({ kind }) => kind === elf.KIND.function)
				.map((symbol) => [this.ownAddress(symbol), symbol]),
		);
		const functions = stabs.functions.map((lines) => {
			const { section, value, size, binding } = /** @type {ElfSymbol} */ (
				symbols.get(lines.address)
			);
			// A function that returns a struct ends with the longer `ret $4`.
			const returnsAt =
				size - (object.sections[section].bytes[value + size - 1] === RET ? 1 : 3);
			return { ...lines, size, returnsAt, isGlobal: binding !== elf.BINDING.local };
		});
		return { functions, variables: stabs.variables };
	}

	/**
	 * The array of struct program_function (include/tools/shell.h).
	 * @param {import("./dwarf.js").Code[]} commands @param {string} source
	 */
	placeCommands(commands, source) {
		const lines = source.split("\n");
		const table = new Writer();
		for (const { name, address, isVoid, rows } of commands) {
			const numbers = rows.map(({ line }) => line);
			const body = lines.slice(Math.min(...numbers) - 1, Math.max(...numbers)).join("\n");
			const returnsValue = !isVoid && RETURN_WITH_VALUE.test(body);
			table.u32(this.add(new Writer().string(name).bytes), address, Number(returnsValue));
		}
		this.moved.set("__program_functions", this.add(table.u32(0).bytes));
	}

	symbolTables() {
		const [table, names] = [new Writer(), new Writer()];
		const firstName = this.kernel.elf.contents(".strtab").length;
		for (const symbol of this.object.symbols) {
			const address = this.ownAddress(symbol);
			// tcc calls each string L.NUMBER.
			if (address === undefined || symbol.size === 0 || symbol.name.startsWith("L."))
				continue;
			table.u32(firstName + names.length, address, symbol.size);
			table.u8(symbol.kind, 0).u16(elf.ABSOLUTE);
			names.string(symbol.name);
		}
		return [table.bytes, names.bytes];
	}

	/** @param {Record<string, ArrayLike<number>[]>} sections the parts of each that changes */
	writeImage(sections) {
		const kernel = this.kernel.elf;
		const tableAt = viewOf(kernel.bytes).getUint32(elf.SECTION_TABLE_AT, true);
		const headers = kernel.bytes.slice(tableAt);
		for (const { name, index, flags, bytes } of kernel.sections.slice(1)) {
			if (flags & elf.FLAG.allocate) continue;
			const first = this.add([]);
			for (const part of sections[name] ?? [bytes]) this.add(part, part.length, 1);
			const field = index * elf.SECTION_HEADER_SIZE + elf.SECTION_OFFSET_AT;
			viewOf(headers).setUint32(field, first - this.start, true);
			viewOf(headers).setUint32(field + 4, this.next - first, true);
		}
		// boot/image.c takes the end of the section headers for the end of the image.
		const headersAt = this.add(headers);
		const image = new Uint8Array(this.next - this.start);
		const view = viewOf(image);
		image.set(kernel.bytes.subarray(0, kernel.address("program_data_end") - this.start));
		for (const { address, bytes } of this.pieces) image.set(bytes, address - this.start);
		view.setUint32(elf.SECTION_TABLE_AT, headersAt - this.start, true);
		for (const [name, value] of this.moved) {
			const change = value - (kernel.named.get(name)?.value ?? 0);
			for (const use of this.kernel.facts.uses[name] ?? [])
				view.setInt32(
					use - this.start,
					view.getInt32(use - this.start, true) + change,
					true,
				);
		}
		return image;
	}
}

/**
 * @param {Kernel} kernel @param {Uint8Array} bytes the object @param {string} source
 * @param {boolean} isPosix
 */
export function link(kernel, bytes, source, isPosix) {
	const object = new elf.Elf(bytes);
	const linker = new Linker(kernel, object, isPosix);
	linker.placeData();
	linker.placeSections((section) => section.flags & elf.FLAG.execute);
	linker.moveHere("code_end");
	for (const [table, prefix] of Object.entries(TABLES)) linker.placeTable(table, prefix);
	const [missing] = linker.relocate();
	const { functions, variables } = linker.debuggingInformation();
	if (missing) {
		const rows = functions.flatMap((code) => code.rows);
		const row = rows.findLast(({ address }) => address <= missing.address);
		throw new LinkError(
			`${missing.name} is not defined; is it misspelt?`,
			row?.line,
			missing.name,
		);
	}

	const main = functions.find(({ name }) => name === "main");
	const commands = functions.filter((code) => code.isGlobal && code !== main);
	const hasEntry = Object.keys(TABLES).some((table) => linker.moved.has(`${table}_start`));
	if (main && !main.isGlobal && !commands.some(({ name }) => name.startsWith("xsh_"))) {
		const text = "there is no main that the kernel can call: it must not be static";
		throw new LinkError(text, main.rows[0]?.line);
	}
	if (!main && isPosix) throw new LinkError("there is no main");
	if (!main && commands.length === 0 && !hasEntry) {
		throw new LinkError(
			"there is no main, and no function that could be a shell command " +
				"either; they must not be static",
		);
	}
	// A POSIX program is linked as if with --wrap=main.
	if (main?.isGlobal) linker.moved.set(isPosix ? "__real_main" : "main", main.address);
	if (isPosix) linker.moved.set("main", kernel.elf.address("__wrap_main"));
	linker.placeCommands(commands, source);

	const old = (/** @type {string} */ name) => kernel.elf.contents(name);
	const [symbols, names] = linker.symbolTables();
	const described = variableTable(variables, functions);
	linker.moved.set("program_debug_info_size", described.length);
	const image = linker.writeImage({
		".symtab": [old(".symtab"), symbols],
		".strtab": [old(".strtab"), names],
		".debug_line": [lineTable(functions), old(".debug_line")],
		".debug_frame": [old(".debug_frame"), frameTable(functions, old(".debug_frame").length)],
		".debug_info": [described],
		".debug_abbrev": [abbreviations()],
	});
	const imports = object.symbols
		.filter(({ section }) => section === elf.UNDEFINED)
		.map(({ name }) => name);
	const hasShell = !main?.isGlobal || imports.includes("shell");
	// A file that adds to the shell on purpose needs no main.
	const lacksMain = !main && !hasEntry && !commands.some(({ name }) => name.startsWith("xsh_"));
	return { image, hasShell, imports, lacksMain, mainIsVoid: main?.isVoid ?? false };
}
