// Runs one session in step with the wall clock, away from the page, which can always end it.
import { openKernel } from "../kernel.js";
import { Session } from "./session.js";

/**
 * @typedef {{v86: WebAssembly.Module, files: import("../kernel.js").KernelFiles,
 *     image: Uint8Array, options: string}} Boot
 * @typedef {{boot?: Boot, keys?: string, speed?: number, shown?: number, stop?: true}} Order
 * @typedef {object} News
 * @property {Uint8Array} [output]
 * @property {import("../view/types.js").Snapshot} [snapshot]
 * @property {import("../view/types.js").Run} [run]
 * @property {Session["phase"]} [phase]
 * @property {{status: number | undefined}} [end] there is no status after a crash
 */

const TURN_MS = 12;
const REST_MS = 8;
const MOST_BEHIND_MS = 100;
const SNAPSHOT_MS = 60;
const MASKED_SNAPSHOT_MS = 500;
const MOST_UNSHOWN_BYTES = 32 << 10;
const TIMEOUT_HEADING = "timeout: the run did not end in time";

/** @type {Session} */
let session;
let speed = 1;
let isStopping = false;
let typedEarly = "";
/** How much of the guest's time is due. */
let owed = 0;
let unshownBytes = 0;
let [lastTurn, lastSnapshot] = [0, 0];
/** What the page knows already. */
const told = { snapshot: "", phase: "" };
// A message to oneself lets orders in, without the delay of a timer.
const wakeUp = new MessageChannel();

const tell = (/** @type {News} */ news) => postMessage(news);

function tellOutput() {
	let output = session.line.take();
	if (isStopping) {
		const text = new TextDecoder().decode(output);
		output = new TextEncoder().encode(text.replace(TIMEOUT_HEADING, "stopped: at your request"));
	}
	unshownBytes += output.length;
	if (output.length > 0) tell({ output });
}

/** While interrupts are masked the tables may be half changed, so it prefers another moment. */
function tellSnapshot() {
	const pause = session.computer.isBetweenKernelCalls ? SNAPSHOT_MS : MASKED_SNAPSHOT_MS;
	if (!session.hasEnded && performance.now() - lastSnapshot < pause) return;
	const snapshot = session.snapshot();
	lastSnapshot = performance.now();
	if (JSON.stringify(snapshot) !== told.snapshot) tell({ snapshot });
	told.snapshot = JSON.stringify(snapshot);
}

function takeTurn() {
	const start = performance.now();
	const rate = session.isAtWork ? speed : 1;
	const canRun = () => owed > 0 && unshownBytes + session.line.fresh.length < MOST_UNSHOWN_BYTES;
	owed = Math.min(owed + (start - lastTurn) * rate, MOST_BEHIND_MS * rate);
	lastTurn = start;
	for (const wasAtWork = session.isAtWork; canRun() && !session.hasEnded; ) {
		const before = session.computer.time;
		session.runSlice();
		owed -= session.computer.time - before;
		if (session.isAtWork !== wasAtWork) owed = 0;
		if (performance.now() - start > TURN_MS) break;
	}
	if (isStopping) session.stop();
	tellOutput();
	if (session.hasBooted) tellSnapshot();
	if (session.phase !== told.phase) tell({ phase: (told.phase = session.phase) });
	if (session.hasEnded || isStopping) tell({ end: { status: session.computer.status } });
	else if (canRun()) wakeUp.port2.postMessage(0);
	else setTimeout(takeTurn, REST_MS);
}

async function boot(/** @type {Boot} */ { v86, files, image, options }) {
	const starting = new Session(v86, openKernel(files), image, options);
	await starting.computer.ready;
	session = starting;
	session.onRecording = (run) => tell({ run });
	session.type(typedEarly);
	wakeUp.port1.onmessage = takeTurn;
	takeTurn();
}

onmessage = (/** @type {MessageEvent<Order>} */ { data: order }) => {
	// The page hears of an error in a timer, but not of one in a promise.
	if (order.boot) boot(order.boot).catch((error) => setTimeout(() => { throw error; }));
	if (order.keys && session) session.type(order.keys);
	else typedEarly += order.keys ?? "";
	speed = order.speed ?? speed;
	unshownBytes -= order.shown ?? 0;
	isStopping ||= order.stop ?? false;
};
