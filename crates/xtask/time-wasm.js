// `node time-wasm.js WORKLOAD` runs a workload in dist/pkg, in steps of 10 ms, and prints its times in seconds.
import { existsSync, readFileSync } from "node:fs";
import init, { query, tune } from "../../dist/pkg/smalp.js";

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

await init();
const [first, ...later] = Array.from({ length: 1 + LATER_RUNS }, () => {
  const start = performance.now();
  const result = tests === undefined ? degree() : optimum();
  return { result, seconds: (performance.now() - start) / 1000 };
});
const median = later.map((run) => run.seconds).sort((a, b) => a - b)[LATER_RUNS >> 1];
console.log(JSON.stringify({ result: first.result, first: first.seconds, later: median, longest_step: longestStep }));
