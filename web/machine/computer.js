// v86, driven a slice at a time by a clock that counts instructions.
//
// Left to itself, v86 follows the wall clock and loses ticks whenever the browser is busy. Here the
// guest's time passes only as it executes or idles, as under QEMU's -icount. That needs v86's
// interpreter and some of its inner fields, so a new version of v86 must pass the tests first.
import { V86 } from "v86";
import { BATCH, BATCH_ENDS_AT, batchLengths } from "./batches.js";

const MEMORY_BYTES = 128 << 20;
const MS_AN_INSTRUCTION = 1e-5;
const TICK_MS = 1;
const TIMER_STEP_MS = 0.001; // v86 announces a tick one step of the timer before it comes
const EXIT_PORT = 0xf4;
const TRACE_PORT = 0xe9;
const [EAX, ESP] = [0, 4];
const INTERRUPTS_ENABLED = 1 << 9;
const TRAP = { singleStep: 1, nonMaskable: 2 };
const NO_PROCESS = -1;
const HLT = 0xf4;
// The call returns to the `hlt` in halt_with_message.
const RETURN_LABEL = "halted";
const MOST_SLICES_A_CALL = 1000;

/** @typedef {{serial: (byte: number) => void, trace: (byte: number) => void}} Ports */

export class Computer {
	/** @type {number | undefined} the run's status, once the kernel has powered off */
	status;
	/** @type {any} */
	cpu;
	/** The time at which the instruction counter read `counted`. */
	time = 0;
	counted = 0;
	isInCall = false;
	endsAfterOneBatch = false;
	steppedAt = 0;

	/**
	 * Await `ready` before anything else.
	 * @param {WebAssembly.Module} module v86.wasm
	 * @param {import("../kernel.js").Kernel} kernel
	 * @param {{image: Uint8Array, bootLine: string, seed: number}} what @param {Ports} ports
	 */
	constructor(module, kernel, { image, bootLine, seed }, ports) {
		this.lengths = batchLengths(seed);
		this.kernel = kernel.elf;
		this.faultStackTop = kernel.elf.address("moved_frame");
		this.faultStackSize = kernel.facts.layout.FAULT_STACK_SIZE;
		this.doomed = kernel.elf.address("doomed");
		this.emulator = new V86({
			wasm_fn: async (imports) => {
				this.takeOverTime(/** @type {any} */ (imports.env));
				return new WebAssembly.Instance(module, imports).exports;
			},
			multiboot: { buffer: new Uint8Array(image).buffer },
			cmdline: bootLine,
			memory_size: MEMORY_BYTES,
			vga_memory_size: 1 << 18,
			net_device: /** @type {any} */ ({ type: "none" }),
			disable_jit: true,
			disable_keyboard: true,
			disable_mouse: true,
			disable_speaker: true,
		});
		this.ready = new Promise((resolve) =>
			this.emulator.add_listener("emulator-loaded", () => resolve(this.connect(ports))),
		);
	}

	/** @param {Record<string, (...values: number[]) => number>} imports */
	takeOverTime(imports) {
		const runTimers = imports.run_hardware_timers;
		// main_loop notes the time as it starts, and runs batches until a millisecond has passed.
		imports.microtick = () => {
			const now = this.endsAfterOneBatch ? -Infinity : this.now();
			this.endsAfterOneBatch = false;
			return now;
		};
		imports.run_hardware_timers = (hasAcpi) => {
			if (this.isInCall) return (this.beginBatch(BATCH), 0);
			this.beginBatch(this.followOverflow() ? 1 : this.lengths.next().value);
			return runTimers(hasAcpi, this.time);
		};
	}

	/** @param {Ports} ports */
	connect(ports) {
		const core = /** @type {any} */ (this.emulator).v86;
		core.unregister_yield();
		core.yield = () => {};
		core.constructor.microtick = () => this.now();
		this.cpu = core.cpu;
		this.beginBatch(BATCH);
		this.cpu.set_tsc(0, 0);
		this.emulator.add_listener("serial0-output-byte", ports.serial);
		this.cpu.io.register_write(TRACE_PORT, this, ports.trace);
		// See power_off, which waits for as long as the port reads as 0.
		this.cpu.io.register_read(EXIT_PORT, this, () => 0);
		this.cpu.io.register_write(EXIT_PORT, this, (/** @type {number} */ value) => {
			this.status = value - 1;
		});
	}

	/** @param {number} instructions at least; v86 stops only after certain ones */
	beginBatch(instructions) {
		this.time = this.now();
		this.counted = this.cpu.instruction_counter[0] = BATCH_ENDS_AT - instructions;
	}

	/**
	 * When a stack overflows inside a kernel call, debug/reports/overflow.c single-steps to the end
	 * of the call. v86 has no such trap, so this raises it there. Returns whether to go slowly.
	 */
	followOverflow() {
		const { cpu } = this;
		if ((this.faultStackTop - cpu.reg32[ESP]) >>> 0 < this.faultStackSize) return true;
		if (cpu.read32s(this.doomed) === NO_PROCESS) {
			this.steppedAt = 0;
			return false;
		}
		const at = cpu.instruction_pointer[0];
		const hasLeft = this.isBetweenKernelCalls || at >= this.kernel.address("shell_code_start");
		if (hasLeft && at !== this.steppedAt) {
			this.steppedAt = at;
			this.raise(TRAP.singleStep);
		}
		return true;
	}

	/** In milliseconds. */
	now() {
		const executed = (this.cpu?.instruction_counter[0] ?? 0) - this.counted;
		return this.time + executed * MS_AN_INSTRUCTION;
	}

	/** @returns {Uint8Array} */
	get memory() {
		return this.emulator.read_memory(0, MEMORY_BYTES);
	}

	/** The kernel changes its tables only with interrupts masked. */
	get isBetweenKernelCalls() {
		return (this.cpu.flags[0] & INTERRUPTS_ENABLED) !== 0;
	}

	/** Runs for a tick, or for one batch. Idle time up to the next tick is skipped. */
	runSlice(isShort = false) {
		this.endsAfterOneBatch = isShort;
		const idle = this.cpu.main_loop();
		if (this.cpu.in_hlt[0]) this.time += Math.min(Math.max(idle, 0), TICK_MS) + TIMER_STEP_MS;
	}

	/** @param {Uint8Array} bytes */
	type(bytes) {
		this.emulator.serial_send_bytes(0, bytes);
	}

	/** @param {number} address @param {number[]} words the last is pushed first */
	enter(address, words) {
		const { cpu } = this;
		cpu.reg32[ESP] -= 4 * words.length;
		words.forEach((word, index) => cpu.write32(cpu.reg32[ESP] + 4 * index, word));
		cpu.flags[0] &= ~INTERRUPTS_ENABLED;
		cpu.instruction_pointer[0] = address;
		cpu.in_hlt[0] = 0;
	}

	/** v86 has no non-maskable interrupt either. */
	interrupt() {
		this.raise(TRAP.nonMaskable);
	}

	/** Does what the processor does at a trap. @param {number} vector */
	raise(vector) {
		const { cpu } = this;
		const gate = cpu.idtr_offset[0] + 8 * vector;
		const handler = cpu.read16(gate) | (cpu.read16(gate + 6) << 16);
		this.enter(handler, [cpu.instruction_pointer[0], cpu.sreg[1], cpu.get_eflags()]);
	}

	/**
	 * Calls a function of the kernel, as a debugger does: the guest sees no time pass, and goes on
	 * as before. Use it only between kernel calls. Returns the function's result.
	 * @param {number} stack free memory, below this address
	 * @param {string} name @param {number[]} words
	 */
	call(stack, name, ...words) {
		const { cpu, time, counted } = this;
		const halt = this.kernel.address(RETURN_LABEL);
		if (cpu.read8(halt) !== HLT) throw new Error(`there is no hlt at ${RETURN_LABEL}`);
		cpu.flags[0] = cpu.get_eflags();
		cpu.flags_changed[0] = 0;
		const registers = [
			cpu.reg32,
			cpu.flags,
			cpu.flags_changed,
			cpu.instruction_pointer,
			cpu.in_hlt,
			cpu.instruction_counter,
		];
		const saved = registers.map((register) => [...register]);
		cpu.reg32[ESP] = stack;
		this.enter(this.kernel.address(name), [halt, ...words]);
		this.isInCall = true;
		for (let slices = 0; !cpu.in_hlt[0] && slices < MOST_SLICES_A_CALL; slices++)
			cpu.main_loop();
		const result = cpu.reg32[EAX];
		registers.forEach((register, index) => register.set(saved[index]));
		Object.assign(this, { time, counted, isInCall: false });
		return result;
	}
}
