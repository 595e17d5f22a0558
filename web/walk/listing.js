// The instructions of ctxsw, and what to say about each.

/** @import { Moment, Switch } from "./index.js" */
/** @typedef {{code: string, comment: string}} Instruction */

/** @type {Record<string, string>} OLD and NEW stand for the names of the two processes. */
const EXPLANATIONS = {
	"pushl %ebp": "OLD's frame pointer goes on its stack, below the return address.",
	"movl %esp, %ebp": "The two arguments can now be found from ebp, however esp moves.",
	pushfl: "OLD's flags are saved. They say that interrupts are masked.",
	pushal: "Eight registers follow. The two stacks now have the same shape.",
	"movl 8(%ebp), %eax": "eax gets old_sp, which is the address of OLD's prstkptr.",
	"movl %esp, (%eax)":
		"OLD's prstkptr records the top of its stack. That one word is enough to resume it.",
	"movl 12(%ebp), %eax": "eax gets new_sp, which is the address of NEW's prstkptr.",
	"movl (%eax), %esp": "This is the switch. esp leaves OLD's stack and points into NEW's.",
	popal: "NEW's registers come off its stack. popal skips the saved esp.",
	popfl: "NEW's flags come back.",
	"popl %ebp": "NEW's frame pointer comes back.",
	ret: "OLD made the call, but NEW returns from it, to DESTINATION.",
};
const BEFORE = {
	hasRun: "NEW's stack still holds what ctxsw saved when NEW last left the processor.",
	isNew: "NEW has never run. create has built its stack to look as if it had called ctxsw.",
};

/**
 * @param {string} source
 * @param {Moment[]} moments
 * @returns {Instruction[]} In the order in which they ran.
 */
export function listingOf(source, moments) {
	const lines = source.split("\n");
	return moments.flatMap(({ line }) => {
		if (line === null) return [];
		const [code, comment = ""] = lines[line - 1].replace(/\s+/g, " ").split(/\/\*|\*\//);
		return [{ code: code.trim(), comment: comment.trim() }];
	});
}

/**
 * An instruction that a student has added is explained by its comment.
 * @param {Instruction | undefined} instruction The one that has just run, if any has.
 * @param {Switch} recorded
 */
export function explain(instruction, { hasRun, processes: [old, next], moments }) {
	const text = instruction
		? (EXPLANATIONS[instruction.code] ?? instruction.comment)
		: BEFORE[hasRun ? "hasRun" : "isNew"];
	/** @type {Record<string, string>} */
	const names = {
		OLD: old.name,
		NEW: next.name,
		DESTINATION: moments[moments.length - 1].calls[0],
	};
	return text.replace(/OLD|NEW|DESTINATION/g, (word) => names[word]);
}
