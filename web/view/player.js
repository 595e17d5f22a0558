// Keeps the place in a recording, and moves it on a timer.

/** @typedef {{steps: {isSwitch?: boolean}[], verdict?: {marked: number}}} Recording */

export const SPEEDS = [0.5, 1, 2, 5, 20, 100]; // steps a second
const SHORTEST_PAUSE_MS = 50;

export class Player {
	step = 0;
	speed = 1;
	/** @type {ReturnType<typeof setTimeout> | undefined} */
	#timer;

	/**
	 * @param {Recording} recording
	 * @param {() => void} changed
	 */
	constructor(recording, changed) {
		this.recording = recording;
		this.changed = changed;
		this.last = recording.steps.length - 1;
	}

	get isPlaying() {
		return this.#timer !== undefined;
	}

	get pauseMs() {
		return Math.max(1000 / this.speed, SHORTEST_PAUSE_MS);
	}

	pause() {
		clearTimeout(this.#timer);
		this.#timer = undefined;
	}

	/** @param {number} step */
	goTo(step) {
		this.pause();
		this.step = Math.max(0, Math.min(step, this.last));
		this.changed();
	}

	/** @param {1 | -1} way */
	goToSwitch(way) {
		let step = this.step + way;
		while (this.recording.steps[step]?.isSwitch === false) step += way;
		this.goTo(step);
	}

	playOrPause() {
		if (this.isPlaying) this.goTo(this.step);
		else this.#playFrom(this.step === this.last ? 0 : this.step);
	}

	/**
	 * Playing stops at the step that went wrong, and at the end.
	 * @param {number} step
	 */
	#playFrom(step) {
		const marked = this.recording.verdict?.marked ?? -1;
		const stop = step < marked ? marked : this.last;
		const next = step + Math.round((this.speed * this.pauseMs) / 1000);
		this.#timer = setTimeout(
			() => (next >= stop ? this.goTo(stop) : this.#playFrom(next)),
			this.pauseMs,
		);
		this.step = step;
		this.changed();
	}

	/** @param {1 | -1} way */
	changeSpeed(way) {
		this.speed = SPEEDS[SPEEDS.indexOf(this.speed) + way] ?? this.speed;
		this.changed();
	}
}
