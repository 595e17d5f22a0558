// The terminal. It has the 80 columns that the kernel expects, and its font grows to fill them.
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";

const COLUMNS = 80;
const CHARACTER_WIDTH = 0.605; // of the font's size
const SCROLL_BAR = 16;
const SMALLEST_FONT = 10; // page.css gives the terminal room for this, except on a phone
const THEME = {
	background: "#111a24",
	foreground: "#e8edf3",
	cursor: "#ffd666",
	red: "#ff8f87",
	green: "#6fdc9c",
	yellow: "#ffd666",
	blue: "#82b8ff",
	magenta: "#eba0e0",
	cyan: "#6fd6e8",
	brightBlack: "#93a1b3",
};

/** @param {HTMLElement} parent */
export function openTerminal(parent) {
	const terminal = new Terminal({
		cols: COLUMNS,
		theme: THEME,
		convertEol: true,
		scrollback: 5000,
		fontFamily: getComputedStyle(parent).fontFamily,
	});
	const fit = new FitAddon();
	terminal.loadAddon(fit);
	terminal.open(parent);
	// The shell uses Tab, so Shift+Tab is the keyboard's way out.
	terminal.attachCustomKeyEventHandler((event) => !(event.key === "Tab" && event.shiftKey));
	new ResizeObserver(() => {
		if (parent.clientWidth === 0) return;
		const size = (parent.clientWidth - SCROLL_BAR) / COLUMNS / CHARACTER_WIDTH;
		terminal.options.fontSize = Math.max(SMALLEST_FONT, Math.floor(size * 2) / 2);
		terminal.resize(COLUMNS, fit.proposeDimensions()?.rows || terminal.rows);
	}).observe(parent);
	return terminal;
}
