// The package as it is built, in Node.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import init, * as smalp from "../../dist/pkg/smalp.js";

await init();
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");
const hotel = { program: read("tests/golden/hotel.fpl"), tests: read("tests/golden/hotel.test.fpl") };

function gather(job, field) {
  const found = [];
  for (;;) {
    const reply = job.step(10);
    found.push(...reply[field]);
    if (reply.stop !== null) return { ...reply, [field]: found };
  }
}

function tuned(tuning) {
  while (tuning.step(10).status === "running");
  return tuning.report();
}

/** `value` with only the fields that `shape` has. */
function limitedTo(value, shape) {
  if (Array.isArray(value)) return value.map((item, index) => limitedTo(item, shape?.[index]));
  if (!(value instanceof Object && shape instanceof Object)) return value;
  return Object.fromEntries(Object.keys(shape).map((key) => [key, limitedTo(value[key], shape[key])]));
}

test("replies are the command line's golden ones", () => {
  const replies = {
    run: gather(smalp.query(hotel, "popularity(X)", { set: { "#&s": "prod" } }), "answers"),
    "run-error": gather(smalp.query(hotel, "popularity(X"), "answers"),
    trace: gather(smalp.trace(hotel, "popularity(sun)"), "nodes"),
    tune: tuned(smalp.tune(hotel, { top: 2 })),
    import: smalp.importTable(read("tests/transcripts/hotels.csv"), { target: "rating", scale: true, holdout: 0.3 }),
  };
  for (const [name, reply] of Object.entries(replies)) {
    const golden = JSON.parse(read(`tests/golden/${name}.json`)).reply;
    assert.deepEqual(limitedTo(reply, golden), golden, name);
  }
});

test("a wrong argument becomes a diagnostic that names it", () => {
  const refusals = [
    [smalp.check(), "project"],
    [smalp.check({ program: "", tests: 1 }), "project.tests"],
    [smalp.query(hotel).step(10), "goal"],
    [smalp.query(hotel, "p", { steps: -1 }).step(10), "options.steps"],
    [smalp.query(hotel, "p").evaluate([]), "set"],
    [smalp.trace(hotel, "p", { tree: "yes" }).step(10), "options.tree"],
    [smalp.score("p.").evaluate({}), "project"],
    [smalp.tune(hotel, { method: "fast" }).report(), "options.method"],
    [smalp.tune(hotel, { time_limit: -1 }).report(), "options.time_limit"],
    [smalp.previewTable(new Uint8Array(1)), "text"],
    [smalp.importTable("x,y\n0,1\n", {}), "target"],
  ];
  for (const [reply, name] of refusals) {
    const [{ severity, source, message }] = reply.diagnostics;
    assert.deepEqual([severity, source, message.includes(`\`${name}\``)], ["error", "options", true], message);
  }
});

test("no value in any argument throws, and the module works afterwards", () => {
  const cyclic = {};
  cyclic.set = cyclic;
  const unreadable = {
    get program() {
      throw new Error("no");
    },
  };
  const plain = [undefined, null, true, -1, 0, 0.5, 2 ** 53, Number.NaN, 1n, "", "\ud800", Symbol(), () => {}];
  const values = [...plain, [], [[]], {}, Object.create(null), new Map([[1, 2]]), cyclic, unreadable];
  const names = "set answers steps memory top round gap method validate time_limit key ignore rules holdout".split(" ");
  const options = values.flatMap((value) =>
    [...names, "kind", "conditions"].map((name) => ({ target: "y", [name]: value })),
  );
  const exercise = (job, value) => {
    for (const method of ["open", "resume", "step", "evaluate", "report", "stop", "step", "free"]) job[method]?.(value);
  };
  for (const value of values) {
    for (const start of [smalp.query, smalp.trace, smalp.score, smalp.tune]) {
      exercise(start(value, value, value), value);
      exercise(start({ ...hotel, lattice: value }, start.length > 2 ? "popularity(X)" : {}), value);
    }
    smalp.check(value, value);
    smalp.formatTrace(value, value);
    smalp.formatTrace([value], "dot");
    smalp.importTable(value, value);
    exercise(smalp.learn(value, value), value);
    smalp.predict(value, value);
    smalp.predictRow(hotel, value);
    smalp.describeModel(value);
    smalp.readWorkbook(value, value);
    smalp.fuzzify(value);
    smalp.unfold(hotel, value);
    smalp.exportProject(hotel, value, value);
  }
  for (const option of options) {
    exercise(smalp.query(hotel, "popularity(X)", option), 5);
    exercise(smalp.tune(hotel, option), 5);
    smalp.importTable("x,y\n0,1\n", option);
    exercise(smalp.learn("x,y\n0,1\n1,0\n", option), 5);
  }
  assert.equal(tuned(smalp.tune(hotel)).deviation, 0.049);
});

test("a diagnostic's offsets count UTF-16 units", () => {
  const program = "% 😀\np('😀') with 1.5.";
  const [{ from, to, column }] = smalp.check({ program }).diagnostics;
  assert.deepEqual([program.slice(from, to), column], ["1.5", 13]);
});

test("a query goes on after its limit", () => {
  const search = smalp.query({ program: "p(a). p(b). p(c)." }, "p(X)", { answers: 2 });
  assert.equal(gather(search, "answers").stop, "answer_limit");
  search.resume();
  assert.deepEqual(gather(search, "answers").answers[0].bindings, { X: "c" });
});

test("a lazy trace opens one node at a time", () => {
  const tree = smalp.trace({ program: "p <- p. p." }, "p", { lazy: true });
  assert.equal(gather(tree, "nodes").nodes.length, 1);
  tree.open(0);
  const rules = gather(tree, "nodes").nodes.map((node) => node.rule);
  assert.deepEqual(rules, [1, 2]);
});

test("a time limit stops tuning with its best so far", () => {
  const program = `p <- &prod(${Array.from({ length: 16 }, (_, index) => `#v${index}`)}).`;
  const report = tuned(smalp.tune({ program, tests: "0.2 -> p. 0.7 -> p." }, { method: "exhaustive", time_limit: 1 }));
  assert.deepEqual([report.status, Object.keys(report.substitution).length], ["stopped", 16]);
});

test("a step gives what the program wrote, once", () => {
  for (const job of [smalp.query({ program: "" }, "write(tea)"), smalp.trace({ program: "" }, "write(tea)")]) {
    let [output, stop] = ["", null];
    while (stop === null) {
      const reply = job.step(10);
      output += reply.output;
      stop = reply.stop;
    }
    assert.deepEqual([output, job.step(10).output], ["tea", ""]);
  }
});

test("unfolding takes guards as an option", () => {
  const project = { program: "p(X) <- q(X) | 0.5. q(a)." };
  assert.match(smalp.unfold(project, 1).diagnostics[0].help, /unfolding with guards/);
  assert.match(smalp.unfold(project, 1, { guards: true }).text, /guards\(/);
});

test("best answers reach every job", () => {
  const project = { program: "p with 0.2. p <- q &prod #w. q <- p. q with 0.8.", tests: "0.4 -> p." };
  const options = { best: true, set: { "#w": "0.5" } };
  assert.deepEqual(
    gather(smalp.query(project, "p", options), "answers").answers.map(({ degree }) => degree),
    [0.4],
  );
  assert.equal(gather(smalp.trace(project, "p", options), "nodes").nodes.at(-1).formula, "0.4");
  assert.deepEqual(tuned(smalp.tune(project, { best: true })).substitution, { "#w": "0.5" });
  const cases = smalp.score(project, { best: true });
  while (cases.step(10) === null);
  assert.equal(cases.evaluate({ "#w": "0.25" }).deviation, 0.2);
  assert.match(smalp.exportProject(project, "prolog", options).text, /:- table /);
  assert.match(smalp.query(project, "p", { best: "yes" }).step(1).diagnostics[0].message, /options\.best/);
});

test("a model comes with its iterations, and can be written down", () => {
  const report = gather(smalp.model({ program: "p <- q. q with 0.8." }, { iterations: true }), "atoms");
  assert.deepEqual(report.iterations[2][0], { atom: "p", degree: 0.8, expression: "0.8", rule: 1 });
  assert.match(smalp.formatModel(report, "csv"), /^"p",0.0,0.0,,0.8,1\r$/m);
  const plain = gather(smalp.model({ program: "p(X) <- q. q." }), "atoms");
  assert.equal(plain.iterations, null);
  assert.match(smalp.formatModel(plain, "latex"), /degree/);
  assert.match(smalp.formatModel(null, "csv"), /^error: /);
  assert.equal(smalp.model(7).step(1).stop, "error");
});
