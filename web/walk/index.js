// A walk through one ctxsw, an instruction at a time, from the file that record.py has written.
//
//   new Walk(parent, recording)   it has focus() and destroy(). Link view.css and walk.css.
import { Transport, bindKeys, buttonFor, fullScreenCommand, helpFor } from "../view/controls.js";
import { element, onPick, setText } from "../view/dom.js";
import { Player } from "../view/player.js";
import { explain, listingOf } from "./listing.js";
import { Machine } from "./machine.js";

/**
 * What GDB saw between two instructions. The arrays have the old process first.
 * @typedef {object} Moment
 * @property {number | null} line Of the next instruction, or null after the last.
 * @property {Record<string, number>} registers
 * @property {number[]} prstkptr
 * @property {number[][]} words From each process's `lowest` upwards.
 * @property {string[]} calls The backtrace, innermost first.
 */

/**
 * @typedef {object} Party
 * @property {number} pid
 * @property {string} name
 * @property {number} lowest The address of its saved context.
 * @property {string[]} labels What the words from there upwards are.
 * @property {number} pointer The address of its prstkptr.
 * @property {Record<string, string>} functions For the labels of words that point at code.
 */

/** @typedef {{hasRun: boolean, processes: Party[], moments: Moment[]}} Switch */
/** @typedef {{format: string, version: number, source: string, switches: Switch[]}} Recording */

const FORMAT = "turnstile-walk";
const VERSION = 1;

export class Walk {
	root = element("div", "ts-view");
	#counter = element("span", "ts-counter");
	#instruction = element("p", "ts-sentences");
	#explanation = element("p", "ts-remark");
	#listing = element("ol", "ts-listing");
	#stage = element("div", "ts-stage");
	#choice = element("select", "");

	/**
	 * @param {Element} parent
	 * @param {Recording} recording
	 */
	constructor(parent, recording) {
		if (recording.format !== FORMAT || recording.version !== VERSION) {
			throw new Error(`this is not a ${FORMAT} of version ${VERSION}`);
		}
		const { switches, source } = recording;
		this.switches = switches;
		this.machines = switches.map((recorded) => new Machine(recorded));
		// ctxsw has no branch, so every switch runs the same instructions.
		this.instructions = listingOf(source, switches[0].moments);
		this.player = new Player({ steps: switches[0].moments.map(() => ({})) }, () =>
			this.#update(),
		);
		this.player.speed = 0.5;
		this.transport = new Transport(this.player);
		this.#assemble();
		parent.append(this.root);
		this.player.goTo(0);
	}

	focus() {
		this.root.focus({ preventScroll: true });
	}

	destroy() {
		this.player.pause();
		this.root.remove();
	}

	#assemble() {
		const fullScreen = fullScreenCommand(this.root);
		for (const { hasRun } of this.switches) {
			this.#choice.add(
				new Option(`To a process that has ${hasRun ? "run before" : "never run"}`),
			);
		}
		this.#choice.ariaLabel = "Which switch";
		onPick(this.#choice, () => {
			this.player.goTo(0);
			this.focus();
		});
		for (const [index, { code, comment }] of this.instructions.entries()) {
			const row = element(
				"li",
				"",
				element("code", "", code),
				element("span", "ts-note", comment),
			);
			row.addEventListener("click", () => this.player.goTo(index + 1));
			this.#listing.append(row);
		}
		this.root.tabIndex = 0;
		this.root.role = "group";
		this.root.ariaLabel = "A context switch to step through";
		this.#instruction.ariaLive = this.#explanation.ariaLive = "polite";
		const commands = [...this.transport.commands, fullScreen];
		const help = helpFor(commands);
		bindKeys(this.root, [...commands, help.command]);
		const words = element("div", "", this.#instruction, this.#explanation);
		this.root.append(
			element(
				"div",
				"ts-frame ts-walk",
				element(
					"header",
					"ts-top",
					this.#choice,
					this.transport.root,
					element("div", "ts-buttons", buttonFor(fullScreen), buttonFor(help.command)),
					help.root,
				),
				element("div", "ts-caption", this.#counter, words),
				element(
					"section",
					"ts-pane ts-code",
					element("h3", "ts-heading", "system/ctxsw.S"),
					this.#listing,
				),
				this.#stage,
			),
		);
	}

	#update() {
		const { step, last } = this.player;
		const machine = this.machines[this.#choice.selectedIndex];
		const recorded = this.switches[this.#choice.selectedIndex];
		const instruction = this.instructions[step - 1];
		setText(this.#counter, `${step} of ${last} done`);
		setText(
			this.#instruction,
			instruction?.code ?? `${recorded.processes[0].name} has called ctxsw`,
		);
		setText(this.#explanation, explain(instruction, recorded));
		for (const [index, row] of [...this.#listing.children].entries()) {
			row.classList.toggle("ts-current", index === step - 1);
		}
		if (this.#stage.firstChild !== machine.root) this.#stage.replaceChildren(machine.root);
		machine.show(step);
		this.transport.update();
	}
}
