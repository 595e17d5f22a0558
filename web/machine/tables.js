// Reads the running kernel's own tables into a snapshot for the view.

/**
 * @typedef {import("../view/types.js").Process} Process
 * @typedef {import("../view/types.js").Queue} Queue
 * @typedef {import("./memory.js").Memory} Memory
 */

const upTo = (/** @type {number} */ count) => Array.from({ length: count }, (_, index) => index);

class Tables {
	/** @param {Memory} memory */
	constructor(memory) {
		this.memory = memory;
		this.layout = memory.layout;
		this.live = upTo(this.layout.NPROC).filter((pid) => this.state(pid) !== this.layout.PR_FREE);
	}

	/** @param {number} pid */
	state(pid) {
		return this.memory.field(this.memory.entry("proctab", "procent", pid), "procent.prstate");
	}

	/** @param {number} pid @returns {Process} */
	process = (pid) => {
		const { memory, layout } = this;
		const entry = memory.entry("proctab", "procent", pid);
		return {
			pid,
			key: memory.field(entry, "procent.serial"),
			name: memory.text(entry + layout["procent.prname"], layout["procent.prname.size"]),
			priority: memory.field(entry, "procent.prprio"),
			isNull: pid === layout.NULLPROC,
		};
	};

	/** @param {number} index @param {string} field */
	queueField(index, field) {
		return this.memory.field(this.memory.entry("queuetab", "qentry", index), field);
	}

	/** Follows links from pid to pid, and stops even if a program has spoilt them. */
	chain(/** @type {number} */ first, /** @type {(pid: number) => number} */ after) {
		/** @type {number[]} */
		const pids = [];
		for (let pid = first; this.live.includes(pid) && !pids.includes(pid); pid = after(pid))
			pids.push(pid);
		return pids;
	}

	/** @param {number} head */
	queue(head) {
		const after = (/** @type {number} */ index) => this.queueField(index, "qentry.qnext");
		return this.chain(after(head), after);
	}

	sleeping() {
		let left = 0;
		return this.queue(this.memory.variable("sleepq")).map((pid) => {
			left += this.queueField(pid, "qentry.qkey");
			return { ...this.process(pid), note: `${left} ms` };
		});
	}

	/** The console's two are shown only while a process waits on them. */
	semaphores(/** @type {(semaphore: number) => string} */ nameOf) {
		const { memory } = this;
		const tty = memory.elf.address("tty");
		const consoles = [memory.field(tty, "tty.isem"), memory.field(tty, "tty.osem")];
		return upTo(this.layout.NSEM).flatMap((id) => {
			const entry = memory.entry("semtab", "sentry", id);
			if (memory.field(entry, "sentry.sstate") === this.layout.S_FREE) return [];
			const processes = this.queue(memory.field(entry, "sentry.squeue")).map(this.process);
			// Semaphore 0 stands for one that a program forgot to create.
			if ((id === 0 || consoles.includes(id)) && processes.length === 0) return [];
			const [name, kind] = [nameOf(id), `semaphore ${id}`];
			const count = memory.field(entry, "sentry.scount");
			return [{ key: kind, name: name || kind, kind: name && kind, count, processes }];
		});
	}

	/** The kernel has no table of locks. It knows those that are held or waited for. */
	locks() {
		const { memory, layout } = this;
		const waiter = (/** @type {number} */ pid) => memory.entry("waiters", "waiter", pid);
		const pidAt = (/** @type {number} */ address) => (address - waiter(0)) / layout.waiter;
		const held = (/** @type {number} */ pid) =>
			upTo(Math.min(memory.field(waiter(pid), "waiter.held_count"), layout.MAX_HELD)).map(
				(place) => memory.field(
					waiter(pid) + layout["waiter.held"] + place * layout.held_lock, "held_lock.lock"));
		const used = this.live.flatMap((pid) =>
			[memory.field(waiter(pid), "waiter.object"), ...held(pid)]);
		return [...new Set(used.filter(Boolean))].sort((a, b) => a - b).map((lock) => {
			const noun = memory.field(memory.field(lock, "waitable.kind"), "waitable_kind.noun");
			const waiting = this.chain(pidAt(memory.field(lock, "waitable.first")),
				(pid) => pidAt(memory.field(waiter(pid), "waiter.next")));
			return {
				key: `lock ${lock}`,
				name: memory.text(memory.field(lock, "waitable.name")) || memory.text(noun),
				kind: memory.text(noun),
				processes: waiting.map(this.process),
				holders: this.live.filter((pid) => held(pid).includes(lock))
					.map((pid) => this.process(pid).name),
			};
		});
	}

	/** @param {Set<number>} shown the pids that are on some queue @returns {Queue[]} */
	others(shown) {
		const names = { [this.layout.PR_RECV]: "receiving", [this.layout.PR_SUSP]: "suspended" };
		const rest = this.live.filter((pid) => !shown.has(pid));
		return [...new Set(rest.map((pid) => this.state(pid)))].sort().map((state) => ({
			key: `state ${state}`,
			name: names[state] ?? `state ${state}`,
			processes: rest.filter((pid) => this.state(pid) === state).map(this.process),
			isUnordered: true,
		}));
	}
}

/**
 * @param {Memory} memory @param {(semaphore: number) => string} nameOf
 * @returns {import("../view/types.js").Snapshot}
 */
export function readTables(memory, nameOf) {
	const tables = new Tables(memory);
	const running = [tables.process(memory.variable("currpid"))];
	const ready = tables.queue(memory.variable("readylist")).map(tables.process);
	const [sleeping, semaphores, locks] =
		[tables.sleeping(), tables.semaphores(nameOf), tables.locks()];
	const queued = [...semaphores, ...locks].flatMap(({ processes }) => processes);
	const shown = new Set([...running, ...ready, ...sleeping, ...queued].map(({ pid }) => pid));
	return { running, ready, sleeping, semaphores, locks, others: tables.others(shown) };
}
