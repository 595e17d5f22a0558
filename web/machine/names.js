// Asks the kernel what its reports would call a semaphore or a lock. It finds a name by searching
// the program's variables, so each answer is kept for a while.

const ANSWERS_LAST_MS = 300;
const REFRESHING_MS = 10; // that one snapshot may spend on answers that it already has

export class Names {
	/** @type {Map<string, {text: string, givenAt: number}>} */
	answers = new Map();
	deadline = 0;

	/** @param {import("./session.js").Session} session */
	constructor(session) {
		this.session = session;
		this.buffer = session.spareStack - session.kernel.facts.layout.ANSWER_SIZE;
	}

	beginSnapshot() {
		this.deadline = performance.now() + REFRESHING_MS;
	}

	get mayCall() {
		const { computer, hasCrashed } = this.session;
		return !hasCrashed && (computer.isBetweenKernelCalls || computer.status !== undefined);
	}

	/** @param {string} key @param {string} name of a function that fills the buffer */
	ask(key, name, /** @type {number[]} */ ...words) {
		const known = this.answers.get(key);
		const now = performance.now();
		const isGoodEnough =
			known && (now - known.givenAt < ANSWERS_LAST_MS || now > this.deadline);
		if (isGoodEnough || !this.mayCall) return known?.text ?? "";
		this.session.computer.memory[this.buffer] = 0;
		this.session.computer.call(this.buffer, name, ...words);
		const text = this.session.memory.text(this.buffer);
		this.answers.set(key, { text, givenAt: now });
		return text;
	}

	/** @param {number} id */
	ofSemaphore(id) {
		return this.ask(`semaphore ${id}`, "semaphore_name", id, this.buffer);
	}

	/** The variable that it is, if it is a static one. @param {number} lock */
	ofLock(lock) {
		return this.ask(`lock ${lock}`, "variable_at", lock, 0, this.buffer);
	}

	/** Such as `mutex "forks[1]"`. @param {number} pid @param {number} object that it waits for */
	ofWait(pid, object) {
		return this.ask(`wait ${object}`, "describe_wait", pid, this.buffer);
	}

	/** The pid of the holder of what the process waits for, or -1. @param {number} pid */
	holderFor(pid) {
		return this.mayCall
			? this.session.computer.call(this.buffer, "holder_of_awaited", pid)
			: -1;
	}
}
