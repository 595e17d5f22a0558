// Runs tcc.wasm once. web/tcc/driver.c is the other side.
import { stringAt } from "./bytes.js";

const NOT_SUPPORTED = 52; // WASI's ENOSYS
const MESSAGE = /^(?:(.*?)(?::(\d+))?: )?(error|warning): (.*)$/m;

/**
 * @typedef {object} Message
 * @property {"error" | "warning"} severity
 * @property {number} line in the program; 0 if the message is about all of it
 * @property {string} text
 */

/**
 * A message from inside a header is put at the line that includes it.
 * @param {string} report @param {string} path @returns {Message | undefined}
 */
function parseMessage(report, path) {
	const [, file, line, kind, text] = MESSAGE.exec(report) ?? ["", "", "0", "error", report];
	const severity = kind === "error" ? "error" : "warning";
	if (file === path || !line) return { severity, line: Number(line ?? 0), text };
	if (severity === "warning") return undefined;
	const including = /^In file included from .*?:(\d+):/.exec(report);
	const header = file.split("/").at(-1);
	return { severity, line: Number(including?.[1] ?? line), text: `${text} (in ${header})` };
}

/**
 * @param {WebAssembly.Module} module
 * @param {string[]} options
 * @param {string} path
 * @param {(path: string) => string | undefined} textOf
 * @returns {{object?: Uint8Array, messages: Message[]}}
 */
export function runTcc(module, options, path, textOf) {
	/** @type {ReturnType<typeof runTcc>} */
	const result = { messages: [] };
	/** @type {Uint8Array[]} the unread part of each file; 0 is the output's number */
	const files = [new Uint8Array()];
	const memory = () => new Uint8Array(tcc.memory.buffer);
	/** @type {Record<string, (...words: number[]) => number | void>} */
	const page = {
		open_source(name) {
			const text = textOf(stringAt(memory(), name));
			return text === undefined ? -1 : files.push(new TextEncoder().encode(text)) - 1;
		},
		read_source(file, buffer, size) {
			const part = files[file].subarray(0, size);
			memory().set(part, buffer);
			files[file] = files[file].subarray(size);
			return part.length;
		},
		take_message(_, report) {
			const message = parseMessage(stringAt(memory(), report), path);
			if (message) result.messages.push(message);
		},
		take_object(bytes, size) {
			result.object = memory().slice(bytes, bytes + size);
		},
	};
	// The C library asks for the time only for __DATE__, and for nothing else that tcc needs.
	const system = new Proxy({}, { get: () => () => NOT_SUPPORTED });
	const imports = { page, wasi_snapshot_preview1: system };
	const tcc = /** @type {any} */ (new WebAssembly.Instance(module, imports).exports);
	const copy = (/** @type {string} */ text) => {
		const bytes = new TextEncoder().encode(text);
		const address = tcc.allocate(bytes.length + 1);
		memory().set(bytes, address);
		return address;
	};
	try {
		tcc._initialize();
		tcc.compile(copy(options.join(" ")), copy(path));
	} catch (error) {
		// tcc traps after an error, and when it runs out of stack or memory.
		if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError))
			throw error;
	}
	if (!result.object && !result.messages.some((message) => message.severity === "error")) {
		const text = "the program is too large, or nested too deeply, for the page's compiler";
		result.messages.push({ severity: "error", line: 0, text });
	}
	return result;
}
