// v86 runs instructions in batches. build/v86.js and computer.js must agree on these.

/** A batch ends once v86's instruction counter has reached this: LOOP_COUNTER in its source. */
export const BATCH_ENDS_AT = 100_003;

/** The instructions of an average batch. */
export const BATCH = 2000;

/**
 * Batches of one length would fall into step with a program's loop, and the clock would always
 * come at the same place in it. So their lengths vary, in the same way for the same seed.
 * @param {number} seed from 1 up @returns {Generator<number, never>}
 */
export function* batchLengths(seed) {
	for (let state = seed; ; state = (state * 48271) % 0x7fffffff)
		yield BATCH / 2 + (state % BATCH);
}
