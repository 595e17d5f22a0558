// The Run button: compiles the editor's program, shows the messages, and boots the result.
import { element } from "../view/dom.js";
import { loadKernel, loadModule } from "./assets.js";
import { button, notifyOf, part } from "./parts.js";
import { LONGEST_PROGRAM } from "./programs.js";

/** @typedef {import("../compiler/tcc.js").Message} Message */

const MOST_MESSAGES = 100;

export class Runner {
	/** @type {Worker | undefined} It is kept between compilations. */
	worker;
	isCompiling = false;

	/**
	 * @param {import("./machine.js").Machine} machine
	 * @param {import("./editor.js").Editor} editor
	 */
	constructor(machine, editor) {
		this.machine = machine;
		this.editor = editor;
		button("stop").addEventListener("click", () => this.isCompiling && this.cancel("Stopped."));
	}

	/** @param {string} [state] what to say, unless something else has taken the machine */
	cancel(state) {
		if (!this.isCompiling) return;
		this.worker?.terminate();
		Object.assign(this, { worker: undefined, isCompiling: false });
		if (state) this.machine.end(state);
	}

	/** @param {import("./programs.js").Program} program */
	async run(program) {
		this.cancel();
		if (program.text.length > LONGEST_PROGRAM) {
			const text = `the page compiles at most ${LONGEST_PROGRAM} characters`;
			return this.show([{ severity: "error", line: 0, text }]);
		}
		const worker = (this.worker ??= new Worker("compiler.js", { type: "module" }));
		this.isCompiling = true;
		this.machine.end("");
		this.machine.showState("busy", `Compiling ${program.name}`);
		worker.onmessage = ({ data }) => worker === this.worker && this.finish(program, data);
		worker.onerror = (event) =>
			this.cancel(`The compiler failed: ${event.message ?? "no script"}`);
		try {
			const [tcc, files] = await Promise.all([loadModule("tcc.wasm"), loadKernel()]);
			worker.postMessage({ tcc, files, program });
		} catch (error) {
			this.cancel("The compiler could not start.");
			notifyOf(error);
		}
	}

	/**
	 * @param {import("./programs.js").Program} program
	 * @param {import("../compiler/compile.js").Compiled} compiled
	 */
	finish({ name, text }, { messages, built }) {
		this.isCompiling = false;
		this.show(messages);
		if (!built) {
			this.machine.clear();
			this.machine.end(`${name} does not compile.`);
			const line = messages.find(({ severity }) => severity === "error")?.line;
			if (line) this.editor.goTo(line);
			return;
		}
		this.machine.start({ built, source: { path: name, text } });
		part("machine-bar").scrollIntoView({ block: "nearest" });
	}

	/** @param {Message[]} all */
	show(all) {
		// tcc stops at its first error, so that comes last.
		const messages = all.slice(-MOST_MESSAGES);
		this.editor.mark(messages);
		part("messages").replaceChildren(
			...messages.toReversed().map(({ severity, line, text }) => {
				const place = line > 0 ? `Line ${line}: ` : "";
				const row = element(
					"button",
					severity,
					element("b", "", `${place}${severity}: `),
					text,
				);
				row.onclick = () => this.editor.goTo(line);
				return element("li", "", row);
			}),
		);
	}
}
