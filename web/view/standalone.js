// Starts the view in the file that --trace FILE.html writes.
import { openRecording } from "./recording.js";
import { View } from "./view.js";

try {
	const saved = JSON.parse(document.getElementById("recording")?.textContent ?? "");
	new View(document.body, await openRecording(saved)).focus();
} catch (error) {
	document.body.append(`This trace cannot be shown: ${/** @type {Error} */ (error).message}.`);
}
