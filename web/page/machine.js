// The machine as the page shows it: its terminal, its live tables, its speed, and Stop.
import { Board } from "../view/index.js";
import { loadKernel, loadModule } from "./assets.js";
import { button, notifyOf, part } from "./parts.js";
import { openTerminal } from "./terminal.js";

/**
 * @typedef {import("../machine/worker.js").News} News
 * @typedef {object} Launch
 * @property {import("../compiler/compile.js").Built} [built] else the shell
 * @property {import("../view/types.js").Source} [source] of that program
 * @property {string} [command] to type at the prompt
 * @property {string} [speed] for that command, unless the user has chosen slow motion
 */

const STOPPED = 124;
const FULL_SPEED = "0";
const PAUSED = "Infinity";
const CONTROL_C = "\x03";
const RESET = "\x1bc";
const STOP_PATIENCE_MS = 5000;
const SLIDES_MS = { shortest: 50, longest: 400 };
/** @type {Record<number, string>} see include/tools/run.h */
const ENDINGS = {
	0: "Finished.",
	1: "Failed.",
	3: "Deadlocked.",
	[STOPPED]: "Stopped.",
};
const HOW_TO_GO_ON = "Paused. Choose a speed to go on.";
const AT_PAUSE = "Waiting for you: Enter goes on, and q stops.";
const CRASHED = "The machine crashed. A program may have overwritten the kernel's memory.";

export class Machine {
	/** @type {Worker | undefined} */
	worker;
	/** @type {Launch} */
	launch = {};
	chosenSpeed = FULL_SPEED;
	isStopping = false;
	/** What the machine does, unless it is paused. */
	doing = "";
	onStart = () => {};
	/** Hears which command the terminal now shows, if any. @type {(command?: string) => void} */
	onCommand = () => {};
	terminal = openTerminal(part("terminal"));
	board = new Board(part("board"));
	speed = part("speed", HTMLSelectElement);

	/** @param {(run: import("../view/types.js").Run) => void} onRun */
	constructor(onRun) {
		this.onRun = onRun;
		this.terminal.onData((keys) => {
			if (keys === CONTROL_C && this.launch.built?.hasShell === false) this.stop();
			else this.send({ keys });
		});
		this.speed.onchange = () => this.setSpeed((this.chosenSpeed = this.speed.value));
		button("stop").addEventListener("click", () => this.stop());
		button("shell").onclick = () => this.start({}).then(() => this.takeKeys());
	}

	/** @param {import("../machine/worker.js").Order} order */
	send(order) {
		this.worker?.postMessage(order);
	}

	/** @param {string} value */
	setSpeed(value) {
		this.speed.value = value;
		this.send({ pause: Number(value) });
		if (part("state").dataset.state === "busy") this.showState("busy", this.doing);
	}

	/** @param {"busy" | "prompt" | "ended"} state @param {string} text */
	showState(state, text) {
		const isHeld = state === "busy" && this.worker && !this.isStopping;
		this.doing = text;
		part("state").dataset.state = state;
		part("state").textContent = isHeld && this.speed.value === PAUSED ? HOW_TO_GO_ON : text;
		button("stop").disabled = state === "ended";
	}

	/** Ends the machine at once. @param {string} text */
	end(text) {
		this.worker?.terminate();
		this.worker = undefined;
		this.setSpeed(this.chosenSpeed);
		this.showState("ended", text);
	}

	/** Step through offers only the run that the terminal shows. @param {string} [command] */
	beginRun(command) {
		button("step-through").disabled = true;
		this.onCommand(command);
	}

	/** Takes the last run off the screen. @param {string} [command] that comes next */
	clear(command) {
		this.terminal.write(RESET);
		this.board.show({ running: [null], ready: [], sleeping: [], semaphores: [] });
		this.beginRun(command);
	}

	/** Boots a fresh machine. @param {Launch} launch */
	async start(launch) {
		this.onStart();
		this.end("");
		const worker = (this.worker = new Worker("machine.js", { type: "module" }));
		Object.assign(this, { launch, isStopping: false });
		this.showState("busy", launch.source ? `Running ${launch.source.path}` : "Booting");
		this.clear(launch.command);
		worker.onmessage = ({ data }) => worker === this.worker && this.hear(data);
		worker.onerror = (event) =>
			this.end(`The emulator failed: ${event.message ?? "no script"}`);
		this.setSpeed((this.chosenSpeed === FULL_SPEED && launch.speed) || this.chosenSpeed);
		if (launch.command) this.send({ keys: `${launch.command}\r` });
		try {
			const [v86, files] = await Promise.all([loadModule("v86.wasm"), loadKernel()]);
			// A program's schedule varies from run to run. A lecturer's demo should not.
			const seed = launch.built ? 1 + Math.floor(Math.random() * 1e9) : 1;
			worker.postMessage({ boot: { v86, files, program: { ...launch.built, seed } } });
		} catch (error) {
			this.end("The machine could not start.");
			notifyOf(error);
		}
	}

	/** The kernel gets a moment to say where each process is. A second press does not wait. */
	stop() {
		const { worker } = this;
		if (!worker) return;
		if (this.isStopping) return this.end(ENDINGS[STOPPED]);
		this.isStopping = true;
		this.showState("busy", "Stopping");
		this.send({ stop: true });
		setTimeout(() => worker === this.worker && this.end(ENDINGS[STOPPED]), STOP_PATIENCE_MS);
	}

	/** On a phone the focus would bring up a keyboard, so there the user taps the terminal. */
	takeKeys() {
		if (matchMedia("(pointer: fine)").matches) this.terminal.focus();
	}

	/** @param {News} news */
	hear({ output, snapshot, run, phase, command, wantsInput, end }) {
		const { worker, launch } = this;
		if (output)
			this.terminal.write(output, () => worker?.postMessage({ shown: output.length }));
		if (snapshot) {
			const slide = Math.max(SLIDES_MS.shortest, 0.8 * Number(this.speed.value));
			this.board.show(snapshot, { slide: Math.min(slide, SLIDES_MS.longest) });
		}
		if (run) {
			button("step-through").disabled = false;
			const title = run.title || launch.source?.path;
			this.onRun({ ...run, title, sources: launch.source ? [launch.source] : [] });
			this.setSpeed(this.chosenSpeed);
		}
		if (wantsInput && (launch.built || launch.command)) this.takeKeys();
		if (this.isStopping && !end) return;
		if (phase === "prompt") this.showState("prompt", "Ready.");
		if (phase === "pause") this.showState("prompt", AT_PAUSE);
		if (phase === "command") {
			this.showState("busy", "Running a command");
			this.beginRun(command);
		}
		if (end) {
			const status = this.isStopping ? STOPPED : end.status;
			this.end(
				status === undefined
					? CRASHED
					: (ENDINGS[status] ?? `Ended with status ${status}.`),
			);
		}
	}
}
