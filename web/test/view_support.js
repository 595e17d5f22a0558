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

function auditSnapshot(now, before, sentences) {
	const isRising = (numbers) => numbers.every((number, i) => i === 0 || numbers[i - 1] <= number);
	assert.ok(isRising(now.ready.map(({ priority }) => -priority)));
	assert.ok(isRising(now.sleeping.map(({ note }) => parseInt(note))));
	for (const { name } of now.others) assert.doesNotMatch(name, /^(Ready|Running|Sleeping)$/);
	for (const { key, count, processes, isUnordered } of now.semaphores) {
		assert.ok(!isUnordered && processes.length === Math.max(-count, 0));
		// Those that have stayed are at the head, and in the same order.
		const former = before?.semaphores.find((other) => other.key === key)?.processes ?? [];
		const stayed = former.filter((old) => processes.some((process) => process.key === old.key));
		assert.equal(namesIn(processes.slice(0, stayed.length)), namesIn(stayed));
	}
	const switched = sentences.at(-1)?.match(/^(.*) runs(?: on processor (\d))?\.$/);
	if (switched) assert.equal(now.running[switched[2] ?? 0]?.name, switched[1]);
}

/** What holds at every step of a run, unless its program has rearranged the kernel's queues. */
export function audit({ steps, snapshotAt }) {
	let before;
	for (const [index, { sentences }] of steps.entries()) {
		const now = snapshotAt(index);
		try {
			auditSnapshot(now, before, sentences);
		} catch (cause) {
			throw new Error(`step ${index + 1}: ${sentences} ${JSON.stringify(now)}`, { cause });
		}
		before = now;
	}
}
