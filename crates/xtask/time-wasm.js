// `node time-wasm.js WORKLOAD` runs a workload in dist/pkg, in steps of 10 ms, and prints its times in seconds.
import { existsSync, readFileSync } from "node:fs";
import init, { query, tune } from "../../dist/pkg/smalp.js";

/** The engine optimises code in the background while it runs, which takes it about a second. */
const WARMING_MS = 1500;
const LATER_RUNS = 3;
const workload = process.argv[2];
const program = readFileSync(`${workload}.fpl`, "utf8");
const tests = existsSync(`${workload}.test.fpl`) ? readFileSync(`${workload}.test.fpl`, "utf8") : undefined;
let longestStep = 0;

/** @type {<T>(job: { step(ms: number): T }) => T} */
const step = (job) => {
  const start = performance.now();
  const reply = job.step(10);
  longestStep = Math.max(longestStep, (performance.now() - start) / 1000);
  return reply;
};

/** @returns {number | null | undefined} */
function optimum() {
  const tuning = tune({ program, tests });
  while (step(tuning).status === "running");
  const { status, deviation } = tuning.report();
  tuning.free();
  return status === "optimal" ? deviation : null;
}

/** @returns {number | null | undefined} */
function degree() {
  const search = query({ program }, "main");
  const answers = [];
  for (let stop = null; stop === null; ) {
    const reply = step(search);
    answers.push(...reply.answers);
    stop = reply.stop;
  }
  search.free();
  return answers[0]?.degree;
}

/** @returns {{ result: number | null | undefined, seconds: number }} */
function timed() {
  const start = performance.now();
  const result = tests === undefined ? degree() : optimum();
  return { result, seconds: (performance.now() - start) / 1000 };
}

await init();
const warmAt = performance.now() + WARMING_MS;
const first = timed();
while (performance.now() < warmAt) timed();
const median = Array.from({ length: LATER_RUNS }, () => timed().seconds).sort((a, b) => a - b)[LATER_RUNS >> 1];
console.log(JSON.stringify({ result: first.result, first: first.seconds, later: median, longest_step: longestStep }));
