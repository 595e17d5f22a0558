// Gives the events on standard input to the trace parser of Chrome's DevTools, whose folder is the
// argument, and prints what it made of them.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

globalThis.DOMRect ??= class {}; // The parser expects a browser's.
const engine = await import(pathToFileURL(`${process.argv[2]}/models/trace/trace.js`));
const model = engine.TraceModel.Model.createWithAllHandlers();
await model.parse(JSON.parse(readFileSync(0, "utf8")));

// A slice that the parser takes to overlap another is nested or dropped, and so is not a root.
const threads = engine.Handlers.Threads.threadsInTrace(model.parsedTrace().data);
console.log(JSON.stringify({
  threads: Object.fromEntries(threads.map((thread) => [thread.tid, thread.name])),
  slices: threads.flatMap((thread) => [...thread.tree.roots].map((node) => node.entry))
    .filter((event) => event.ph === "X"),
}));
