// usage: node record_picture.js TRACE.html WORDS > PICTURE.svg
//
// Opens the trace in Chromium, goes to the last step whose caption has those words, and writes what
// the browser has laid out as plain SVG. The README shows such a picture.
import { execSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const SIZE = { width: 1240, height: 700 };
const FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];

/** Runs in the page, so it can use nothing else in this file. */
function drawPage() {
	const PAINT = ["fill", "stroke", "stroke-width", "stroke-dasharray"];
	/** @type {string[]} */
	const parts = [];
	/** @type {(tag: string, values: Record<string, string | number>, text?: string) => void} */
	const add = (tag, values, text = "") => {
		const made = document.createElementNS(null, tag);
		for (const [name, value] of Object.entries(values)) {
			made.setAttribute(name, `${typeof value === "number" ? +value.toFixed(1) : value}`);
		}
		made.textContent = text;
		parts.push(new XMLSerializer().serializeToString(made));
	};

	/** @type {(node: Node, style: CSSStyleDeclaration, pane: DOMRect) => void} */
	const drawText = (node, style, pane) => {
		const range = document.createRange();
		const family = style.fontFamily.includes("monospace") ? "monospace" : "sans-serif";
		// Each phrase gets its place and its width, because the reader's fonts will differ.
		const phrases = family === "monospace" ? /\S+( \S+)*/g : /\S.*\S|\S/g;
		for (const { 0: text, index } of (node.textContent ?? "").matchAll(phrases)) {
			range.setStart(node, index);
			range.setEnd(node, index + text.length);
			const { x, top, bottom, width, height } = range.getBoundingClientRect();
			if (top < pane.top || bottom > pane.bottom) continue;
			add(
				"text",
				{
					x,
					y: top + 0.79 * height,
					textLength: width,
					lengthAdjust: "spacingAndGlyphs",
					fill: node.parentNode instanceof SVGElement ? style.fill : style.color,
					style: `font:${style.fontWeight} ${style.fontSize} ${family}`,
				},
				text,
			);
		}
	};

	/** @type {(element: Element, style: CSSStyleDeclaration, box: DOMRect) => void} */
	const drawBox = (element, style, { x, y, width, height }) => {
		const border = parseFloat(style.borderTopWidth);
		if (element.matches(".ts-card:not(.ts-unordered) .ts-queue")) {
			add("path", {
				d: `M${x.toFixed()} ${(y + height / 2).toFixed()}l9 -6v12z`,
				fill: "#9aa5b3",
			});
		}
		if (border === 0 && style.backgroundColor.endsWith(", 0)")) return;
		add("rect", {
			x,
			y,
			width,
			height,
			rx: Math.min(parseFloat(style.borderTopLeftRadius), height / 2),
			fill: style.backgroundColor.endsWith(", 0)") ? "none" : style.backgroundColor,
			stroke: border > 0 ? style.borderTopColor : "none",
		});
	};

	/** @type {(element: Element, pane: DOMRect) => void} */
	const draw = (element, pane) => {
		const style = getComputedStyle(element);
		const box = element.getBoundingClientRect();
		if (style.display === "none" || box.top > pane.bottom || box.bottom < pane.top) return;
		if (element instanceof SVGGeometryElement) {
			const { a, d, e, f } = /** @type {DOMMatrix} */ (element.getScreenCTM());
			const { x, y, width, height } = element.getBBox();
			add("path", {
				d: element.getAttribute("d") ?? `M${x} ${y}h${width}v${height}h${-width}z`,
				transform: `matrix(${[a, 0, 0, d, e, f].map((number) => +number.toFixed(2))})`,
				...Object.fromEntries(PAINT.map((name) => [name, style.getPropertyValue(name)])),
			});
		} else {
			drawBox(element, style, box);
		}
		const inner = element.matches(".ts-lines, .ts-text") ? box : pane;
		for (const child of element.childNodes) {
			if (child instanceof Element) draw(child, inner);
			else drawText(child, style, inner);
		}
	};

	for (const control of document.querySelectorAll("select, input")) control.remove();
	draw(document.body, document.body.getBoundingClientRect());
	return parts.join("\n");
}

const [file, words] = process.argv.slice(2);
const executablePath = process.env.CHROMIUM || `${execSync("command -v chromium")}`.trim();
const browser = await chromium.launch({ executablePath, args: FLAGS });
try {
	const page = await browser.newPage({ viewport: SIZE, reducedMotion: "reduce" });
	await page.goto(pathToFileURL(file).href);
	// A line of the source that wraps would be two lines of text here.
	await page.addStyleTag({ content: ".ts-frame { grid-template-columns: 5fr 4.6fr }" });
	await page.press(".ts-view", "End");
	while (!(await page.innerText(".ts-sentences")).includes(words)) {
		if ((await page.inputValue(".ts-slider")) === "0")
			throw new Error(`no step has "${words}"`);
		await page.keyboard.press("ArrowLeft");
	}
	const { width, height } = SIZE;
	console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">`);
	console.log(`${await page.evaluate(drawPage)}\n</svg>`);
} finally {
	await browser.close();
}
