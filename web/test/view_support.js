// Makes real traces for the view's tests, and checks a recording against the kernel's invariants.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { openRecording } from "../view/recording.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const FOLDER = mkdtempSync(join(tmpdir(), "turnstile-view-"));
process.on("exit", () => rmSync(FOLDER, { recursive: true }));

let traces = 0;

export function execute(status, command, ...words) {
	const result = spawnSync(command, words, { cwd: ROOT, encoding: "utf8", input: "" });
	assert.equal(result.status, status, result.stdout + result.stderr);
	return result.stdout;
}

/** Runs turnstile with --trace. Returns what it printed, the file's address, and its recording. */
export async function trace(status, ...words) {
	const file = join(FOLDER, `${++traces}.html`);
	const printed = execute(status, "sh", "tools/turnstile", ...words, "--trace", file);
	const saved = readFileSync(file, "utf8").match(/id="recording">(.*?)<\/script>/)[1];
	const recording = await openRecording(JSON.parse(saved));
	return { printed, address: pathToFileURL(file).href, recording };
}

export function program(name, text) {
	writeFileSync(join(FOLDER, name), text);
	return join(FOLDER, name);
}

export const namesIn = (processes) => processes.map(({ name }) => name).join(" ");

/** What holds at every step, unless a program has rearranged the kernel's queues. */
export function audit({ steps, snapshotAt, verdict }) {
	let before;
	for (const [index, { sentences }] of steps.entries()) {
		const now = snapshotAt(index);
		const where = `step ${index + 1}: ${sentences.join(" ")}\n${JSON.stringify(now)}`;
		const priorities = now.ready.map(({ priority }) => priority);
		assert.deepEqual(
			priorities,
			[...priorities].sort((a, b) => b - a),
			where,
		);
		const waits = now.sleeping.map(({ note }) => parseInt(note) || 0);
		assert.deepEqual(
			waits,
			[...waits].sort((a, b) => a - b),
			where,
		);
		for (const { name } of now.others)
			assert.doesNotMatch(name, /^(Ready|Running|Sleeping)$/, where);
		for (const { key, count, processes, isUnordered } of now.semaphores) {
			assert.ok(!isUnordered && processes.length === Math.max(-count, 0), where);
			// Those that have stayed are at the head, and in the same order.
			const former = before?.semaphores.find((other) => other.key === key)?.processes ?? [];
			const stayed = former.filter((old) =>
				processes.some((process) => process.key === old.key),
			);
			if (!verdict)
				assert.equal(namesIn(processes.slice(0, stayed.length)), namesIn(stayed), where);
		}
		const switched = sentences.at(-1)?.match(/^(.*) runs(?: on processor (\d))?\.$/);
		if (switched) assert.equal(now.running[switched[2] ?? 0]?.name, switched[1], where);
		before = now;
	}
}
