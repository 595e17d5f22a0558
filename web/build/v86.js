// Makes v86 look at its timers every 2,000 instructions instead of every 100,000, which is a whole
// tick. The page can then stop between any two events, and a tick comes when it is due.
import { readFileSync } from "node:fs";

const BATCH = 2000;
// LOOP_COUNTER and INTERPRETER_ITERATION_LIMIT in v86's source, which has no setting for either.
const LIMITS = [100_003, 100_001];

/** WebAssembly's i32.const, with its number padded to three bytes. @param {number} value */
function constant(value) {
	return Buffer.from([0x41, (value & 0x7f) | 0x80, ((value >> 7) & 0x7f) | 0x80, value >> 14]);
}

export function v86WithShortBatches() {
	const module = readFileSync("web/node_modules/v86/build/v86.wasm");
	for (const limit of LIMITS) {
		const at = module.indexOf(constant(limit));
		if (at < 0 || at !== module.lastIndexOf(constant(limit)))
			throw new Error(`this version of v86 does not have the number ${limit} exactly once`);
		module.set(constant(BATCH), at);
	}
	return module;
}
