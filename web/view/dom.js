// Makes elements. Strings only ever become text nodes.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
	const made = document.createElement(tag);
	if (className) made.className = className;
	made.append(...children);
	return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
	const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
	for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
	made.append(...children);
	return made;
}

/**
 * Leaves the parent alone if it has those children already, so that a selection or a scroll lasts.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function setChildren(parent, children) {
	const present = parent.children;
	if (present.length !== children.length || children.some((child, i) => present[i] !== child)) {
		parent.replaceChildren(...children);
	}
}

/**
 * @param {Element} target
 * @param {string} text
 */
export function setText(target, text) {
	if (target.textContent !== text) target.textContent = text;
}

/**
 * Scrolls the pane, and not the page around it, until the target is in sight.
 * @param {HTMLElement} pane
 * @param {Element} target
 * @param {number} [margin] The share of the pane, at each end, that does not count as in sight.
 */
export function reveal(pane, target, margin = 0) {
	const outer = pane.getBoundingClientRect();
	const inner = target.getBoundingClientRect();
	const edge = margin * outer.height;
	if (inner.top < outer.top + edge || inner.bottom > outer.bottom - edge) {
		pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
	}
}

const TINTS = 8;

/**
 * The class that gives a process the same colour everywhere.
 * @param {number} pid
 */
export function tintOf(pid) {
	return `ts-tint-${pid % TINTS}`;
}

/**
 * For a list whose choice starts something. A closed list would change its choice at each key,
 * before the user has seen the others. This one opens instead.
 * @param {HTMLSelectElement} list
 * @param {() => void} action
 */
export function onPick(list, action) {
	list.addEventListener("change", action);
	list.addEventListener("keydown", (event) => {
		if (event.ctrlKey || event.metaKey || event.altKey || !list.showPicker) return;
		if (/^(Arrow\w+|Page\w+|Home|End|\S)$/.test(event.key)) event.preventDefault();
		if (/^Arrow(Up|Down)$/.test(event.key)) list.showPicker();
	});
}

export function wantsMotion() {
	return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}
