// Compiles away from the page, which can end a compilation that takes too long.
import { openKernel } from "../kernel.js";
import { compile } from "./compile.js";

/**
 * @typedef {{tcc: WebAssembly.Module, files: import("../kernel.js").KernelFiles,
 *     program: import("./compile.js").Program}} Job
 */

/** @type {import("../kernel.js").Kernel | undefined} */
let kernel;

onmessage = (/** @type {MessageEvent<Job>} */ { data: { tcc, files, program } }) => {
	kernel ??= openKernel(files);
	postMessage(compile(tcc, kernel, program));
};
