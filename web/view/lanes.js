// Draws a lane for each process. Activities differ in height and pattern, as well as in colour.
import { element, reveal, shape, tintOf } from "./dom.js";

/** @import { Activity, Lane, Recording } from "./types.js" */

/** @type {Record<Activity, number>} The share of a lane's height that each takes. */
const HEIGHTS = { running: 0.7, ready: 0.3, waiting: 0.16, sleeping: 0.16, suspended: 0.05 };
const ACTIVITIES = /** @type {Activity[]} */ (Object.keys(HEIGHTS));
const PIXELS_AN_ARROW = 6; // when wake-ups are denser than this, none is drawn
const NARROWEST = { steps: 4, time: 0.001 };
const DRAG_PIXELS = 4;

/** @param {number} least */
function roundStep(least) {
	const power = 10 ** Math.floor(Math.log10(least));
	return [1, 2, 5, 10].map((digit) => digit * power).find((step) => step >= least) ?? least;
}

/**
 * The index of the last item whose position is at most `position`, or 0.
 * @param {number} count
 * @param {(index: number) => number} positionOf
 * @param {number} position
 */
function lastUpTo(count, positionOf, position) {
	let low = 0;
	for (let high = count - 1; low < high;) {
		const middle = Math.ceil((low + high) / 2);
		if (positionOf(middle) <= position) low = middle;
		else high = middle - 1;
	}
	return low;
}

/** @param {Activity} activity */
function key(activity) {
	const sample = shape("path", {
		d: "M0 10H28",
		class: `ts-${activity}-bar`,
		"stroke-width": 20 * HEIGHTS[activity],
	});
	return element("span", "", shape("svg", { viewBox: "0 0 28 20" }, sample), activity);
}

/**
 * Measured in time, such a run would have all its steps in one corner.
 * @param {Recording} recording
 */
function isMostlyOnePause({ steps }) {
	const length = steps[steps.length - 1].time - steps[0].time;
	return steps.some(({ time }, i) => i > 0 && time - steps[i - 1].time > 0.6 * length);
}

export class Lanes {
	#axis = shape("svg", { class: "ts-axis" });
	#plot = shape("svg", { class: "ts-plot" });
	#cursor = element("div", "ts-cursor"); // outside the plot, which is slow to paint again
	#names = element("div", "ts-lane-names");
	#scroller = element("div", "ts-lane-rows", this.#names, this.#cursor, this.#plot);
	legend = element(
		"div",
		"ts-legend",
		...ACTIVITIES.map(key),
		element("span", "", "\u2193 wakes"),
	);
	root = element("div", "ts-lanes", this.#scroller, this.#axis);
	#step = 0;
	#from = 0;
	#to = 1;
	#width = 0;
	#observer = new ResizeObserver(() => this.#draw());

	/**
	 * @param {Recording} recording
	 * @param {(step: number) => void} choose Called when the user points at a step.
	 */
	constructor(recording, choose) {
		this.recording = recording;
		/** @type {"steps" | "time"} */
		this.unit = recording.verdict || isMostlyOnePause(recording) ? "steps" : "time";
		this.rows = new Map(recording.lanes.map((lane, row) => [lane.key, row]));
		this.#names.append(
			...recording.lanes.map((lane) =>
				element("div", "", element("span", `ts-tag ${tintOf(lane.pid)}`, lane.name)),
			),
		);
		this.#plot.setAttribute("role", "img");
		this.#plot.setAttribute("aria-label", "What each process did, from left to right");
		this.#cursor.classList.toggle("ts-instant", !recording.verdict);
		if (recording.verdict?.loopStart !== undefined) {
			this.legend.append(element("span", "", "The shaded steps repeat for ever."));
		}
		this.#listen(choose);
		this.fit();
		this.#observer.observe(this.#plot);
	}

	destroy() {
		this.#observer.disconnect();
	}

	/** @param {(step: number) => void} choose */
	#listen(choose) {
		/** @param {MouseEvent} event */
		const pointedAt = (event) =>
			this.#from +
			((event.clientX - this.#plot.getBoundingClientRect().x) / this.#width) * this.#span;
		let grip = { position: 0, x: 0, isDrag: false };
		this.#plot.addEventListener("pointerdown", (event) => {
			grip = { position: pointedAt(event), x: event.clientX, isDrag: false };
			this.#plot.setPointerCapture(event.pointerId);
		});
		this.#plot.addEventListener("pointermove", (event) => {
			if (!this.#plot.hasPointerCapture(event.pointerId)) return;
			grip.isDrag ||= Math.abs(event.clientX - grip.x) > DRAG_PIXELS;
			if (grip.isDrag) this.#frame(this.#from + grip.position - pointedAt(event), this.#span);
		});
		this.#plot.addEventListener("click", (event) => {
			if (grip.isDrag) return;
			choose(lastUpTo(this.recording.steps.length, this.#positionOf, pointedAt(event)));
		});
		this.#plot.addEventListener(
			"wheel",
			(event) => {
				if (!event.ctrlKey && !event.metaKey) return;
				event.preventDefault();
				this.zoom(event.deltaY < 0 ? 1.25 : 0.8, pointedAt(event));
			},
			{ passive: false },
		);
	}

	/** @param {number} step */
	#positionOf = (step) => (this.unit === "steps" ? step : this.recording.steps[step].time);

	/** @param {{step: number, time: number}} item */
	#at = (item) => (this.unit === "steps" ? item.step : item.time);

	/** @param {number} position */
	#x = (position) => ((position - this.#from) / this.#span) * this.#width;

	get #span() {
		return this.#to - this.#from;
	}

	get #end() {
		const { steps } = this.recording;
		return this.unit === "steps" ? steps.length : steps[steps.length - 1].time;
	}

	/**
	 * @param {number} from
	 * @param {number} span
	 */
	#frame(from, span) {
		const start = this.#positionOf(0);
		span = Math.max(Math.min(span, this.#end - start), NARROWEST[this.unit]);
		this.#from = Math.max(Math.min(from, this.#end - span), start);
		this.#to = this.#from + span;
		this.#draw();
	}

	fit() {
		this.#frame(0, Infinity);
	}

	/**
	 * @param {number} factor
	 * @param {number} [fixed] The position that stays in its place; else the step is centred.
	 */
	zoom(factor, fixed) {
		const span = Math.max(this.#span / factor, NARROWEST[this.unit]);
		const share = fixed === undefined ? 0.5 : (fixed - this.#from) / this.#span;
		this.#frame((fixed ?? this.#positionOf(this.#step)) - share * span, span);
	}

	/** @param {"steps" | "time"} unit */
	measureIn(unit) {
		this.unit = unit;
		this.fit();
	}

	/** @param {number} step */
	show(step) {
		const position = this.#positionOf(step);
		this.#step = step;
		if (position < this.#from || position + Number(this.unit === "steps") > this.#to) {
			this.#frame(position - this.#span * (position < this.#from ? 0.8 : 0.2), this.#span);
		}
		this.#placeCursor();
		const name = this.#names.children[this.rows.get(this.recording.steps[step].actor) ?? -1];
		if (name) reveal(this.#scroller, name);
	}

	#placeCursor() {
		const left = this.#x(this.#positionOf(this.#step));
		// A row of a counterexample fills its column. An event of a run is an instant.
		const width = this.recording.verdict ? Math.max(this.#x(this.#step + 1) - left, 1) : 0;
		this.#cursor.style.translate = `${left}px`;
		this.#cursor.style.width = `${width}px`;
		this.#cursor.style.visibility = left < 0 || left > this.#width ? "hidden" : "";
	}

	/**
	 * @param {Lane} lane
	 * @param {number} middle
	 * @param {number} height
	 */
	*#bars({ slices }, middle, height) {
		/** @type {Map<Activity, [number, number][]>} */
		const spans = new Map([...ACTIVITIES].reverse().map((activity) => [activity, []]));
		const labels = [];
		let index = lastUpTo(slices.length, (i) => this.#at(slices[i]), this.#from);
		for (; index < slices.length && this.#at(slices[index]) <= this.#to; index++) {
			const slice = slices[index],
				drawn = slice.activity && spans.get(slice.activity);
			if (!drawn) continue;
			const left = Math.max(this.#x(this.#at(slice)), 0),
				last = drawn.at(-1);
			const end = index + 1 < slices.length ? this.#at(slices[index + 1]) : this.#end;
			const right = Math.max(Math.min(this.#x(end), this.#width), left + 1);
			if (last && left <= last[1]) last[1] = right;
			else drawn.push([left, right]);
			if (
				this.recording.processors > 1 &&
				slice.activity === "running" &&
				right - left > height / 2
			) {
				const place = { x: (left + right) / 2, y: middle, class: "ts-processor" };
				labels.push(shape("text", place, `${slice.processor}`));
			}
		}
		for (const [activity, drawn] of spans) {
			const d = drawn.map(([a, b]) => `M${a.toFixed(1)} ${middle}H${b.toFixed(1)}`).join("");
			const width = height * HEIGHTS[activity];
			if (d) yield shape("path", { d, class: `ts-${activity}-bar`, "stroke-width": width });
		}
		yield* labels;
	}

	/** @param {number} height */
	#arrows(height) {
		const seen = this.recording.wakeups.filter(
			(wakeup) => this.#at(wakeup) >= this.#from && this.#at(wakeup) <= this.#to,
		);
		let d = "";
		for (const wakeup of seen.length * PIXELS_AN_ARROW > this.#width ? [] : seen) {
			const from = this.rows.get(wakeup.waker),
				to = this.rows.get(wakeup.woken);
			if (from === undefined || to === undefined || from === to) continue;
			const way = Math.sign(to - from),
				barb = height / 7;
			const x = this.#x(this.#at(wakeup) + (this.recording.verdict ? 0.5 : 0)).toFixed(1),
				tip = (to + 0.5 - way * 0.15) * height;
			d +=
				`M${x} ${(from + 0.5) * height}V${tip}` +
				`m${-barb} ${-way * 2 * barb}L${x} ${tip}l${barb} ${-way * 2 * barb}`;
		}
		return shape("path", { d, class: "ts-wakeups" });
	}

	*#marks() {
		const { verdict, steps } = this.recording;
		/** @type {(from: number, to: number, name: string) => SVGElement} */
		const band = (from, to, name) =>
			shape("rect", {
				x: this.#x(from),
				width: Math.max(this.#x(to) - this.#x(from), 2),
				height: "100%",
				class: name,
			});
		if (verdict?.loopStart !== undefined)
			yield band(verdict.loopStart, steps.length, "ts-loop");
		if (verdict) yield band(verdict.marked, verdict.marked + 1, "ts-marked");
	}

	/** @param {number} height */
	#drawAxis(height) {
		const isSteps = this.unit === "steps",
			labels = [],
			{ verdict } = this.recording;
		const least = (this.#span * height * 3.5) / this.#width;
		const gap = roundStep(isSteps ? Math.max(least, 1) : least);
		const digits = Math.max(0, -Math.floor(Math.log10(gap)));
		const markedX = verdict ? this.#x(verdict.marked + 0.5) : -Infinity;
		let grid = "";
		for (let tick = Math.ceil(this.#from / gap) * gap; tick <= this.#to; tick += gap) {
			const x = this.#x(isSteps ? tick - (verdict ? 0.5 : 1) : tick);
			if (x < 0 || x > this.#width - height || Math.abs(x - markedX) < 3 * height) continue;
			if (!isSteps) grid += `M${x.toFixed(1)} 0v${height * this.rows.size}`;
			labels.push(
				shape("text", { x, y: "50%" }, isSteps ? `${tick}` : `${tick.toFixed(digits)} ms`),
			);
		}
		if (markedX >= 0 && markedX <= this.#width) {
			const x = Math.min(markedX, this.#width - 2.3 * height);
			labels.push(shape("text", { x, y: "50%", class: "ts-wrong" }, "\u25b2 goes wrong"));
		}
		this.#axis.replaceChildren(...labels);
		return shape("path", { d: grid, class: "ts-grid" });
	}

	#draw() {
		this.#width = this.#plot.getBoundingClientRect().width;
		const height = this.#names.getBoundingClientRect().height / this.rows.size;
		if (this.#width === 0 || !(height > 0)) return;
		this.#plot.replaceChildren(
			...this.#marks(),
			this.#drawAxis(height),
			...this.recording.lanes.flatMap((lane, i) => [
				...this.#bars(lane, (i + 0.5) * height, height),
			]),
			this.#arrows(height),
		);
		this.#placeCursor();
	}
}
