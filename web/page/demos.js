// The buttons that start demos. The list comes from the kernel's own table.
import { openKernel } from "../kernel.js";
import { Memory } from "../machine/memory.js";
import { onPick } from "../view/dom.js";
import { loadKernel } from "./assets.js";
import { optionGroup, part } from "./parts.js";

/** @param {Memory} memory */
function* demosIn(memory) {
	const { layout, elf } = memory;
	const text = (/** @type {number} */ at, /** @type {string} */ field) =>
		memory.text(memory.field(at, field));
	for (let at = elf.address("demos_start"); at < elf.address("demos_end"); at += layout.demo) {
		const variants = [];
		let variant = memory.field(at, "demo.variants");
		for (; memory.field(variant, "demo_variant.run"); variant += layout.demo_variant)
			variants.push(text(variant, "demo_variant.name"));
		if (memory.field(at, "demo.is_parallel")) continue;
		yield { name: text(at, "demo.name"), summary: text(at, "demo.summary"), variants };
	}
}

/** @param {import("./machine.js").Machine} machine */
export async function offerDemos(machine) {
	const start = (/** @type {string} */ words, speed = "") =>
		machine.start({ command: `demo ${words}`, speed });
	const buttons = part("demo-buttons").querySelectorAll("button");
	for (const each of buttons) each.onclick = () => start(each.value, each.dataset.speed);
	machine.onCommand = (command) => {
		for (const each of buttons) each.ariaPressed = `${command === `demo ${each.value}`}`;
	};

	const kernel = openKernel(await loadKernel());
	const memory = new Memory(kernel, kernel.elf.bytes, kernel.elf.address("image_start"));
	const list = part("all-demos", HTMLSelectElement);
	for (const { name, summary, variants } of demosIn(memory)) {
		const options = variants.map((variant) => new Option(`${name} ${variant}`.trim()));
		if (variants.length > 1) options.unshift(new Option(`${name} (every variant)`, name));
		list.append(optionGroup(summary, options));
	}
	onPick(list, () => {
		start(list.value);
		list.selectedIndex = 0;
	});
}
