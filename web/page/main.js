// Starts the page, and shows the tab that the address names.
import { Walk } from "../walk/index.js";
import { loadJson, loadKernel, loadModule } from "./assets.js";
import { Counterexamples } from "./counterexamples.js";
import { offerDemos } from "./demos.js";
import { Desk } from "./desk.js";
import { LINK_PREFIX, readLink } from "./links.js";
import { Machine } from "./machine.js";
import { button, notify, notifyOf, part } from "./parts.js";
import { Replay } from "./replay.js";
import { Runner } from "./runner.js";

const replay = new Replay();
const counterexamples = new Counterexamples();
const machine = new Machine((run) => {
	replay.offer(run);
	if (document.body.dataset.tab === "run" && !replay.view) replay.show().catch(notifyOf);
});
/** @type {Promise<Desk> | undefined} */
let openedDesk;
/** @type {Walk | undefined} */
let walk;

/** Once a shared program has been edited or left, a reload must not bring it back. */
function forgetLink() {
	if (location.hash.startsWith(LINK_PREFIX)) history.replaceState(null, "", "#editor");
}

async function openDesk() {
	const [examples, { facts }] = await Promise.all([loadJson("examples.json"), loadKernel()]);
	/** @type {Runner | undefined} */
	let runner = undefined;
	const onRun = () => void runner?.run(desk.program);
	const onOpen = () => {
		runner?.show([]);
		if (runner && !desk.choice.startsWith("shared/")) forgetLink();
	};
	const desk = new Desk(examples, facts, { onRun, onOpen, onSave: forgetLink });
	runner = new Runner(machine, desk.editor);
	machine.onStart = () => runner.cancel();
	Object.assign(button("run"), { onclick: onRun, disabled: false });
	loadModule("tcc.wasm").catch(notifyOf);
	return desk;
}

async function showEditor() {
	const { hash } = location;
	const desk = await (openedDesk ??= openDesk());
	if (hash.startsWith(LINK_PREFIX) && desk.open("shared", await readLink(hash)))
		notify("This program came from a link. It runs only when you press Run.");
}

async function showWalk() {
	const recording = await loadJson("ctxsw.json");
	(walk ??= new Walk(part("walk"), recording)).focus();
}

/** @type {Record<string, () => unknown>} what to do when each tab is shown */
const TABS = {
	demos() {},
	editor: showEditor,
	run: () => replay.show(),
	counterexamples: () => counterexamples.show(),
	ctxsw: showWalk,
	about() {},
};

async function showTab() {
	const named = location.hash.startsWith(LINK_PREFIX) ? "editor" : location.hash.slice(1);
	const tab = Object.hasOwn(TABS, named) ? named : "demos";
	document.body.dataset.tab = tab;
	for (const each of document.querySelectorAll("[data-tabs]"))
		each.toggleAttribute("hidden", !each.getAttribute("data-tabs")?.split(" ").includes(tab));
	for (const link of part("tabs").querySelectorAll("a"))
		link.setAttribute("aria-current", link.hash === `#${tab}` ? "page" : "false");
	for (const view of [replay.view, counterexamples.view, walk]) view?.player.pause();
	await TABS[tab]();
}

addEventListener("hashchange", () => showTab().catch(notifyOf));
button("dismiss").onclick = () => notify("");
button("step-through").onclick = () => (location.hash = "#run");
showTab().catch(notifyOf);
machine.start({});
offerDemos(machine).catch(notifyOf);
