// What `make serve` runs.
//     node web/build/serve.js FOLDER PORT
import { serve } from "./server.js";

const [folder, port] = process.argv.slice(2);
try {
	if (!/^\d+$/.test(port) || Number(port) > 0xffff) throw new Error("that is not a port");
	const { address } = await serve(folder, Number(port));
	console.log(`Open ${address} in a browser. Ctrl-C stops the server.`);
} catch (error) {
	const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
	console.error(
		`PORT=${port}: ${code === "EADDRINUSE" ? "it is in use; give another" : message}`,
	);
	process.exit(2);
}
