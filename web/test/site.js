// The built site, for the tests of the page.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SITE = resolve(ROOT, process.env.BUILD ?? "build", "web");

export const readSite = (name) => readFileSync(resolve(SITE, name));
export const readCheckout = (path) => readFileSync(resolve(ROOT, path), "utf8");
