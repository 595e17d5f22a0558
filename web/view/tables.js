// The kernel's tables at any moment of a trace, from the cells that debug/trace/cells.c has kept.
import { CLOCK, NO_SUBJECT, PROCESS_CELLS, SEMAPHORE_CELLS, STATE } from "./bytes.js";
import { Locks } from "./locks.js";

/** @import { Trace } from "./bytes.js" */
/** @import { Process, Queue, Snapshot } from "./types.js" */

const SUBJECT = 0,
	STATE_AND_PRIORITY = 1,
	LINK = 2,
	AWAITED = 3,
	DUE = 4,
	CPU = 5,
	ARRIVAL = 6,
	COUNT = 1;
const NOT_YET_USED = 0xfffe;
const NO_QUEUE = -1;

/**
 * How to look at the tables.
 * @typedef {object} Moment
 * @property {number} moment
 * @property {number} events How many events have happened.
 * @property {number} [clock] The kernel's milliseconds. The checker has none.
 * @property {number} [waking] The key of a process that the kernel is about to take off its queue.
 * @property {number} [acting] The key of a process that the checker has only just put down.
 */

export class Tables {
	/** @param {Trace} trace */
	constructor(trace) {
		this.trace = trace;
		this.cells = [...trace.cells];
		this.moment = trace.changes.length;
		this.locks = new Locks(trace);
		this.#nameSemaphoresFromTheirCreation();
		this.pidLimit =
			1 + Math.max(0, ...trace.subjects.map(({ type, id }) => (type === "process" ? id : 0)));
	}

	#nameSemaphoresFromTheirCreation() {
		const later = [...this.cells];
		for (const change of [...this.trace.changes].reverse()) {
			const offset = change.cell - this.trace.pids * PROCESS_CELLS;
			if (
				offset >= 0 &&
				offset % SEMAPHORE_CELLS === SUBJECT &&
				change.value === NOT_YET_USED
			) {
				change.value = later[change.cell];
			}
			later[change.cell] = change.value;
		}
	}

	/**
	 * A change holds the value on its far side, so passing it either way is a swap.
	 * @param {number} moment
	 */
	seek(moment) {
		while (this.moment !== moment) {
			const change = this.trace.changes[this.moment < moment ? this.moment++ : --this.moment];
			const value = this.cells[change.cell];
			this.cells[change.cell] = change.value;
			change.value = value;
		}
	}

	/**
	 * @param {number} pid
	 * @param {number} cell
	 */
	#cell(pid, cell) {
		return this.cells[pid * PROCESS_CELLS + cell];
	}

	/** @param {number} pid */
	keyOf = (pid) => this.#cell(pid, SUBJECT);
	/** @param {number} pid */
	processorOf = (pid) => this.#cell(pid, CPU);

	/**
	 * @param {number} pid
	 * @param {Moment} when
	 */
	stateOf(pid, { acting, clock }) {
		const key = this.keyOf(pid),
			state = this.#cell(pid, STATE_AND_PRIORITY) & 0xffff;
		// The checker itself runs as the null process.
		if (key === NO_SUBJECT || (clock === undefined && pid === 0)) return STATE.free;
		return key === acting && state === STATE.ready ? STATE.current : state;
	}

	/**
	 * Follows the links to find the queue that a process is on, and how far back in it.
	 * @param {number} pid
	 * @param {Moment} when
	 */
	#placeOf(pid, when) {
		const { pids } = this.trace;
		let steps = this.keyOf(pid) === when.waking ? -0.5 : 0,
			entry = pid;
		for (; entry >= 0 && entry < pids && steps <= pids; steps++)
			entry = this.#cell(entry, LINK);
		// The waiters for a lock are linked towards the tail.
		if (this.stateOf(pid, when) === STATE.onLock) {
			return { queue: 0, rank: this.#cell(pid, ARRIVAL) || -steps };
		}
		return entry >= pids ? { queue: entry, rank: steps } : { queue: NO_QUEUE, rank: pid };
	}

	/**
	 * Whether the process waits for the clock, as a POSIX thread does in order to sleep.
	 * @param {number} pid
	 */
	awaitsClock(pid) {
		return this.trace.subjects[this.#cell(pid, AWAITED)]?.kind === CLOCK;
	}

	/** @param {number} id */
	semaphoreKey(id) {
		return this.cells[this.trace.pids * PROCESS_CELLS + id * SEMAPHORE_CELLS + SUBJECT];
	}

	/**
	 * @param {number} key
	 * @returns {Queue}
	 */
	#queueFor(key) {
		const { name, kind } = this.trace.subjects[key];
		return { key: `${key}`, name, kind, processes: [] };
	}

	#semaphores() {
		const { pids, semaphores, subjects } = this.trace,
			found = [];
		for (let id = 0; id < semaphores; id++) {
			const key = this.semaphoreKey(id);
			const count = this.cells[pids * PROCESS_CELLS + id * SEMAPHORE_CELLS + COUNT];
			if (key < subjects.length) found.push({ ...this.#queueFor(key), count });
		}
		return found;
	}

	/**
	 * The queue for a process that is not on the ready list or the sleep list.
	 * @param {number} pid
	 * @param {number} state
	 * @param {number} queue
	 * @returns {Queue}
	 */
	#otherQueue(pid, state, queue) {
		const awaited = this.#cell(pid, AWAITED),
			isUnordered = queue === NO_QUEUE;
		const known = this.trace.subjects[awaited];
		if ((state === STATE.waiting || state === STATE.onLock) && known) {
			return { ...this.#queueFor(awaited), isUnordered };
		}
		const name =
			{
				[STATE.ready]: "Ready",
				[STATE.receiving]: "Receiving",
				[STATE.sleeping]: "Sleeping",
				[STATE.suspended]: "Suspended",
				[STATE.receivingTimed]: "Receiving",
				[STATE.waiting]: "Waiting",
				[STATE.onLock]: "Waiting",
				[STATE.current]: "Running",
			}[state] ??
			known?.name ??
			`state ${state}`;
		const kind = isUnordered ? "on no queue" : `queue ${queue}`;
		return { key: `${name} ${queue}`, name, kind, processes: [], isUnordered };
	}

	/**
	 * @param {number} pid
	 * @returns {Process}
	 */
	#processAt(pid) {
		const key = this.keyOf(pid),
			{ name, isNull } = this.trace.subjects[key];
		return { key, name, pid, isNull, priority: this.#cell(pid, STATE_AND_PRIORITY) >> 16 };
	}

	/**
	 * A processor runs its null process from the start, before the trace has heard of either.
	 * @param {Process | null} process
	 * @param {number} pid Of that null process, which is also the processor's number.
	 * @returns {Process | null}
	 */
	#orUnheardNull = (process, pid) => {
		if (process || this.keyOf(pid) !== NO_SUBJECT) return process;
		const key = this.trace.subjects.findIndex(({ isNull, id }) => isNull && id === pid);
		const name = `prnull${pid || ""}`;
		return { key: key < 0 ? -1 - pid : key, name, pid, isNull: true, priority: 0 };
	};

	/**
	 * @param {Moment} when
	 * @returns {Snapshot}
	 */
	snapshot(when) {
		this.seek(when.moment);
		const { processors, readyList, sleepList, subjects } = this.trace;
		/** @type {Required<Snapshot>} */
		const snapshot = {
			running: Array(processors).fill(null),
			ready: [],
			sleeping: [],
			semaphores: this.#semaphores(),
			locks: this.locks.after(when.events, (key) => this.keyOf(subjects[key]?.id) === key),
			others: [],
		};
		const queues = new Map([...snapshot.semaphores, ...snapshot.locks].map((q) => [q.key, q]));
		const places = Array.from({ length: this.pidLimit }, (_, pid) => pid)
			.filter((pid) => this.stateOf(pid, when) !== STATE.free)
			.map((pid) => ({ pid, ...this.#placeOf(pid, when) }));
		for (const { pid, queue } of places.sort((a, b) => a.rank - b.rank)) {
			const process = this.#processAt(pid),
				state = this.stateOf(pid, when);
			if (state === STATE.current && !snapshot.running[this.processorOf(pid)]) {
				snapshot.running[this.processorOf(pid)] = process;
			} else if (queue === readyList) {
				snapshot.ready.push(process);
			} else if (queue === sleepList || (state === STATE.onLock && this.awaitsClock(pid))) {
				const left =
					when.clock === undefined ? "" : `${this.#cell(pid, DUE) - when.clock} ms`;
				const aim = state === STATE.receivingTimed ? "or a message" : "";
				snapshot.sleeping.push({ ...process, note: `${left} ${aim}`.trim() || undefined });
			} else {
				const other = this.#otherQueue(pid, state, queue);
				if (!queues.has(other.key)) {
					queues.set(other.key, other);
					snapshot.others.push(other);
				}
				queues.get(other.key)?.processes.push(process);
			}
		}
		// A sleeping thread is on no queue of the kernel's, so its place goes by its time.
		const dueOf = (/** @type {Process} */ { pid }) => this.#cell(pid, DUE);
		if (snapshot.sleeping.some(({ pid }) => this.stateOf(pid, when) === STATE.onLock))
			snapshot.sleeping.sort((a, b) => dueOf(a) - dueOf(b));
		if (processors > 1) snapshot.running = snapshot.running.map(this.#orUnheardNull);
		snapshot.others.sort((a, b) => a.key.localeCompare(b.key));
		return snapshot;
	}
}
