// The counterexamples that `turnstile check` found in the examples when the site was built.
import { onPick } from "../view/dom.js";
import { openRecording, View } from "../view/index.js";
import { loadJson } from "./assets.js";
import { notifyOf, part } from "./parts.js";

/** @typedef {{program: string, file: string, verdict: string, summary: string}} Entry */

const FIRST = "lost_update.c";

export class Counterexamples {
	/** @type {View | undefined} */
	view;
	list = part("counterexample-list", HTMLSelectElement);

	constructor() {
		onPick(this.list, () => this.open().catch(notifyOf));
		// The list keeps the focus if it closes unchanged, and a clicker must still step.
		this.list.addEventListener("keydown", (event) => {
			if (event.key !== " ")
				this.view?.root.dispatchEvent(new KeyboardEvent("keydown", event));
		});
	}

	async show() {
		/** @type {Entry[]} */
		const entries = await loadJson("counterexamples/index.json");
		if (this.list.length > 0) return this.view?.focus();
		this.list.append(
			...entries.map(
				({ program, verdict }) =>
					new Option(`${program}: ${verdict}`, program, false, program === FIRST),
			),
		);
		await this.open();
	}

	async open() {
		const index = this.list.selectedIndex;
		/** @type {Entry} */
		const { file, summary } = (await loadJson("counterexamples/index.json"))[index];
		const recording = await openRecording(await loadJson(`counterexamples/${file}`));
		if (index !== this.list.selectedIndex) return;
		part("counterexample-summary").textContent = summary;
		this.view?.destroy();
		this.view = new View(part("counterexample"), recording);
		this.view.focus();
	}
}
