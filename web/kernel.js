// The kernel that the page boots, and what the build found out about it (build/facts.py).
import { Elf } from "./compiler/elf.js";

/**
 * @typedef {object} Foreign What a program may ask for that Turnstile lacks.
 * @property {[pattern: string, explanation: string][]} foreignNames
 * @property {[names: string[], explanation: string][]} foreignHeaders
 *
 * @typedef {object} Posix
 * @property {string} folder of its headers
 * @property {string} prefix of the kernel's names for its functions
 * @property {string[]} neutralHeaders that either kind of program may include
 * @property {string[]} declared the functions that such a program may call
 *
 * @typedef {Foreign & OwnFacts} Facts
 * @typedef {object} OwnFacts
 * @property {Record<string, number>} layout constants, and sizes and offsets of structs
 * @property {Record<string, number[]>} uses the words that hold each symbol that linking may move
 * @property {Record<string, string>} headers by path
 * @property {string[]} headerFolders
 * @property {Record<string, string[]>} optionalNames the name on each line of some headers
 * @property {Record<string, string>} renamed what a program's calls of these names are linked to
 * @property {Foreign & Posix} posix
 * @property {[characters: string, found: string, wanted: string][]} lookalikes
 *
 * @typedef {{elf: Elf, facts: Facts}} Kernel
 * @typedef {{image: Uint8Array, facts: Facts}} KernelFiles
 */

/** @param {KernelFiles} files @returns {Kernel} */
export function openKernel({ image, facts }) {
	return { elf: new Elf(image), facts };
}
