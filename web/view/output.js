// Shows what had been printed by a step.
import { element, setText } from "./dom.js";

const MOST_BYTES = 8192;
// eslint-disable-next-line no-control-regex
const TERMINAL_CODES = /\x1b\[[0-9;?]*[A-Za-z]?|[\x00-\x08\x0b-\x1f\x7f]/g;
// eslint-disable-next-line no-control-regex
const ERASED_LINE = /^.*\r\x1b\[K/gm;
const utf8 = new TextDecoder();

export class OutputPane {
	#text = element("pre", "ts-text");
	root = element(
		"section",
		"ts-pane ts-output",
		element("h3", "ts-heading", "Output"),
		this.#text,
	);

	/** @param {Uint8Array} output */
	constructor(output) {
		this.output = output;
		this.#text.tabIndex = 0;
	}

	/** @param {number} printed */
	show(printed) {
		const bytes = this.output.subarray(0, printed).subarray(-MOST_BYTES);
		const text = utf8.decode(bytes).replace(ERASED_LINE, "").replace(TERMINAL_CODES, "");
		setText(this.#text, text.trimEnd());
		this.#text.scrollTop = this.#text.scrollHeight;
	}
}
