// Reads the running kernel's own tables into a snapshot for the view.

/**
 * @typedef {import("../view/types.js").Process} Process
 * @typedef {import("../view/types.js").Queue} Queue
 * @typedef {import("./memory.js").Memory} Memory
 * @typedef {import("./names.js").Names} Names
 */

const upTo = (/** @type {number} */ count) => Array.from({ length: count }, (_, index) => index);

class Tables {
	/** @param {Memory} memory @param {Names} names */
	constructor(memory, names) {
		this.names = names;
		this.memory = memory;
		this.layout = memory.layout;
		this.live = upTo(this.layout.NPROC).filter(
			(pid) => this.state(pid) !== this.layout.PR_FREE,
		);
		this.liveNames = this.live.map((pid) => this.name(pid));
	}

	/** @param {number} pid */
	state(pid) {
		return this.memory.field(this.memory.entry("proctab", "procent", pid), "procent.prstate");
	}

	/** @param {number} pid */
	name(pid) {
		const { memory, layout } = this;
		const field = memory.entry("proctab", "procent", pid) + layout["procent.prname"];
		return memory.text(field, layout["procent.prname.size"]);
	}

	/** @param {number} pid @returns {Process} */
	process = (pid) => {
		const { memory, layout } = this;
		const entry = memory.entry("proctab", "procent", pid);
		const name = this.name(pid);
		const hasNamesake = this.liveNames.indexOf(name) !== this.liveNames.lastIndexOf(name);
		return {
			pid,
			key: memory.field(entry, "procent.serial"),
			// The first process of a POSIX program gives up its name to the thread of main.
			name: hasNamesake ? `${name}#${pid}` : name || "startup",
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

	/** A thread of POSIX sleeps in this way, and is on no queue. @param {number} pid */
	awaitsClock(pid) {
		const isOnLock = this.state(pid) === this.layout.PR_ON_WAITABLE;
		return isOnLock && this.ofKind(this.awaited(pid), "is_clock") !== 0;
	}

	sleeping() {
		let sum = 0;
		const queued = this.queue(this.memory.variable("sleepq")).map((pid) => ({
			pid,
			left: (sum += this.queueField(pid, "qentry.qkey")),
		}));
		const threads = this.live
			.filter((pid) => this.awaitsClock(pid))
			.map((pid) => ({ pid, left: this.memory.field(this.waiter(pid), "waiter.time_left") }));
		const all = [...queued, ...threads];
		if (threads.length > 0) all.sort((a, b) => a.left - b.left);
		return all.map(({ pid, left }) => ({ ...this.process(pid), note: `${left} ms` }));
	}

	/** The console's two are shown only while a process waits on them. */
	semaphores() {
		const { memory } = this;
		const tty = memory.elf.address("tty");
		const consoles = [memory.field(tty, "tty.isem"), memory.field(tty, "tty.osem")];
		return upTo(this.layout.NSEM).flatMap((id) => {
			const entry = memory.entry("semtab", "sentry", id);
			if (memory.field(entry, "sentry.sstate") === this.layout.S_FREE) return [];
			const processes = this.queue(memory.field(entry, "sentry.squeue")).map(this.process);
			// Semaphore 0 stands for one that a program forgot to create.
			if ((id === 0 || consoles.includes(id)) && processes.length === 0) return [];
			const [name, kind] = [this.names.ofSemaphore(id), `semaphore ${id}`];
			const count = memory.field(entry, "sentry.scount");
			return [{ key: kind, name: name || kind, kind: name && kind, count, processes }];
		});
	}

	/** @param {number} pid */
	waiter(pid) {
		return this.memory.entry("waiters", "waiter", pid);
	}

	/** The address of the lock that it waits for, or 0. @param {number} pid */
	awaited(pid) {
		return this.memory.field(this.waiter(pid), "waiter.object");
	}

	/** @param {number} pid */
	held(pid) {
		const { memory, layout } = this;
		const first = this.waiter(pid) + layout["waiter.held"];
		const count = Math.min(
			memory.field(this.waiter(pid), "waiter.held_count"),
			layout.MAX_HELD,
		);
		return upTo(count).map((at) =>
			memory.field(first + at * layout.held_lock, "held_lock.lock"),
		);
	}

	/** @param {number} lock @param {string} field of struct waitable_kind */
	ofKind(lock, field) {
		return this.memory.field(
			this.memory.field(lock, "waitable.kind"),
			`waitable_kind.${field}`,
		);
	}

	/** The kernel has no table of locks. It knows those that are held or waited for. */
	locks() {
		const { memory } = this;
		const pidAt = (/** @type {number} */ at) => (at - this.waiter(0)) / this.layout.waiter;
		const used = this.live
			.flatMap((pid) => [this.awaited(pid), ...this.held(pid)])
			.filter((lock) => lock && !this.ofKind(lock, "subject_size"));
		return [...new Set(used)]
			.sort((a, b) => a - b)
			.map((lock) => ({
				key: `lock ${lock}`,
				name:
					memory.text(memory.field(lock, "waitable.name")) ||
					this.names.ofLock(lock) ||
					"a lock",
				kind: memory.text(this.ofKind(lock, "noun")),
				processes: this.chain(pidAt(memory.field(lock, "waitable.first")), (pid) =>
					pidAt(memory.field(this.waiter(pid), "waiter.next")),
				).map(this.process),
				holders: this.live
					.filter((pid) => this.held(pid).includes(lock))
					.map((pid) => this.process(pid).name),
			}));
	}

	/** Each thread waits on a stand-in of its own, which points to the mutex or the like. */
	posixObjects() {
		const subjectOf = (/** @type {number} */ pid) =>
			this.memory.field(this.awaited(pid), "stand_in.subject");
		const waiting = this.live.filter(
			(pid) =>
				this.state(pid) === this.layout.PR_ON_WAITABLE &&
				this.ofKind(this.awaited(pid), "subject_size") &&
				!this.awaitsClock(pid),
		);
		return [...new Set(waiting.map(subjectOf))]
			.sort((a, b) => a - b)
			.map((subject) => {
				const pids = waiting.filter((pid) => subjectOf(pid) === subject);
				const description = this.names.ofWait(pids[0], subject);
				const [, kind, name] = /^(.*?) "(.*)"$/.exec(description) ?? ["", "", description];
				const isJoin = this.ofKind(this.awaited(pids[0]), "is_holder");
				const holder = isJoin ? -1 : this.names.holderFor(pids[0]);
				return {
					key: `object ${subject}`,
					name: isJoin ? `end of ${name}` : name,
					kind,
					processes: pids.map(this.process),
					holders: holder < 0 ? [] : [this.process(holder).name],
					isUnordered: true,
				};
			});
	}

	/** @param {Set<number>} shown the pids that are on some queue @returns {Queue[]} */
	others(shown) {
		const names = { [this.layout.PR_RECV]: "Receiving", [this.layout.PR_SUSP]: "Suspended" };
		const rest = this.live.filter((pid) => !shown.has(pid));
		return [...new Set(rest.map((pid) => this.state(pid)))].sort().map((state) => ({
			key: `state ${state}`,
			name: names[state] ?? `State ${state}`,
			kind: "on no queue",
			processes: rest.filter((pid) => this.state(pid) === state).map(this.process),
			isUnordered: true,
		}));
	}
}

/**
 * @param {Memory} memory @param {Names} names
 * @returns {import("../view/types.js").Snapshot}
 */
export function readTables(memory, names) {
	const tables = new Tables(memory, names);
	const running = [tables.process(memory.variable("currpid"))];
	const ready = tables.queue(memory.variable("readylist")).map(tables.process);
	const [sleeping, semaphores, locks] = [
		tables.sleeping(),
		tables.semaphores(),
		[...tables.locks(), ...tables.posixObjects()],
	];
	const queued = [...semaphores, ...locks].flatMap(({ processes }) => processes);
	const shown = new Set([...running, ...ready, ...sleeping, ...queued].map(({ pid }) => pid));
	return { running, ready, sleeping, semaphores, locks, others: tables.others(shown) };
}
