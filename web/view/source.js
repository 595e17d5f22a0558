// Shows the source file around the step's line, and where in it the other processes are.
import { element, reveal, setText, tintOf } from "./dom.js";

/** @import { Place, Process, Source } from "./types.js" */

const REACH = 150; // lines on each side; a file may be far too long to draw whole
const MOST_TAGS = 6; // on one line
const MARGIN = 0.15; // of the pane, above and below the line

export class SourcePane {
	#heading = element("h3", "ts-heading", "Source");
	#lines = element("div", "ts-lines");
	root = element("section", "ts-pane ts-source", this.#heading, this.#lines);
	/** @type {Source | undefined} */
	#source;
	/** @type {Map<number, HTMLElement>} */
	#rows = new Map();

	constructor() {
		this.#lines.tabIndex = 0;
	}

	/**
	 * @param {Source} source
	 * @param {number} middle
	 */
	#draw(source, middle) {
		const first = Math.max(1, middle - REACH);
		this.#source = source;
		this.#rows = new Map(
			source.text
				.trimEnd()
				.split("\n")
				.slice(first - 1, middle + REACH)
				.map((text, index) => [
					first + index,
					element(
						"div",
						"ts-line",
						element("span", "ts-number", `${first + index}`),
						element("code", "", text),
					),
				]),
		);
		this.#lines.replaceChildren(...this.#rows.values());
	}

	/** @param {[Process, Place][]} whereabouts */
	#tag(whereabouts) {
		/** @type {Map<number, number>} */
		const crowds = new Map();
		for (const [{ pid, name }, { line }] of whereabouts) {
			const crowd = (crowds.get(line) ?? 0) + 1;
			crowds.set(line, crowd);
			if (crowd > MOST_TAGS) continue;
			this.#rows.get(line)?.append(element("span", `ts-tag ${tintOf(pid)}`, name));
		}
		for (const [line, crowd] of crowds) {
			if (crowd <= MOST_TAGS) continue;
			this.#rows
				.get(line)
				?.append(element("span", "ts-tag", `and ${crowd - MOST_TAGS} more`));
		}
	}

	/**
	 * @param {Place | undefined} place The place to bring into sight.
	 * @param {boolean} isCurrent Whether the step was taken there.
	 * @param {[Process, Place][]} whereabouts
	 */
	show(place, isCurrent, whereabouts) {
		setText(
			this.#heading,
			place ? `${place.file}${isCurrent ? `:${place.line}` : ""}` : "Source",
		);
		if (!place?.source) {
			this.#source = undefined;
			this.#lines.replaceChildren(
				element(
					"p",
					"ts-empty",
					place
						? "The recording does not hold this file."
						: "No step was taken at a line of a program.",
				),
			);
			return;
		}
		if (place.source !== this.#source || !this.#rows.has(place.line)) {
			this.#draw(place.source, place.line);
		}
		for (const tag of this.#lines.querySelectorAll(".ts-tag")) tag.remove();
		this.#lines.querySelector(".ts-current")?.classList.remove("ts-current");
		this.#tag(whereabouts.filter(([, { source }]) => source === place.source));
		const row = this.#rows.get(place.line);
		row?.classList.toggle("ts-current", isCurrent);
		if (row) reveal(this.#lines, row, MARGIN);
	}
}
