// Turns what a run has left into a recording that the view can step through.
import { STATE, readTrace } from "./bytes.js";
import { scriptOfRun } from "./run.js";
import { scriptOfStory } from "./story.js";
import { Tables } from "./tables.js";

/** @import { Moment } from "./tables.js" */
/** @import { Activity, Lane, Recording, Run, Step, Variable, Verdict, Wakeup } from "./types.js" */

const FORMAT = "turnstile-recording",
	VERSION = 1;

/**
 * A step of a run may hold several events, each with its own time.
 * @typedef {object} Times
 * @property {(key: number) => number} [timeOf] Of that process's last event.
 * @property {(key: number) => number | undefined} [wakeTimeOf]
 */

/**
 * The steps, and where each is in the trace.
 * @typedef {object} Script
 * @property {Step[]} steps
 * @property {(Moment & Times)[]} moments
 * @property {Wakeup[]} wakeups
 * @property {(step: number) => Variable[]} variablesAt
 * @property {Verdict} [verdict]
 */

/** @type {Record<number, Activity | null>} */
const ACTIVITIES = {
	[STATE.free]: null,
	[STATE.current]: "running",
	[STATE.ready]: "ready",
	[STATE.sleeping]: "sleeping",
	[STATE.receivingTimed]: "sleeping",
	[STATE.suspended]: "suspended",
};

/**
 * @param {Tables} tables
 * @param {Script} script
 */
function lanesOf(tables, { steps, moments }) {
	/** @type {Map<number, Lane>} */
	const lanes = new Map();
	/** @type {(Lane | undefined)[]} */
	const laneOfPid = [];
	for (const [step, when] of moments.entries()) {
		/** @type {(lane: Lane, activity: Activity | null, cpu: number, at?: number) => void} */
		const extend = ({ slices, key }, activity, processor, at) => {
			if (slices.at(-1)?.activity === activity) return;
			slices.push({
				activity,
				step,
				processor,
				time: at ?? when.timeOf?.(key) ?? steps[step].time,
			});
		};
		tables.seek(when.moment);
		for (let pid = tables.trace.processors; pid < tables.pidLimit; pid++) {
			const key = tables.keyOf(pid),
				state = tables.stateOf(pid, when),
				former = laneOfPid[pid];
			// The process that takes a step of a counterexample is running, however the step ends.
			if (former && former.key === when.acting) {
				extend(former, "running", 0);
				continue;
			}
			if (former && (former.key !== key || state === STATE.free)) extend(former, null, 0);
			if (state === STATE.free) continue;
			const lane = lanes.get(key) ?? {
				key,
				pid,
				name: tables.trace.subjects[key].name,
				slices: [],
			};
			lanes.set(key, (laneOfPid[pid] = lane));
			// On several processors, a woken process may wait a while and still run in this step.
			const wakeTime = when.wakeTimeOf?.(key);
			if (wakeTime !== undefined) extend(lane, "ready", 0, wakeTime);
			const isAsleep = state === STATE.onLock && tables.awaitsClock(pid);
			extend(
				lane,
				isAsleep ? "sleeping" : (ACTIVITIES[state] ?? "waiting"),
				tables.processorOf(pid),
			);
		}
	}
	return [...lanes.values()];
}

/**
 * Throws an Error if the bytes are not a whole trace.
 * @param {Run} run
 * @returns {Recording}
 */
export function decodeRun(run) {
	const trace = readTrace(run.trace),
		tables = new Tables(trace);
	const script = run.story
		? scriptOfStory(trace, tables, run.story, run)
		: scriptOfRun(trace, run);
	const warnings = [];
	if (trace.lost > 0)
		warnings.push(`The ring overflowed: the first ${trace.lost} events are lost.`);
	if (trace.namesRanOut)
		warnings.push("The table of names overflowed: some processes are missing.");
	return {
		title: run.title ?? "A run",
		warnings,
		steps: script.steps,
		lanes: lanesOf(tables, script),
		wakeups: script.wakeups,
		processors: trace.processors,
		snapshotAt: (step) => tables.snapshot(script.moments[step]),
		variablesAt: script.variablesAt,
		output: run.output ?? new Uint8Array(),
		verdict: script.verdict,
	};
}

/**
 * The names of the files that a trace has lines in, for a caller that fetches sources on demand.
 * @param {Uint8Array} trace
 */
export function filesOf(trace) {
	return [...new Set([...readTrace(trace).sites.values()].map(({ file }) => file))];
}

/** @param {string} base64 Of bytes in zlib's format. */
async function unpack(base64) {
	const text = atob(base64),
		packed = new Uint8Array(text.length);
	for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
	const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
	return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Opens what tools/host/view_file.py has written: the data of a .html trace, or of an example.
 * @param {Omit<Run, "trace" | "output"> & {format: string, version: number, trace: string,
 *     output: string}} saved
 */
export async function openRecording(saved) {
	if (saved.format !== FORMAT || saved.version !== VERSION) {
		throw new Error(`this is not a ${FORMAT} of version ${VERSION}`);
	}
	return decodeRun({
		...saved,
		trace: await unpack(saved.trace),
		output: await unpack(saved.output),
	});
}
