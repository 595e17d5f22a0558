// v86 runs a batch of 100,000 instructions, a whole tick, before it looks at its timers, and has no
// setting for that. Two small changes to its module let machine/computer.js choose each batch's
// length. The page can then stop between two events, and a tick comes when it is due.
import { readFileSync } from "node:fs";
import { BATCH, BATCH_ENDS_AT } from "../machine/batches.js";

const INTERPRETER_ITERATION_LIMIT = 100_001;
const SUBTRACT_FIRST_COUNT = [0x20, 0x05, 0x6b]; // local.get 5; i32.sub
const NOP = 0x01;

/** WebAssembly's i32.const, with its number padded to three bytes. @param {number} value */
function constant(value) {
	return [0x41, (value & 0x7f) | 0x80, ((value >> 7) & 0x7f) | 0x80, value >> 14];
}

export function v86WithShortBatches() {
	const module = readFileSync("web/node_modules/v86/build/v86.wasm");
	const replace = (/** @type {number[]} */ old, /** @type {number[]} */ replacement) => {
		const at = module.indexOf(Buffer.from(old));
		if (at < 0 || at !== module.lastIndexOf(Buffer.from(old)))
			throw new Error("this version of v86 differs from the one that v86.js was written for");
		module.set(replacement, at);
	};
	// `counter - counter_at_start < LOOP_COUNTER` becomes `counter < LOOP_COUNTER`.
	replace([...SUBTRACT_FIRST_COUNT, ...constant(BATCH_ENDS_AT)], [NOP, NOP, NOP]);
	// A loop within one page would not let that test be reached.
	replace(constant(INTERPRETER_ITERATION_LIMIT), constant(BATCH));
	return module;
}
