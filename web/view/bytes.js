// Reads what debug/trace/export.c sends. The layouts are in trace.h and debug/trace/details.h.

export const NO_SUBJECT = 0xffff;
export const KIND = {
	run: 0,
	ready: 1,
	block: 2,
	exit: 3,
	count: 4,
	take: 5,
	drop: 6,
	priority: 7,
};
export const EVENT = { wake: 1 << 2, create: 1 << 3, wait: 1 << 5, signal: 1 << 6, reset: 1 << 7 };
export const STATE = {
	free: 0,
	current: 1,
	ready: 2,
	receiving: 3,
	sleeping: 4,
	suspended: 5,
	waiting: 6,
	receivingTimed: 7,
	onLock: 0x7f00,
};
export const REPORT = { fault: 0, warning: 1, deadlock: 2, timeout: 3 };
export const PROCESS_CELLS = 7,
	SEMAPHORE_CELLS = 2;

/** The kinds of two things that a POSIX thread can wait for, though they are no locks. */
export const THREAD = "thread";
export const CLOCK = "the clock";

const DETAILS_VERSION = 2;
const NAME_SIZE = 48;
const DETAIL_SIZE = 200;
const LOCK_ID = -1;
const utf8 = new TextDecoder();

/**
 * A process, a semaphore, a lock, or a state that a student has added.
 * @typedef {object} Subject
 * @property {"process" | "semaphore" | "lock" | "state"} type
 * @property {string} name
 * @property {string} kind
 * @property {number} id
 * @property {boolean} isNull
 */

/** @typedef {ReturnType<typeof readRecord> & ReturnType<typeof readContext>} Event */
/** @typedef {ReturnType<typeof readReport>} Report */
/** @typedef {ReturnType<typeof readTrace>} Trace */

class Reader {
	at = 0;

	/** @param {Uint8Array} bytes */
	constructor(bytes) {
		this.bytes = bytes;
		this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
	}

	/** @param {number} size */
	take(size) {
		if (this.at + size > this.bytes.length) throw new Error("the trace is cut short");
		return (this.at += size) - size;
	}

	flag = () => this.bytes[this.take(1)] !== 0;
	u16 = () => this.view.getUint16(this.take(2), true);
	u32 = () => this.view.getUint32(this.take(4), true);
	i32 = () => this.u32() | 0;
	u64 = () => this.u32() + this.u32() * 2 ** 32;

	/** Reads up to a NUL, and passes `size` bytes if that is given. */
	text(size = 0) {
		const end = this.bytes.indexOf(0, this.at);
		const start = this.take(end < 0 ? Infinity : size || end + 1 - this.at);
		return utf8.decode(this.bytes.subarray(start, Math.min(end, this.at)));
	}

	/**
	 * @template Item
	 * @param {number} count
	 * @param {(reader: Reader) => Item} read
	 */
	list(count, read) {
		const items = [];
		while (items.length < count) items.push(read(this));
		return items;
	}
}

/**
 * @param {Reader} reader
 * @returns {Subject}
 */
function readSubject(reader) {
	const name = reader.text(NAME_SIZE),
		id = reader.i32(),
		job = reader.i32();
	const subject = { name, id, kind: "", isNull: false };
	if (job >= 0) return { ...subject, type: "process" };
	if (id < 0) return { ...subject, type: id === LOCK_ID ? "lock" : "state" };
	const kind = `semaphore ${id}`;
	return { ...subject, type: "semaphore", ...(name ? { kind } : { name: kind }) };
}

/** @param {Reader} reader */
function readRecord({ u16, i32, u64 }) {
	return { time: u64(), value: i32(), kind: u16(), subject: u16(), other: u16(), cpu: u16() };
}

/** @param {Reader} reader */
function readContext({ flag, u16, u32 }) {
	return {
		moment: u32(),
		site: u32(),
		clock: u32(),
		printed: u32(),
		running: u16(),
		event: u16(),
		isSettled: flag(),
		isInHandler: flag(),
	};
}

/** @param {Reader} reader */
function readReport(reader) {
	const { u16, u32, u64 } = reader;
	return {
		began: u64(),
		ended: u64(),
		events: u32(),
		site: u32(),
		printed: u32(),
		kind: u16(),
		subject: u16(),
		what: reader.text(NAME_SIZE),
		detail: reader.text(DETAIL_SIZE),
	};
}

/**
 * @param {Reader} reader
 * @returns {[number, {line: number, file: string, function: string}]}
 */
function readSite(reader) {
	return [reader.u32(), { line: reader.u32(), file: reader.text(), function: reader.text() }];
}

/**
 * A lock that was given no name goes by its variable's, or else by its kind and a number.
 * @param {Reader} reader
 * @param {Subject[]} subjects
 */
function readLocks(reader, subjects) {
	/** @type {Map<string, number>} */
	const unnamed = new Map();
	for (const lock of subjects.filter(({ type }) => type === "lock")) {
		const kind = reader.text();
		const variable = reader.text();
		lock.kind = kind;
		// The objects of POSIX come described as in a report: mutex "m", or thread 3 "worker".
		const quoted = lock.name.startsWith(`${kind} `) && lock.name.match(/^[^"]*"(.*)"$/s)?.[1];
		if (quoted) lock.name = kind === THREAD ? `end of ${quoted}` : quoted;
		if (lock.name !== kind || variable) {
			if (lock.name === kind) lock.name = variable;
			continue;
		}
		const number = (unnamed.get(kind) ?? 0) + 1;
		unnamed.set(kind, number);
		if (number > 1) lock.name = `${kind} ${number}`;
	}
}

/**
 * As in the kernel's reports: worker#3, and worker#3.2 if that pid is used again.
 * @param {Subject[]} processes
 */
function tellNamesakesApart(processes) {
	const uses = new Map(),
		labels = new Map();
	for (const { name } of processes) uses.set(name, (uses.get(name) ?? 0) + 1);
	for (const process of processes.filter(({ name }) => uses.get(name) > 1)) {
		const label = `${process.name}#${process.id}`,
			use = (labels.get(label) ?? 0) + 1;
		labels.set(label, use);
		process.name = use === 1 ? label : `${label}.${use}`;
	}
}

/** @param {Uint8Array} bytes */
export function readTrace(bytes) {
	const reader = new Reader(bytes),
		{ u16, u32, i32, u64 } = reader;
	const end = u64();
	const [written, kept, subjectCount, namesRanOut, milliseconds] = reader.list(5, u32);
	const subjects = reader.list(subjectCount, readSubject);
	const records = reader.list(kept, readRecord);
	const version = u32();
	if (version !== DETAILS_VERSION) throw new Error(`the trace is of version ${version}`);
	const [pids, semaphores, processors, readyList, sleepList, moment, changeCount] = reader.list(
		7,
		u32,
	);
	const sites = new Map(reader.list(u32(), readSite));
	readLocks(reader, subjects);
	const cells = reader.list(pids * PROCESS_CELLS + semaphores * SEMAPHORE_CELLS, i32);
	const events = records.map((record) => Object.assign(record, readContext(reader)));
	const changes = reader.list(changeCount, () => ({ cell: u16(), value: i32() }));
	const reports = reader.list(u32(), readReport);

	const processes = subjects.filter(({ type }) => type === "process");
	for (const process of processes) process.isNull = process.id < processors;
	tellNamesakesApart(processes);
	// The ring of changes may reach less far back than the ring of events.
	const firstMoment = (moment - changeCount) >>> 0;
	for (const event of events) event.moment = (event.moment - firstMoment) | 0;
	const usable = events.filter((event) => event.moment >= 0);
	return {
		end,
		milliseconds,
		subjects,
		sites,
		pids,
		semaphores,
		processors,
		readyList,
		sleepList,
		cells,
		changes,
		firstMoment,
		namesRanOut,
		reports,
		events: usable,
		lost: written - usable.length,
	};
}
