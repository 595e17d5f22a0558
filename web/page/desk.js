// Which program is in the editor. An example or a shared program becomes one of the user's own at
// the first edit, under a name that is free, so opening one never costs any work.
import { isPosix } from "../compiler/posix.js";
import { Editor } from "./editor.js";
import { writeLink } from "./links.js";
import { button, notify, notifyOf, optionGroup, part } from "./parts.js";
import { cleanName, LONGEST_ARGUMENTS, LONGEST_PROGRAM } from "./programs.js";
import * as storage from "./storage.js";

/** @typedef {import("./programs.js").Program} Program */

const FIRST_EXAMPLE = "hello.c";
const EMPTY_PROGRAM = "#include <xinu.h>\n\nprocess main(void)\n{\n\treturn OK;\n}\n";
const NOT_SAVED = "This browser has not saved your changes. Use Download to keep them.";

export class Desk {
	name = "";
	/** The value in the list: "own/NAME", "example/NAME" or "shared/NAME". */
	choice = "";
	/** @type {Program | undefined} the version in storage, if the program is the user's own */
	saved;
	hasUnsavedEdits = false;
	list = part("programs", HTMLSelectElement);
	words = part("arguments", HTMLInputElement);

	/**
	 * @param {Record<string, string>} examples @param {import("../kernel.js").Facts} facts
	 * @param {{onRun: () => void, onOpen: () => void, onSave: () => void}} handlers
	 */
	constructor(examples, facts, handlers) {
		this.examples = examples;
		this.facts = facts;
		this.handlers = handlers;
		this.editor = new Editor(part("editor"), { ...handlers, onEdit: () => this.save() });
		this.words.maxLength = LONGEST_ARGUMENTS;
		this.words.oninput = () => this.save();
		this.list.onchange = () => this.choose(this.list.value);
		button("new").onclick = () => this.adopt("program.c", EMPTY_PROGRAM);
		button("upload").onclick = () => part("file").click();
		part("file").onchange = () => this.upload().catch(notifyOf);
		button("download").onclick = () => this.download();
		button("share").onclick = () => this.share().catch(notifyOf);
		button("delete").onclick = () => this.remove();
		addEventListener("storage", () => this.showList());
		addEventListener("beforeunload", (event) => this.hasUnsavedEdits && event.preventDefault());
		this.choose(storage.lastOpened());
	}

	/** @returns {Program} */
	get program() {
		return { name: this.name, text: this.editor.text, arguments: this.words.value };
	}

	/**
	 * Returns whether it did.
	 * @param {"own" | "example" | "shared"} kind @param {Program} program
	 */
	open(kind, program) {
		const mayLeave = !this.hasUnsavedEdits || confirm(`${NOT_SAVED} Discard them?`);
		if (mayLeave) {
			this.name = program.name;
			this.choice = `${kind}/${program.name}`;
			this.saved = kind === "own" ? program : undefined;
			this.hasUnsavedEdits = false;
			this.editor.open(program.text);
			this.words.value = program.arguments;
			if (kind !== "shared") storage.noteOpened(this.choice);
			this.handlers.onOpen();
		}
		this.showList();
		return mayLeave;
	}

	/** @param {string} choice */
	choose(choice) {
		const [kind, wanted] = choice.split("/");
		const own = kind === "own" ? storage.readSaved(wanted) : undefined;
		const name = Object.hasOwn(this.examples, wanted) ? wanted : FIRST_EXAMPLE;
		if (own) this.open("own", own);
		else this.open("example", { name, text: this.examples[name], arguments: "" });
	}

	/** @param {string} name @param {string} text */
	adopt(name, text) {
		if (this.open("shared", { name, text, arguments: "" })) this.save();
	}

	save() {
		try {
			this.saved = storage.save(this.program, this.saved);
			this.name = this.saved.name;
			this.choice = `own/${this.name}`;
			this.hasUnsavedEdits = false;
			storage.noteOpened(this.choice);
			this.handlers.onSave();
		} catch (error) {
			if (!(error instanceof DOMException)) throw error;
			this.hasUnsavedEdits = true;
			notify(NOT_SAVED);
		}
		this.showList();
	}

	showList() {
		/** @type {[label: string, kind: string, names: string[]][]} */
		const groups = [
			["From a link", "shared", this.choice.startsWith("shared/") ? [this.name] : []],
			["Your programs", "own", storage.savedNames()],
			["Examples", "example", Object.keys(this.examples)],
		];
		this.list.replaceChildren(
			...groups
				.filter(([, , names]) => names.length > 0)
				.map(([label, kind, names]) =>
					optionGroup(
						label,
						names.map(
							(name) =>
								new Option(
									kind === "own" ? `${name} (yours)` : name,
									`${kind}/${name}`,
								),
						),
					),
				),
		);
		this.list.value = this.choice;
		button("delete").hidden = !this.saved;
		part("arguments-row").hidden = !isPosix(this.facts, this.editor.text);
		part("check-command").textContent = `turnstile check ${this.name}`;
	}

	async upload() {
		const input = part("file", HTMLInputElement);
		const file = input.files?.[0];
		input.value = "";
		if (!file) return;
		if (file.size > LONGEST_PROGRAM)
			throw new Error(`${file.name} has more than ${LONGEST_PROGRAM} bytes.`);
		const bytes = new Uint8Array(await file.arrayBuffer());
		const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
		const text = new TextDecoder(encoding).decode(bytes);
		if (text.includes("\0")) throw new Error(`${file.name} is not a text file.`);
		this.adopt(cleanName(file.name), text);
	}

	download() {
		const href = URL.createObjectURL(new Blob([this.editor.text], { type: "text/x-c" }));
		Object.assign(document.createElement("a"), { href, download: this.name }).click();
		setTimeout(() => URL.revokeObjectURL(href), 60_000);
	}

	async share() {
		const field = part("link", HTMLInputElement);
		field.value = new URL(await writeLink(this.program), location.href).href;
		part("copied").textContent = "";
		part("sharing", HTMLDialogElement).showModal();
		field.select();
		// Some browsers refuse. The link is selected, so the user can still copy it.
		await navigator.clipboard?.writeText(field.value).then(
			() => (part("copied").textContent = "It has been copied."),
			() => {},
		);
	}

	remove() {
		if (!confirm(`Delete ${this.name} from this browser?`)) return;
		storage.remove(this.name);
		this.hasUnsavedEdits = false;
		this.choose("");
	}
}
