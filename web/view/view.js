// The whole view of a recording: the queues, the source, the lanes and the controls.
import { Board } from "./board.js";
import { Transport, bindKeys, buttonFor, fullScreenCommand, helpFor } from "./controls.js";
import { element, setText } from "./dom.js";
import { Lanes } from "./lanes.js";
import { OutputPane } from "./output.js";
import { Player } from "./player.js";
import { SourcePane } from "./source.js";

/** @import { Command } from "./controls.js" */
/** @import { Place, Process, Recording, Snapshot, Variable, Verdict } from "./types.js" */

const LONGEST_SLIDE_MS = 450;
const MOST_SENTENCES = 6;

/** @param {Snapshot} snapshot */
function processesOf({ running, ready, sleeping, semaphores, locks = [], others = [] }) {
	const waiting = [...semaphores, ...locks, ...others].flatMap(({ processes }) => processes);
	return [...running.filter((process) => process !== null), ...ready, ...sleeping, ...waiting];
}

/** @param {Variable} variable */
function drawVariable({ name, value, use, was }) {
	return element(
		"div",
		`ts-variable${use ? " ts-used" : ""}`,
		element("span", "ts-name", name),
		element("span", "ts-value", value),
		element("span", "ts-note", was === undefined ? use : `was ${was}`),
	);
}

/** @param {Verdict} verdict */
function drawVerdict({ word, explanation }) {
	const text = element("pre", "ts-text", explanation.trimEnd());
	text.tabIndex = 0;
	const heading = element("h3", "ts-heading", `Verdict: ${word}`);
	return element("section", "ts-pane ts-verdict", heading, text);
}

export class View {
	root = element("div", "ts-view");
	#counter = element("span", "ts-counter");
	#sentences = element("p", "ts-sentences");
	#remark = element("p", "ts-remark");
	#variables = element("div", "ts-variables");
	#source = new SourcePane();

	/**
	 * @param {Element} parent
	 * @param {Recording} recording
	 */
	constructor(parent, recording) {
		const kernel = element("section", "ts-kernel", this.#variables);
		this.recording = recording;
		this.player = new Player(recording, () => this.#update());
		this.board = new Board(kernel);
		this.output = new OutputPane(recording.output);
		this.lanes = new Lanes(recording, (step) => this.goTo(step));
		this.transport = new Transport(this.player);
		this.#assemble(kernel);
		parent.append(this.root);
		this.goTo(recording.verdict?.marked ?? 0);
	}

	/** @param {number} step Counting from 0. */
	goTo(step) {
		this.player.goTo(step);
	}

	focus() {
		this.root.focus({ preventScroll: true });
	}

	destroy() {
		this.player.pause();
		this.lanes.destroy();
		this.root.remove();
	}

	/** @returns {Command[]} */
	#laneCommands() {
		const {
			lanes,
			recording: { verdict },
		} = this;
		const unitFace = element("span", "", lanes.unit === "time" ? "By steps" : "By time");
		const changeUnit = () => {
			setText(unitFace, `By ${lanes.unit}`);
			lanes.measureIn(lanes.unit === "time" ? "steps" : "time");
		};
		return [
			{ name: "Zoom out", keys: ["-"], run: () => lanes.zoom(0.5), face: "\u2212" },
			{ name: "Zoom in", keys: ["+", "="], run: () => lanes.zoom(2), face: "+" },
			{ name: "Show the whole run", keys: ["0"], run: () => lanes.fit(), face: "All" },
			verdict
				? {
						name: "Go to the step that went wrong",
						keys: ["W"],
						face: "Wrong step",
						run: () => this.goTo(verdict.marked),
					}
				: {
						name: "Measure by time or by steps",
						keys: ["T"],
						run: changeUnit,
						face: unitFace,
					},
		];
	}

	/** @param {HTMLElement} kernel */
	#assemble(kernel) {
		const { title, warnings, verdict } = this.recording,
			laneCommands = this.#laneCommands();
		const fullScreen = fullScreenCommand(this.root);
		const commands = [
			...this.transport.commands,
			{
				name: "Previous switch",
				keys: ["Shift+ArrowLeft"],
				run: () => this.player.goToSwitch(-1),
			},
			{
				name: "Next switch",
				keys: ["Shift+ArrowRight"],
				run: () => this.player.goToSwitch(1),
			},
			...laneCommands,
			fullScreen,
		];
		const help = helpFor(commands);
		const reports = element("div", "ts-reports", ...(verdict ? [drawVerdict(verdict)] : []));
		if (this.recording.output.length > 0) reports.append(this.output.root);
		kernel.append(reports);
		this.root.tabIndex = 0;
		this.root.ariaLabel = "A schedule to step through";
		this.root.role = "group";
		bindKeys(this.root, [...commands, help.command]);
		this.root.append(
			element(
				"div",
				"ts-frame",
				element(
					"header",
					"ts-top",
					element("h2", "ts-title", title),
					this.transport.root,
					element("div", "ts-buttons", buttonFor(fullScreen), buttonFor(help.command)),
					help.root,
				),
				element(
					"div",
					"ts-caption",
					this.#counter,
					element("div", "", this.#sentences, this.#remark),
				),
				kernel,
				this.#source.root,
				element(
					"section",
					"ts-timeline",
					this.lanes.root,
					element(
						"div",
						"ts-under",
						this.lanes.legend,
						element("span", "ts-warning", warnings.join(" ")),
						element("div", "ts-buttons", ...laneCommands.map(buttonFor)),
					),
				),
			),
		);
	}

	/**
	 * Where each process was at its latest step.
	 * @param {Snapshot} snapshot
	 */
	#showSource(snapshot) {
		const { steps } = this.recording,
			{ step } = this.player;
		const wanted = new Map(processesOf(snapshot).map((process) => [process.key, process]));
		/** @type {[Process, Place][]} */
		const whereabouts = [];
		let latest;
		for (let earlier = step; earlier >= 0; earlier--) {
			const { actor, place } = steps[earlier],
				process = place && wanted.get(actor);
			latest ??= place;
			if (!process) continue;
			whereabouts.push([process, place]);
			wanted.delete(actor);
		}
		latest ??= steps.find(({ place }) => place)?.place;
		this.#source.show(latest, steps[step].place !== undefined, whereabouts);
	}

	#showCaption() {
		const { steps, verdict } = this.recording,
			{ step, isPlaying } = this.player;
		const { sentences, time } = steps[step],
			isMarked = step === verdict?.marked;
		const shown =
			sentences.length <= MOST_SENTENCES
				? sentences
				: [...sentences.slice(0, MOST_SENTENCES - 1), "\u2026", ...sentences.slice(-1)];
		const repeats = step >= (verdict?.loopStart ?? Infinity) && step < steps.length - 1;
		setText(
			this.#counter,
			`Step ${step + 1} of ${steps.length}` + (verdict ? "" : `\n${time.toFixed(3)} ms`),
		);
		this.#sentences.ariaLive = isPlaying ? "off" : "polite";
		setText(this.#sentences, shown.join(" "));
		setText(
			this.#remark,
			isMarked ? verdict.remark : repeats ? "This step repeats for ever." : "",
		);
		this.root.classList.toggle("ts-at-mark", isMarked);
	}

	#update() {
		const {
			recording,
			player: { step, isPlaying, pauseMs },
		} = this;
		const snapshot = recording.snapshotAt(step),
			{ queue, printed } = recording.steps[step];
		this.#showCaption();
		this.#variables.replaceChildren(...recording.variablesAt(step).map(drawVariable));
		this.transport.update();
		const slide = Math.min(LONGEST_SLIDE_MS, isPlaying ? 0.8 * pauseMs : Infinity);
		this.board.show(snapshot, { slide, used: queue });
		this.#showSource(snapshot);
		this.output.show(printed);
		this.lanes.show(step);
	}
}
