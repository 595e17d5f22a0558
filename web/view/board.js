// Draws one snapshot of the kernel. A process slides from its old place to its new one.
import { element, reveal, setChildren, setText, tintOf, wantsMotion } from "./dom.js";

/** @import { Process, Queue, Snapshot } from "./types.js" */

const SLIDE_MS = 450;
const LETTERS_IN_CARD = 20;
const CROWD = 16; // processes, beyond which each is drawn small

class Chip {
	/** @param {Process} process */
	constructor(process) {
		this.name = element("span", "ts-name");
		this.note = element("span", "ts-note");
		this.root = element("li", `ts-chip ${tintOf(process.pid)}`, this.name, this.note);
	}

	/** @param {Process} process */
	update({ name, pid, priority, note, isNull }) {
		setText(this.name, name);
		setText(this.note, note ?? (priority === undefined ? "" : `prio ${priority}`));
		this.root.title = `process ${pid}${priority === undefined ? "" : `, priority ${priority}`}`;
		this.root.classList.toggle("ts-null", Boolean(isNull));
		return this.root;
	}
}

class Card {
	/** @param {string} role */
	constructor(role) {
		this.name = element("span", "ts-name");
		this.kind = element("span", "ts-note");
		this.count = element("span", "ts-count");
		this.list = element("ol", "ts-queue");
		const label = element("div", "ts-label", this.name, this.kind);
		this.root = element("div", `ts-card ts-${role}`, label, this.count, this.list);
	}

	/** @param {Queue} queue */
	update({ name, kind = "", count, holders = [], isUnordered, processes }) {
		setText(this.name, name);
		const note = name === kind ? "" : kind;
		setText(this.kind, holders.length > 0 ? `held by ${holders.join(", ")}` : note);
		setText(this.count, count === undefined ? "" : `${count}`.replace("-", "\u2212"));
		this.root.title = kind ? `${name}: ${kind}` : name;
		this.list.setAttribute("aria-label", name);
		// It stays wide afterwards, so that the cards do not keep changing places.
		const letters = processes.reduce(
			(sum, process) => sum + Math.max(process.name.length, 4) + 2,
			0,
		);
		if (letters > LETTERS_IN_CARD) this.root.classList.add("ts-wide");
		this.root.classList.toggle("ts-held", holders.length > 0);
		this.root.classList.toggle("ts-owing", (count ?? 0) < 0);
		this.root.classList.toggle("ts-unordered", Boolean(isUnordered));
	}
}

/**
 * @param {Snapshot} snapshot
 * @returns {[string, Queue][]} Each queue with its role, in the order in which they are drawn.
 */
function queuesOf({ running, ready, sleeping, semaphores, locks = [], others = [] }) {
	/** @type {(role: string, queues: Queue[]) => [string, Queue][]} */
	const as = (role, queues) => queues.map((queue) => [role, queue]);
	const processors = running.map((process, number) => ({
		key: `${number}`,
		name: "Running",
		kind: running.length > 1 ? `processor ${number}` : "",
		processes: process ? [process] : [],
		isUnordered: true,
	}));
	return [
		...as("running", processors),
		...as("ready", [{ key: "", name: "Ready list", processes: ready }]),
		...as("sleeping", [{ key: "", name: "Sleep list", processes: sleeping }]),
		...as("semaphore", semaphores),
		...as("lock", locks),
		...as("other", others),
	];
}

export class Board {
	/** @type {Map<number, Chip>} */
	#chips = new Map();
	/** @type {Map<string, Card>} */
	#cards = new Map();
	#scheduler = element("div", "ts-scheduler");
	#waits = element("div", "ts-waits");
	#root = element("div", "ts-board", this.#scheduler, this.#waits);

	/** @param {Element} parent */
	constructor(parent) {
		parent.append(this.#root);
	}

	/**
	 * @param {Snapshot} snapshot
	 * @param {object} [options]
	 * @param {number} [options.slide] How long a move takes, in milliseconds.
	 * @param {string} [options.used] The key of a queue to point out.
	 */
	show(snapshot, { slide = SLIDE_MS, used } = {}) {
		const moves = slide > 0 && wantsMotion();
		const before = moves ? this.#measure() : undefined;
		const usedCard = this.#arrange(snapshot, used);
		for (const animation of this.#root.getAnimations({ subtree: true })) animation.cancel();
		if (usedCard) reveal(this.#root, usedCard.root);
		if (before?.size) this.#slideFrom(before, slide);
	}

	#measure() {
		return new Map(
			[...this.#chips].map(([key, { root }]) => [key, root.getBoundingClientRect()]),
		);
	}

	/**
	 * @param {Snapshot} snapshot
	 * @param {string | undefined} used
	 */
	#arrange(snapshot, used) {
		const chips = new Map(),
			cards = new Map();
		/** @type {Element[]} */
		const scheduler = [],
			waits = /** @type {Element[]} */ ([]);
		let usedCard;
		for (const [role, queue] of queuesOf(snapshot)) {
			const card = this.#cards.get(`${role} ${queue.key}`) ?? new Card(role);
			cards.set(`${role} ${queue.key}`, card);
			card.update(queue);
			card.root.classList.toggle("ts-used", queue.key === used);
			if (queue.key === used) usedCard = card;
			setChildren(
				card.list,
				queue.processes.map((process) => {
					const chip = this.#chips.get(process.key) ?? new Chip(process);
					chips.set(process.key, chip);
					return chip.update(process);
				}),
			);
			(["running", "ready", "sleeping"].includes(role) ? scheduler : waits).push(card.root);
		}
		setChildren(this.#scheduler, scheduler);
		setChildren(this.#waits, waits);
		this.#scheduler.classList.toggle("ts-several", snapshot.running.length > 1);
		this.#root.classList.toggle("ts-crowded", chips.size > CROWD);
		this.#chips = chips;
		this.#cards = cards;
		return usedCard;
	}

	/**
	 * @param {Map<number, DOMRect>} before
	 * @param {number} duration
	 */
	#slideFrom(before, duration) {
		for (const [key, to] of this.#measure()) {
			const from = before.get(key),
				chip = this.#chips.get(key)?.root;
			if (from?.x === to.x && from.y === to.y) continue;
			const frames = from
				? { translate: [`${from.x - to.x}px ${from.y - to.y}px`, "0 0"], zIndex: [1, 1] }
				: { opacity: [0, 1], scale: [0.5, 1] };
			chip?.animate(frames, { duration, easing: "ease-in-out" });
		}
	}
}
