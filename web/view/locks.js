// The locks at any point of a trace. The kernel has no table of them, so this goes by the events.
import { CLOCK, EVENT, KIND, THREAD } from "./bytes.js";

/** @import { Event, Trace } from "./bytes.js" */
/** @import { Queue } from "./types.js" */

const FEW_LOCKS = 12; // with more, each is drawn only from its first use to its last

/** A mutex, a condition, a semaphore of POSIX and so on. Times are indexes of events. */
class Lock {
	/** @type {Set<number>} */
	users = new Set();
	/** @type {{holder: number, from: number, to: number}[]} */
	holds = [];
	/** @type {typeof this.holds} */
	#open = [];
	/** @type {{from: number, count: number}[]} */
	counts = [];

	/** @param {number} first */
	constructor(first) {
		this.first = this.last = first;
	}

	/**
	 * @param {Event} event
	 * @param {number} index
	 */
	hear({ kind, event, subject, value }, index) {
		this.last = index;
		this.users.add(subject);
		if (kind === KIND.take) this.#open.push(this.#hold(subject, index));
		if (kind === KIND.drop) {
			// POSIX lets a stranger unlock a mutex, and a hold may be older than the oldest event.
			const own = this.#open.findLastIndex(({ holder }) => holder === subject);
			const [hold = this.#hold(subject, -1)] = this.#open.splice(own, 1);
			hold.to = index;
		}
		if (kind !== KIND.count) return;
		if (this.counts.length === 0 && event !== EVENT.reset) {
			this.counts.push({ from: -1, count: value + (event === EVENT.wait ? 1 : -1) });
		}
		this.counts.push({ from: index, count: value });
	}

	/**
	 * @param {number} holder
	 * @param {number} from
	 */
	#hold(holder, from) {
		const hold = { holder, from, to: Infinity };
		this.holds.push(hold);
		return hold;
	}
}

export class Locks {
	/** @type {Map<number, Lock>} */
	#locks = new Map();

	/** @param {Trace} trace */
	constructor({ events, subjects }) {
		this.subjects = subjects;
		for (const [index, event] of events.entries()) {
			const { type, kind } = subjects[event.other] ?? {};
			if (type !== "lock" || kind === THREAD || kind === CLOCK) continue;
			const lock = this.#locks.get(event.other) ?? new Lock(index);
			this.#locks.set(event.other, lock);
			lock.hear(event, index);
		}
	}

	/**
	 * Each lock is there while a process that uses it exists. Its waiters are left to the caller.
	 * @param {number} events How many have happened.
	 * @param {(key: number) => boolean} exists
	 * @returns {Queue[]}
	 */
	after(events, exists) {
		const wanted = [...this.#locks].filter(([, { users }]) => [...users].some(exists));
		return wanted.flatMap(([key, { first, last, holds, counts }]) => {
			const holders = holds
				.filter(({ from, to }) => from < events && events <= to)
				.map(({ holder }) => this.subjects[holder]?.name ?? "?");
			const isInUse = holders.length > 0 || (first <= events && events <= last + 1);
			if (wanted.length > FEW_LOCKS && !isInUse) return [];
			const { name, kind } = this.subjects[key];
			const count = counts.findLast(({ from }) => from < events)?.count;
			return [{ key: `${key}`, name, kind, holders, count, processes: [] }];
		});
	}
}
