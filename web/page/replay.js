// The latest finished run, in the view. It is decoded only when somebody looks.
import { decodeRun, View } from "../view/index.js";
import { loadJson } from "./assets.js";
import { part } from "./parts.js";

export class Replay {
	/** @type {import("../view/types.js").Run | undefined} one that has not been shown yet */
	waiting;
	/** @type {View | undefined} */
	view;

	/** @param {import("../view/types.js").Run} run */
	offer(run) {
		this.waiting = run;
	}

	async show() {
		const kernelSources = this.waiting ? await loadJson("sources.json") : [];
		const run = this.waiting;
		if (run) {
			const recording = decodeRun({
				...run,
				sources: [...(run.sources ?? []), ...kernelSources],
			});
			this.waiting = undefined;
			this.view?.destroy();
			part("replay").replaceChildren();
			this.view = new View(part("replay"), recording);
		}
		this.view?.focus();
	}
}
