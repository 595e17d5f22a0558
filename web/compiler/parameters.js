// tcc cannot use one parameter in the type of another, as in sum(int n, int a[n]).
import { codeOf } from "./explain.js";

const INNERMOST_LIST = /\([^(){};#]*\)/g;
// Two words in a row are a declaration, and so cannot be the argument of a call.
const PLAIN_PARAMETER = /(?<=[(,]\s*(?!\s|sizeof\b)\w[\w\s]*\s)\w+(?=\s*,)/g;
const FIRST_LENGTH = /(?<=\w[\s*]+\w+\s*\[)[^[\]]+(?=\])/g;
const SIDE_EFFECT = /\+\+|--|=/;

/**
 * C ignores the first length of an array parameter, so spaces can take its place.
 * @param {string} source
 */
export function withoutVariableLengths(source) {
	const characters = source.split("");
	for (const list of codeOf(source).matchAll(INNERMOST_LIST)) {
		for (const { 0: length, index } of list[0].matchAll(FIRST_LENGTH)) {
			const earlier = new Set(list[0].slice(0, index).match(PLAIN_PARAMETER));
			const isVariable = length.match(/\w+/g)?.some((word) => earlier.has(word));
			if (!isVariable || SIDE_EFFECT.test(length)) continue;
			for (let at = list.index + index; at < list.index + index + length.length; at++)
				if (characters[at] !== "\n") characters[at] = " ";
		}
	}
	return characters.join("");
}
