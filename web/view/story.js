// Makes a step of each row in the table that check prints for a counterexample.
import { placeIn } from "./places.js";

/** @import { Trace } from "./bytes.js" */
/** @import { Script } from "./recording.js" */
/** @import { Tables } from "./tables.js" */
/** @import { Run, Use, Variable } from "./types.js" */

/**
 * A step of the file of --json, with what check/story/scenes.c adds for the view.
 * @typedef {object} Row
 * @property {string} process
 * @property {string} kind
 * @property {string} text
 * @property {string | null} file
 * @property {number | null} line
 * @property {number} gap
 * @property {number} pid
 * @property {number} moment
 * @property {number} events
 * @property {number} printed
 * @property {number} [woken] A pid.
 * @property {number} [semaphore]
 * @property {string} [variable]
 */

/**
 * @typedef {object} Story
 * @property {string} verdict
 * @property {string} explanation
 * @property {string} remark
 * @property {number | null} marked_step
 * @property {number | null} loop_start
 * @property {Row[]} steps
 * @property {{moment: number, events: number}} end
 * @property {{name: string, value: string, step?: number}[]} values From that step on.
 */

/**
 * @param {Row} row
 * @returns {Use}
 */
function useIn({ kind, text }) {
	if (kind === "read") return "read";
	return text.includes("(store buffer)") ? "write is buffered" : "written";
}

/**
 * @param {Story} story
 * @param {number} step
 * @returns {Variable[]}
 */
function variablesAt({ values, steps }, step) {
	/** @type {Map<string, Variable>} */
	const variables = new Map();
	const row = steps[step];
	for (const { name, value, step: from = -1 } of values) {
		if (from > step) break;
		const was = variables.get(name)?.value;
		const use = row?.variable === name ? useIn(row) : "";
		variables.set(name, {
			name,
			value,
			use,
			was: from === step && was !== value ? was : undefined,
		});
	}
	return [...variables.values()].sort((a, b) =>
		a.name.localeCompare(b.name, "en", { numeric: true }),
	);
}

/** @param {Row} row */
function sentencesOf({ process, kind, text, gap }) {
	const sentence = kind === "preempted" ? `${process} is preempted.` : `${process}: ${text}`;
	return gap > 0 ? [`(After ${gap} more steps.)`, sentence] : [sentence];
}

/**
 * @param {Trace} trace
 * @param {Tables} tables
 * @param {Story} story
 * @param {Run} run
 * @returns {Script}
 */
export function scriptOfStory(trace, tables, story, { sources = [], outputSkipped = 0 }) {
	// The row for a write that leaves a store buffer is a copy of an earlier one.
	const latest = { moment: 0, events: 0, printed: 0 };
	/** @param {{moment: number, events: number}} row */
	const momentOf = ({ moment, events }) => ({
		moment: (latest.moment = Math.max(moment - trace.firstMoment, latest.moment)),
		events: (latest.events = Math.max(events - trace.lost, latest.events)),
	});
	/** @type {Script} */
	const script = {
		steps: [],
		moments: [],
		wakeups: [],
		variablesAt: (step) => variablesAt(story, step),
	};
	/** @type {Map<number, number>} */
	const keys = new Map();
	for (const [step, row] of story.steps.entries()) {
		const when = momentOf(row);
		tables.seek(when.moment);
		if (row.kind !== "end") keys.set(row.pid, tables.keyOf(row.pid));
		const actor = keys.get(row.pid) ?? -1;
		const isActing = !["preempted", "wake"].includes(row.kind);
		if (row.woken !== undefined) {
			script.wakeups.push({ step, time: step, waker: actor, woken: tables.keyOf(row.woken) });
		}
		script.moments.push({ ...when, acting: isActing ? actor : undefined });
		script.steps.push({
			time: step,
			sentences: sentencesOf(row),
			actor,
			place: placeIn(sources, row.file ?? "", row.line ?? 0),
			isSwitch: row.process !== story.steps[step - 1]?.process,
			printed: (latest.printed = Math.max(row.printed - outputSkipped, latest.printed)),
			queue:
				row.semaphore === undefined ? undefined : `${tables.semaphoreKey(row.semaphore)}`,
		});
	}
	const repeats = story.loop_start !== null && story.loop_start < story.steps.length;
	script.moments.push(momentOf(story.end));
	script.steps.push({
		time: story.steps.length,
		actor: -1,
		place: undefined,
		isSwitch: false,
		printed: Infinity,
		sentences: [
			repeats
				? `It repeats for ever from step ${(story.loop_start ?? 0) + 1}.`
				: story.explanation.split("\n")[0],
		],
	});
	script.verdict = {
		word: story.verdict,
		explanation: story.explanation,
		remark: story.remark.replace(/^>> /, "").replace(/\s+/g, " ").trim(),
		marked: story.marked_step ?? story.steps.length,
		loopStart: story.loop_start ?? undefined,
	};
	return script;
}
