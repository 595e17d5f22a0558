// Serves a folder's files to this computer only.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

const LOOPBACK = "127.0.0.1";
/** @type {Record<string, string>} */
const TYPES = {
	".html": "text/html; charset=utf-8",
	".txt": "text/plain; charset=utf-8",
	".css": "text/css",
	".js": "text/javascript",
	".json": "application/json",
	".svg": "image/svg+xml",
	".wasm": "application/wasm",
};

/**
 * @param {string} folder @param {number} port 0 for any @param {string} prefix of every path
 * @returns {Promise<{server: import("node:http").Server, address: string}>}
 */
export function serve(folder, port, prefix = "/") {
	const server = createServer(async (request, response) => {
		// The site's names need no escapes, so none is decoded.
		const path = posix
			.normalize((request.url ?? "").split("?")[0])
			.replace(/\/$/, "/index.html");
		const isInside = path.startsWith(prefix) && !path.includes("\\");
		const bytes =
			isInside &&
			(await readFile(join(folder, path.slice(prefix.length))).catch(() => undefined));
		if (!bytes) return void response.writeHead(404).end("There is no such file.\n");
		const type = TYPES[extname(path)] ?? "application/octet-stream";
		response.writeHead(200, { "Content-Type": type, "Cache-Control": "no-cache" }).end(bytes);
	});
	return new Promise((resolve, reject) =>
		server.on("error", reject).listen(port, LOOPBACK, () => {
			const bound = /** @type {import("node:net").AddressInfo} */ (server.address());
			resolve({ server, address: `http://${LOOPBACK}:${bound.port}${prefix}` });
		}),
	);
}
