// Says why a program does not build, where tcc's words do not. The tables are those of
// tools/host/explanations.py and foreign_names.py.

/** @typedef {import("../kernel.js").Foreign} Foreign */

const COMMENT_OR_LITERAL = /\/\*.*?\*\/|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/gs;
const NEEDS_GCC = /^(_Atomic|_Thread_local|__thread|__auto_type|__atomic_\w+|__builtin_\w+)$/;
const INSTALLED_ONLY = "needs GCC, and so the installed turnstile command";

/** The same lines, without comments, strings and characters. @param {string} source */
export function codeOf(source) {
	return source.replace(COMMENT_OR_LITERAL, (text) => text.replace(/[^\n]/g, " "));
}

/** @param {Foreign} facts @param {string} name */
export function explainName(facts, name) {
	if (NEEDS_GCC.test(name)) return `${name} ${INSTALLED_ONLY}`;
	const known = facts.foreignNames.find(([names]) => new RegExp(`^(?:${names})$`).test(name));
	return known?.[1].replace("{}", name);
}

/** @param {Foreign} facts @param {string} header */
function explainHeader(facts, header) {
	const reason =
		header === "stdatomic.h"
			? `it ${INSTALLED_ONLY}`
			: facts.foreignHeaders.find(([names]) =>
					names.includes(header.replace(/\.h$/, "")),
				)?.[1];
	return `there is no ${header}; ${
		reason ??
		"the page compiles one file, with Turnstile's " +
			"headers. For headers of your own, use the installed turnstile command"
	}`;
}

/**
 * The first character in the code that a word processor put there. tcc would take it for a letter.
 * @param {import("../kernel.js").Facts} facts @param {string} source
 * @returns {import("./tcc.js").Message | undefined}
 */
export function findLookalike(facts, source) {
	const code = codeOf(source);
	const match = /[^\p{L}\p{N}\p{M}\p{ASCII}]/u.exec(code);
	if (!match) return undefined;
	const known = facts.lookalikes.find(([characters]) => characters.includes(match[0]));
	const number = match[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
	const text = known
		? `${known[1]}, as pasted from a slide; type ${known[2]} in its place`
		: `U+${number} cannot stand in C code; delete it`;
	return { severity: "error", line: code.slice(0, match.index).split("\n").length, text };
}

/** @param {Foreign} facts @param {string} text tcc's error @param {string[]} names on its line */
export function explainError(facts, text, names) {
	const header = /^include file '(.*)' not found/.exec(text);
	if (header) return explainHeader(facts, header[1]);
	const undeclared = /^'(\w+)' undeclared/.exec(text);
	// tcc takes an unknown type for a variable, and complains about the word after it.
	const following = /expected \(got "(\w+)"\)/.exec(text);
	const suspect = undeclared?.[1] ?? (following && names[names.indexOf(following[1]) - 1]);
	return (suspect && explainName(facts, suspect)) || text;
}

/**
 * tcc misses a semicolon only when it sees the next word, which may be lines later.
 * @param {string[]} lines of code @param {import("./tcc.js").Message} error
 */
export function lineOfMistake(lines, { line, text }) {
	const found = /^'[;,]' expected \(got "(.*)"\)$/.exec(text)?.[1];
	if (!found || !lines[line - 1]?.trimStart().startsWith(found)) return line;
	return lines.slice(0, line - 1).findLastIndex((code) => /^\s*[^#\s]/.test(code)) + 1 || line;
}
