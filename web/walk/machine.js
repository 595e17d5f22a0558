// Draws the two stacks and the processor's registers at one moment of a recorded switch.
import { element, setText, tintOf, wantsMotion } from "../view/dom.js";

/** @import { Moment, Party, Switch } from "./index.js" */

const WORD = 4;
const SLIDE_MS = 500;

/** @param {number} value */
function hex(value) {
	return value.toString(16).padStart(8, "0");
}

/** One word of memory, or one register. */
class Word {
	#value = element("span", "ts-hex");

	/**
	 * @param {string} place
	 * @param {string} label
	 */
	constructor(place, label) {
		this.pointers = element("span", "ts-pointers");
		this.root = element(
			"div",
			"ts-word",
			this.pointers,
			element("span", "ts-place", place),
			this.#value,
			element("span", "ts-meaning", label),
		);
	}

	/**
	 * @param {number | undefined} value Nothing, for a word that is not in use yet.
	 * @param {boolean} hasChanged
	 */
	show(value, hasChanged) {
		setText(this.#value, value === undefined ? "" : hex(value));
		this.root.classList.toggle("ts-changed", hasChanged);
		this.root.classList.toggle("ts-unused", value === undefined);
	}
}

class Stack {
	/**
	 * @param {Party} party
	 * @param {number} side 0 for the old process, 1 for the new.
	 * @param {Moment[]} moments
	 */
	constructor(party, side, moments) {
		const { pid, name, lowest, labels, functions, pointer } = party;
		this.party = party;
		this.side = side;
		this.moments = moments;
		this.saved = new Word(hex(pointer), "prstkptr");
		this.saved.root.classList.add("ts-saved");
		this.words = labels.map(
			(label, slot) =>
				new Word(
					hex(lowest + WORD * slot),
					label in functions
						? `${label === "function" ? "runs" : "ret to"} ${functions[label]}`
						: label,
				),
		);
		this.heading = element(
			"h3",
			"ts-heading",
			side === 0 ? "Old process " : "New process ",
			element("span", `ts-tag ${tintOf(pid)}`, name),
		);
		this.root = element(
			"section",
			"ts-pane ts-stack",
			this.heading,
			this.saved.root,
			...this.words.map(({ root }) => root).reverse(),
		);
	}

	/** @param {number} address */
	wordAt(address) {
		return this.words[(address - this.party.lowest) / WORD];
	}

	/**
	 * The lowest word in use: where esp is, or where it last was on this stack.
	 * @param {number} step
	 */
	#topAt(step) {
		const latest = this.moments.findLast(
			({ registers }, i) => i <= step && this.wordAt(registers.esp),
		);
		return latest?.registers.esp ?? this.party.lowest;
	}

	/** @param {number} step */
	show(step) {
		const { side, party } = this;
		const now = this.moments[step],
			before = this.moments[Math.max(step - 1, 0)];
		const top = this.#topAt(step),
			formerTop = this.#topAt(Math.max(step - 1, 0));
		this.saved.show(now.prstkptr[side], now.prstkptr[side] !== before.prstkptr[side]);
		for (const [slot, word] of this.words.entries()) {
			const address = party.lowest + WORD * slot,
				isBelow = address < top;
			const isUnwritten = isBelow && side === 0;
			word.show(
				isUnwritten ? undefined : now.words[side][slot],
				!isBelow && address < formerTop,
			);
			word.root.classList.toggle("ts-popped", isBelow && !isUnwritten);
		}
		this.root.classList.toggle("ts-active", this.wordAt(now.registers.esp) !== undefined);
	}
}

export class Machine {
	#pointers = ["ebp", "esp"].map((name) => element("span", `ts-pointer ts-${name}`, name));
	#calls = element("p", "ts-calls");

	/** @param {Switch} recorded */
	constructor({ processes, moments }) {
		this.moments = moments;
		this.stacks = processes.map((party, side) => new Stack(party, side, moments));
		this.registers = Object.keys(moments[0].registers).map((name) => ({
			name,
			word: new Word(name, ""),
		}));
		const processor = element(
			"section",
			"ts-pane ts-registers",
			element("h3", "ts-heading", "Registers"),
			element("div", "ts-bank", ...this.registers.map(({ word }) => word.root)),
			this.#calls,
		);
		this.root = element("div", "ts-machine", ...this.stacks.map(({ root }) => root), processor);
	}

	/**
	 * @param {HTMLElement} pointer
	 * @param {number} address
	 */
	#point(pointer, address) {
		const from = pointer.isConnected ? pointer.getBoundingClientRect() : undefined;
		const word = this.stacks.map((stack) => stack.wordAt(address)).find(Boolean);
		for (const animation of pointer.getAnimations()) animation.cancel();
		pointer.remove();
		word?.pointers.append(pointer);
		if (!from || !word || !wantsMotion()) return;
		const to = pointer.getBoundingClientRect();
		pointer.animate(
			{ translate: [`${from.x - to.x}px ${from.y - to.y}px`, "0 0"] },
			{ duration: SLIDE_MS, easing: "ease-in-out" },
		);
	}

	/** @param {number} step How many instructions have run. */
	show(step) {
		const { registers, calls } = this.moments[step];
		const before = this.moments[Math.max(step - 1, 0)].registers;
		for (const stack of this.stacks) stack.show(step);
		for (const { name, word } of this.registers) {
			word.show(registers[name], name !== "eip" && registers[name] !== before[name]);
		}
		for (const pointer of this.#pointers)
			this.#point(pointer, registers[`${pointer.textContent}`]);
		setText(this.#calls, `Calls: ${[...calls].reverse().join(" \u203a ")}`);
	}
}
