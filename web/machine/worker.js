// Runs one session in step with the wall clock, away from the page, which can always end it.
import { openKernel } from "../kernel.js";
import { Session } from "./session.js";

/**
 * @typedef {{v86: WebAssembly.Module, files: import("../kernel.js").KernelFiles,
 *     program: ConstructorParameters<typeof Session>[2]}} Boot
 * @typedef {{boot?: Boot, keys?: string, pause?: number, shown?: number, stop?: true}} Order
 * @typedef {object} News
 * @property {Uint8Array} [output]
 * @property {import("../view/types.js").Snapshot} [snapshot]
 * @property {import("../view/types.js").Run} [run]
 * @property {Session["phase"]} [phase]
 * @property {string} [command] the latest, with each phase
 * @property {boolean} [wantsInput] said once, when a process first reads the console
 * @property {{status: number | undefined}} [end] there is no status after a crash
 */

const TURN_MS = 12;
const REST_MS = 8;
const MOST_BEHIND_MS = 100;
const SNAPSHOT_MS = 60;
const MASKED_SNAPSHOT_MS = 500;
const MOST_UNSHOWN_BYTES = 32 << 10;

/** @type {Session} */
let session;
/** How long each change of the tables stays on show, in milliseconds; 0 for full speed. */
let pause = 0;
let isStopping = false;
let typedEarly = "";
/** How much of the guest's time is due. */
let owed = 0;
let unshownBytes = 0;
let [lastTurn, lastSnapshot, lastMove] = [0, 0, 0];
/** What the page knows already. */
const told = { snapshot: "", places: "", eventCount: 0, phase: "", wantsInput: false };
// A message to oneself lets orders in, without the delay of a timer.
const wakeUp = new MessageChannel();

const tell = (/** @type {News} */ news) => postMessage(news);

function tellOutput() {
	const output = session.reworded(session.line.take());
	unshownBytes += output.length;
	if (output.length > 0) tell({ output });
}

function tellPhase() {
	const { phase, command } = session;
	if (phase !== told.phase) tell({ phase: (told.phase = phase), command });
}

function tellSnapshot() {
	const snapshot = session.snapshot();
	const text = JSON.stringify(snapshot);
	// A sleeper's time counts down without anything having moved.
	const places = JSON.stringify(snapshot, (key, value) => (key === "note" ? undefined : value));
	lastSnapshot = performance.now();
	if (text !== told.snapshot) tell({ snapshot });
	if (places !== told.places) lastMove = lastSnapshot;
	Object.assign(told, { snapshot: text, places, eventCount: session.eventCount });
}

/** While interrupts are masked the tables may be half changed, so it prefers another moment. */
function isSnapshotDue() {
	const age = performance.now() - lastSnapshot;
	const isSettled = session.computer.isBetweenKernelCalls;
	if (!session.hasBooted) return false;
	if (isSlow() && isSettled && session.eventCount !== told.eventCount) return true;
	return age > (isSettled ? SNAPSHOT_MS : MASKED_SNAPSHOT_MS);
}

function isSlow() {
	return pause > 0 && session.isAtWork && !isStopping;
}

function mayRun() {
	if (isStopping) return !session.hasEnded;
	const isHeld = isSlow() && performance.now() - lastMove < pause;
	const unshown = unshownBytes + session.line.fresh.length;
	return owed > 0 && unshown < MOST_UNSHOWN_BYTES && !isHeld && !session.hasEnded;
}

function takeTurn() {
	const start = performance.now();
	owed = Math.min(owed + start - lastTurn, MOST_BEHIND_MS);
	lastTurn = start;
	while (mayRun() && performance.now() - start < TURN_MS) {
		const before = session.computer.time;
		session.runSlice(isSlow());
		owed -= session.computer.time - before;
		if (isSnapshotDue()) tellSnapshot();
	}
	tellOutput();
	if (session.hasEnded) tellSnapshot();
	tellPhase();
	if (session.line.wantsInput && !told.wantsInput) tell({ wantsInput: (told.wantsInput = true) });
	if (session.hasEnded) tell({ end: { status: session.computer.status } });
	else if (mayRun()) wakeUp.port2.postMessage(0);
	else setTimeout(takeTurn, REST_MS);
}

async function boot(/** @type {Boot} */ { v86, files, program }) {
	const starting = new Session(v86, openKernel(files), program);
	await starting.computer.ready;
	session = starting;
	session.onRecording = (run) => {
		// A quick command may begin and end within one turn.
		if (session.phase === "command") tellPhase();
		tell({ run });
	};
	session.type(typedEarly);
	wakeUp.port1.onmessage = takeTurn;
	takeTurn();
}

onmessage = (/** @type {MessageEvent<Order>} */ { data: order }) => {
	// The page hears of an error in a timer, but not of one in a promise.
	if (order.boot)
		boot(order.boot).catch((error) =>
			setTimeout(() => {
				throw error;
			}),
		);
	if (order.keys && session) session.type(order.keys);
	else typedEarly += order.keys ?? "";
	pause = order.pause ?? pause;
	unshownBytes -= order.shown ?? 0;
	if (order.stop && !session?.hasBooted) tell({ end: { status: undefined } });
	else if (order.stop) session.stop();
	isStopping ||= order.stop ?? false;
};
