// Buttons and their keys, for anything that a Player steps through.
import { element, setText, shape } from "./dom.js";
import { SPEEDS } from "./player.js";

/** @import { Player } from "./player.js" */

/**
 * @typedef {object} Command
 * @property {string} name
 * @property {string[]} keys As KeyboardEvent.key names them, with "Shift+" before a named key.
 * @property {() => void} run
 * @property {string | Node} [face] What its button shows, if it has one.
 */

const KEY_NAMES = /** @type {Record<string, string>} */ ({
	ArrowLeft: "\u2190",
	ArrowRight: "\u2192",
	" ": "Space",
	"-": "\u2212",
});

/** @param {string} d An outline in a square of 16. */
export function icon(d) {
	return shape("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, shape("path", { d }));
}

/** @param {Command} command */
function keysOf({ keys }) {
	return keys
		.map((key) => key.replace(/Arrow\w+|^[ -]$/, (name) => KEY_NAMES[name]))
		.join(" or ");
}

/** @param {Command} command */
export function buttonFor(command) {
	const button = element("button", "", command.face ?? command.name);
	button.type = "button";
	button.title = `${command.name} (${keysOf(command)})`;
	button.setAttribute("aria-label", command.name);
	button.addEventListener("click", command.run);
	return button;
}

/** @param {Command[]} commands */
function listOfKeys(commands) {
	return element(
		"dl",
		"ts-keys",
		...commands.flatMap((command) => [
			element("dt", "", keysOf(command)),
			element("dd", "", command.name),
		]),
	);
}

/**
 * Keys work while the focus is in `target`, unless the control that has the focus needs them.
 * @param {HTMLElement} target
 * @param {Command[]} commands
 */
export function bindKeys(target, commands) {
	target.addEventListener("keydown", (event) => {
		const focused = /** @type {Element} */ (event.target);
		if (event.ctrlKey || event.metaKey || event.altKey) return;
		if (event.key === " " && focused.matches("select, button:focus-visible")) return;
		const key =
			event.key.length === 1
				? event.key.toUpperCase()
				: `${event.shiftKey ? "Shift+" : ""}${event.key}`;
		const command = commands.find(({ keys }) => keys.includes(key));
		if (!command) return;
		event.preventDefault();
		command.run();
	});
	// After a click, Space should play, and not press that button again.
	target.addEventListener("click", (event) => {
		const isButton = /** @type {Element} */ (event.target).closest("button");
		if (isButton && event.detail > 0) target.focus({ preventScroll: true });
	});
}

/**
 * The list of keys, and the command that shows or hides it.
 * @param {Command[]} others
 */
export function helpFor(others) {
	const root = element("div", "ts-help");
	const run = () => void (root.hidden = !root.hidden);
	const command = { name: "Keys", keys: ["?"], face: "?", run };
	root.append(listOfKeys([...others, command]));
	root.hidden = true;
	return { root, command };
}

/** @param {HTMLElement} root */
export function fullScreenCommand(root) {
	return {
		name: "Full screen",
		keys: ["F"],
		face: icon("M1 1h5v2H3v3H1zM10 1h5v5h-2V3h-3zM1 10h2v3h3v2H1zM13 10h2v5h-5v-2h3z"),
		run: () =>
			void (document.fullscreenElement
				? document.exitFullscreen()
				: root.requestFullscreen?.()),
	};
}

/** First, back, play, forward and last, with a slider and the speed. */
export class Transport {
	#playFace = element("span", "", "Play");
	#slider = element("input", "ts-slider");
	#speed = element("select", "", ...SPEEDS.map((speed) => new Option(`${speed}/s`, `${speed}`)));

	/** @param {Player} player */
	constructor(player) {
		this.player = player;
		/** @type {Command[]} A presenter's clicker sends PageUp and PageDown. */
		this.commands = [
			{
				name: "First step",
				keys: ["Home"],
				run: () => player.goTo(0),
				face: icon("M2 2h2v12H2zM14 2v12L5 8z"),
			},
			{
				name: "Step back",
				keys: ["ArrowLeft", "PageUp"],
				run: () => player.goTo(player.step - 1),
				face: icon("M10 1.5 3.5 8l6.5 6.5 1.8-1.8L7.1 8l4.7-4.7z"),
			},
			{ name: "Play or pause", keys: [" "], run: () => player.playOrPause(), face: "" },
			{
				name: "Step forward",
				keys: ["ArrowRight", "PageDown"],
				run: () => player.goTo(player.step + 1),
				face: icon("M6 1.5 12.5 8 6 14.5l-1.8-1.8L8.9 8 4.2 3.3z"),
			},
			{
				name: "Last step",
				keys: ["End"],
				run: () => player.goTo(player.last),
				face: icon("M12 2h2v12h-2zM2 2v12l9-6z"),
			},
			{ name: "Slower", keys: ["["], run: () => player.changeSpeed(-1) },
			{ name: "Faster", keys: ["]"], run: () => player.changeSpeed(1) },
		];
		const buttons = this.commands.filter(({ face }) => face !== undefined).map(buttonFor);
		buttons[2].append(this.#playFace);
		buttons[2].className = "ts-play";
		Object.assign(this.#slider, { type: "range", max: player.last, ariaLabel: "Step" });
		this.#slider.addEventListener("input", () => player.goTo(this.#slider.valueAsNumber));
		this.#speed.ariaLabel = this.#speed.title = "Steps a second";
		this.#speed.addEventListener("change", () => (player.speed = Number(this.#speed.value)));
		this.root = element("div", "ts-transport", ...buttons, this.#speed, this.#slider);
	}

	update() {
		setText(this.#playFace, this.player.isPlaying ? "Pause" : "Play");
		this.#slider.value = `${this.player.step}`;
		this.#speed.value = `${this.player.speed}`;
	}
}
