// What the WebAssembly modules say about where they came from.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, sep } from "node:path";
import { test } from "node:test";

const root = join(import.meta.dirname, "../..");
const modules = ["pkg", "lean"].map((folder) => readFileSync(join(root, "dist", folder, "smalp_bg.wasm")));

test("a panic can name its file", () => {
  for (const module of modules) assert.ok(module.includes(join("smalp-core", "src", "engine")));
});

test("they name no folder of whoever built them", () => {
  for (const folder of [root, homedir(), process.env.CARGO_HOME, process.env.RUSTUP_HOME]) {
    if (folder) assert.ok(!modules.some((module) => module.includes(folder + sep)), `one holds ${folder}`);
  }
});
