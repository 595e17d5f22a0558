// One boot of the kernel: its console, its tables, and a recording of each command or program.
import { Computer } from "./computer.js";
import { Memory } from "./memory.js";
import { Names } from "./names.js";
import { SerialLine } from "./serial.js";
import { readTables } from "./tables.js";

const BOOT_LINE = "hosted=1 record=1 trace=1";
const PROMPT = "xsh $ ";
const PAUSE = "-- Enter "; // see pause_for_reader
const TIMEOUT_HEADING = "timeout: the run did not end in time";
const ENTER = 13;

/** @typedef {import("../view/types.js").Run} Run */

export class Session {
	line = new SerialLine();
	/** @type {number[]} */
	traceBytes = [];
	/** @type {number[]} */
	keys = [];
	/** @type {"starting" | "prompt" | "command" | "pause"} what the shell does, if there is one */
	phase = "starting";
	/** The latest command, as it was echoed. */
	command = "";
	hasCrashed = false;
	wasStopped = false;
	/** @type {(run: Run) => void} */
	onRecording = () => {};

	/**
	 * Await `computer.ready` before anything else.
	 * @param {WebAssembly.Module} v86 @param {import("../kernel.js").Kernel} kernel
	 * @param {{image?: Uint8Array, options?: string, seed?: number}} program if there is one
	 */
	constructor(v86, kernel, { image = kernel.elf.bytes, options = "", seed = 1 }) {
		const bootLine = `${BOOT_LINE} ${options}`;
		this.kernel = kernel;
		this.computer = new Computer(
			v86,
			kernel,
			{ image, bootLine, seed },
			{
				serial: this.line.receive,
				trace: (byte) => void this.traceBytes.push(byte),
			},
		);
		// The null process uses only the top of its stack.
		this.spareStack =
			kernel.elf.address("boot_stack") + kernel.facts.layout.BOOT_STACK_SIZE / 2;
		this.names = new Names(this);
	}

	get hasEnded() {
		return this.computer.status !== undefined || this.hasCrashed;
	}

	get hasBooted() {
		return this.memory.variable("prcount") > 1 || this.memory.variable("ctr1000") > 0;
	}

	/** Whether a program or a command is running, and so whether slow motion applies. */
	get isAtWork() {
		return this.phase !== "prompt" && this.phase !== "pause" && this.hasBooted;
	}

	/** It changes whenever a process moves. */
	get eventCount() {
		return this.memory.field(this.kernel.elf.address("trace"), "trace.written");
	}

	get memory() {
		return new Memory(this.kernel, this.computer.memory, 0);
	}

	/** @param {string} text */
	type(text) {
		for (const byte of new TextEncoder().encode(text)) this.keys.push(byte);
	}

	runSlice(isShort = false) {
		if (this.computer.isBetweenKernelCalls) this.followShell();
		this.passKeys();
		try {
			this.computer.runSlice(isShort);
		} catch (error) {
			// v86 gives up in this way after a triple fault, or at something that it lacks.
			if (!(error instanceof WebAssembly.RuntimeError)) throw error;
			this.hasCrashed = true;
		}
		if (this.computer.status !== undefined) this.giveRecording();
	}

	get hasNewPrompt() {
		return this.phase !== "prompt" && this.line.askedAfter.startsWith(PROMPT);
	}

	/** Whether a command waits for the reader, as a demo does between its variants. */
	get isAtPause() {
		return this.line.isWaiting && this.line.askedAfter.includes(PAUSE);
	}

	exportRecording() {
		this.computer.call(this.spareStack, "trace_export");
		this.giveRecording();
	}

	/** Each line that is entered at the prompt starts a new recording. The next prompt ends it. */
	followShell() {
		if (this.hasNewPrompt) {
			if (this.phase !== "starting") this.exportRecording();
			this.phase = "prompt";
		}
		if (this.phase === "command" && this.isAtPause) {
			this.exportRecording();
			this.phase = "pause";
		}
		if (this.phase === "pause" && !this.line.lineStart.includes(PAUSE)) {
			this.line.askedAfter = "";
			this.phase = "command";
		}
		if (this.phase === "prompt" && this.keys[0] === ENTER && this.line.isWaiting) {
			const command = this.line.lineStart.slice(PROMPT.length);
			this.line.askedAfter = "";
			// One Enter too many must not replace the last run with an empty one.
			this.phase = command.trim() ? "command" : "starting";
			if (this.phase === "starting") return;
			this.computer.call(this.spareStack, "trace_stop");
			this.computer.call(this.spareStack, "trace_start");
			this.command = command;
			this.line.forget();
		}
	}

	/** At the prompt, Enter waits until followShell has seen it. */
	passKeys() {
		if (!this.line.wantsInput || this.hasNewPrompt) return;
		const enter = this.keys.indexOf(ENTER);
		const count = enter < 0 ? this.keys.length : enter + Number(this.phase !== "prompt");
		if (count === 0) return;
		this.line.isWaiting = false;
		this.computer.type(Uint8Array.from(this.keys.splice(0, count)));
	}

	/** The kernel takes Stop for a timeout. @param {Uint8Array} output */
	reworded(output) {
		if (!this.wasStopped) return output;
		// Bytes are compared, because decoding the text would change those that are not UTF-8.
		const heading = new TextEncoder().encode(TIMEOUT_HEADING);
		const at = output.findLastIndex((_, start) =>
			heading.every((byte, index) => output[start + index] === byte),
		);
		if (at < 0) return output;
		return Uint8Array.from([
			...output.subarray(0, at),
			...new TextEncoder().encode("stopped: at your request"),
			...output.subarray(at + heading.length),
		]);
	}

	giveRecording() {
		if (this.traceBytes.length === 0) return;
		this.onRecording({
			// A line that was edited has control characters in its echo.
			title: /^[ -~]*$/.test(this.command) ? this.command : "A command",
			trace: Uint8Array.from(this.traceBytes.splice(0)),
			output: this.reworded(Uint8Array.from(this.line.kept)),
			outputSkipped: this.line.skipped,
			inNanoseconds: true,
			wasStopped: this.wasStopped,
		});
	}

	/** Asks the kernel to say where each process is and to halt, as a timeout does. */
	stop() {
		this.keys = [];
		this.wasStopped = true;
		if (!this.hasEnded) this.computer.interrupt();
	}

	snapshot() {
		this.names.beginSnapshot();
		return readTables(this.memory, this.names);
	}
}
