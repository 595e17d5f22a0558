// Says why a program does not build, where tcc's words do not. The tables are those of
// tools/host/explanations.py and foreign_names.py.

/** @typedef {import("../kernel.js").Foreign} Foreign */
/** @typedef {import("../kernel.js").Facts} Facts */

const COMMENT_OR_LITERAL = /\/\*.*?\*\/|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/gs;
const NEEDS_GCC = /^(_Atomic|_Thread_local|__thread|__auto_type|__builtin_\w+)$/;
const INSTALLED_ONLY = "needs GCC, and so the installed turnstile command";
const FLAT_ARRAY = "Here, use one dimension, and write a[i * columns + j]";
/** What to say in place of tcc's words for its own limits. @type {Record<string, string>} */
const LIMITS = {
	"can't cross compile long double constants": `a long double constant ${INSTALLED_ONLY}`,
	"arithmetic on a pointer to a variable-length array":
		`a pointer to a variable-length array ${INSTALLED_ONLY}. ` + FLAT_ARRAY,
};
const ARRAY_PARAMETER =
	/[(,]\s*\w[\w\s]*[\s*]+(?:\w+|\(\s*\*\s*\w+\s*\))\s*((?:\[[^\]]*\]\s*)+)[,)]/g;

/** The same lines, without comments, strings and characters. @param {string} source */
export function codeOf(source) {
	return source.replace(COMMENT_OR_LITERAL, (text) => text.replace(/[^\n]/g, " "));
}

/** @param {Foreign} facts @param {string} name */
function explainName(facts, name) {
	if (/^__atomic_/i.test(name))
		return `each __atomic_ function ${INSTALLED_ONLY}. The __sync_ functions work here`;
	if (NEEDS_GCC.test(name)) return `${name} ${INSTALLED_ONLY}`;
	const known = facts.foreignNames.find(([names]) => new RegExp(`^(?:${names})$`).test(name));
	return known?.[1].replace("{}", name);
}

/**
 * The first header for this kind of program that has a line like that, as #include names it.
 * @param {Facts} facts @param {boolean} isPosix @param {string} pattern
 */
function headerWith(facts, isPosix, pattern) {
	const line = new RegExp(pattern, "m");
	// A header of POSIX may only include its namesake of Xinu.
	const isOffered = (/** @type {string} */ name) =>
		!isPosix ||
		[facts.posix.folder, "/compiler"].some((at) => `${at}/${name}` in facts.headers);
	const own = isPosix ? [facts.posix.folder] : [];
	for (const folder of [...own, ...facts.headerFolders, "/compiler"]) {
		for (const [path, text] of Object.entries(facts.headers)) {
			const name = path.slice(folder.length + 1);
			const isInFolder = path === `${folder}/${name}` && !name.includes("/");
			if (isInFolder && isOffered(name) && line.test(text)) return name;
		}
	}
	return undefined;
}

/**
 * For a name that nothing defines.
 * @param {Facts} facts @param {boolean} isPosix @param {string} name
 */
export function explainMissing(facts, isPosix, name) {
	const known = explainName(isPosix ? facts.posix : facts, name);
	if (known || !/^\w+$/.test(name)) return known;
	const header = headerWith(facts, isPosix, `^#\\s*define ${name}\\b`);
	return header && `${name} is not defined; add #include <${header}>`;
}

/**
 * Whether the name is a variable that stands in the length of an array parameter on that line.
 * @param {string[]} lines of code @param {number} line @param {string} name
 */
function isLengthOfParameter(lines, line, name) {
	const isDeclared = new RegExp(`\\w\\s+${name}\\s*[,;=]`).test(lines.slice(0, line).join(" "));
	const parameters = [...`,${lines[line - 1]}`.replaceAll(",", ",,").matchAll(ARRAY_PARAMETER)];
	return isDeclared && parameters.some(([, lengths]) => lengths.split(/\W+/).includes(name));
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

/**
 * @param {Facts} facts @param {boolean} isPosix @param {string[]} lines of code
 * @param {import("./tcc.js").Message} error tcc's @param {string[]} names on its line
 */
export function explainError(facts, isPosix, lines, { line, text }, names) {
	if (Object.hasOwn(LIMITS, text)) return LIMITS[text];
	const header = /^include file '(.*)' not found/.exec(text);
	if (header) return explainHeader(isPosix ? facts.posix : facts, header[1]);
	const repeated = /redefinition of '(\w+)'$/.exec(text)?.[1];
	const home = repeated && headerWith(facts, isPosix, `^\\w[\\w *]*[ *]${repeated}[(;[]`);
	if (home) return `${text}: <${home}> already declares ${repeated}, so choose another name`;
	const undeclared = /^'(\w+)' undeclared/.exec(text);
	const lengths = text === "constant expression expected" ? names : (undeclared?.slice(1) ?? []);
	if (lengths.some((name) => isLengthOfParameter(lines, line, name)))
		return `this variable length in a parameter ${INSTALLED_ONLY}. ${FLAT_ARRAY}`;
	// tcc takes an unknown type for a variable, and complains about the word after it.
	const following = /expected \(got "(\w+)"\)/.exec(text);
	const suspect = undeclared?.[1] ?? (following && names[names.indexOf(following[1]) - 1]);
	return (suspect && explainMissing(facts, isPosix, suspect)) || text;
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
