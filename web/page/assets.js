// Fetches the site's files, each once. Addresses are relative, so the site works under any path.

/** @type {Map<string, Promise<any>>} */
const fetched = new Map();

/**
 * @template T
 * @param {string} path @param {(response: Response) => Promise<T>} read @returns {Promise<T>}
 */
function load(path, read) {
	const loading =
		fetched.get(path) ??
		fetch(path)
			.then((response) => {
				if (!response.ok) throw new Error(`status ${response.status}`);
				return read(response);
			})
			.catch((error) => {
				fetched.delete(path);
				throw new Error(`${path} could not be loaded (${error.message}). Reload the page.`);
			});
	fetched.set(path, loading);
	return loading;
}

/** @param {string} path @returns {Promise<any>} */
export function loadJson(path) {
	return load(path, (response) => response.json());
}

/** @param {string} path */
export function loadModule(path) {
	return load(path, async (response) => WebAssembly.compile(await response.arrayBuffer()));
}

/** @returns {Promise<import("../kernel.js").KernelFiles>} */
export async function loadKernel() {
	const [image, facts] = await Promise.all([
		load("xinu.elf", async (response) => new Uint8Array(await response.arrayBuffer())),
		loadJson("kernel.json"),
	]);
	return { image, facts };
}
