// Finds the elements of index.html, and shows the notice at its top.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id @param {new () => T} [type] @returns {T}
 */
export function part(id, type) {
	const found = document.getElementById(id);
	if (!(found instanceof (type ?? HTMLElement))) throw new Error(`index.html has no ${id}`);
	return /** @type {T} */ (found);
}

/** @param {string} id */
export const button = (id) => part(id, HTMLButtonElement);

/** An empty text hides the notice. @param {string} text */
export function notify(text) {
	part("notice-text").textContent = text;
	part("notice").hidden = text === "";
}

/** @param {unknown} error */
export function notifyOf(error) {
	notify(error instanceof Error ? error.message : String(error));
}

/** @param {string} label @param {HTMLOptionElement[]} options */
export function optionGroup(label, options) {
	const group = Object.assign(document.createElement("optgroup"), { label });
	group.append(...options);
	return group;
}
