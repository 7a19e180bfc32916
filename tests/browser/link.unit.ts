// Seeded properties of the link decoder. SMALP_FUZZ_SECONDS=600 spends that long on them, from SMALP_FUZZ_SEED.
import { deflateSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { readDocument, TEXTS } from "../../www/src/project/document.ts";
import { decodeLink, encodeLink, MAX_UNPACKED_BYTES } from "../../www/src/project/link.ts";
import { fragmentOf } from "./support/playground.ts";

const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.constantFrom("\r\n\r", "\ud800", "__proto__"));
const symbol = fc
  .tuple(fc.constantFrom("#", "#&", "#<", "#<-", "#←", "#|", "#@", "#?", ""), text)
  .map((parts) => parts.join(""));
const fields = {
  ...Object.fromEntries([...TEXTS, "title", "lesson"].map((name) => [name, text])),
  set: fc.dictionary(
    symbol,
    fc.oneof(
      text,
      symbol.map((name) => name.slice(1)),
      fc.integer(),
    ),
  ),
  view: fc.constantFrom("answers", "tuning", "derivation", "tree"),
  round: fc.integer({ min: -1, max: 14 }),
  exercise: fc.record({ task: text, hint: text, tests: text, tolerance: fc.nat() }),
};
const data = fc.record(fields, { requiredKeys: ["program"] });
const illTyped = fc.tuple(data, fc.dictionary(fc.constantFrom(...Object.keys(fields)), fc.jsonValue(), { maxKeys: 2 }));

/** Whatever the decoder gives is either a message or a document that can be shared again. */
async function expectSound(fragment) {
  const decoded = await decodeLink(fragment);
  if (decoded.problem) return expect(decoded.problem).toMatch(/^This link /);
  for (const name of TEXTS) expect(decoded.document[name]).not.toContain("\r");
  expect(await decodeLink(await encodeLink(decoded.document))).toEqual(decoded);
}

const PROPERTIES = {
  "a document comes back from its link": fc.asyncProperty(data, async (data) => {
    const document = readDocument(data);
    expect(await decodeLink(await encodeLink(document))).toEqual({ document });
  }),
  "a cut or altered link is reported, or opens unchanged": fc.asyncProperty(
    data,
    fc.nat(),
    fc.option(fc.string({ maxLength: 3 })),
    async (data, place, inserted) => {
      const whole = fragmentOf(data);
      const at = 4 + (place % (whole.length - 4));
      const decoded = await decodeLink(whole.slice(0, at) + (inserted === null ? "" : inserted + whole.slice(at + 1)));
      if (!decoded.problem) expect(decoded).toEqual({ document: readDocument(data) });
    },
  ),
  "fields of any type give a message or a document": fc.asyncProperty(illTyped, ([data, odd]) =>
    expectSound(fragmentOf({ ...data, ...odd })),
  ),
  "any bytes give a message or a document": fc.asyncProperty(
    fc.oneof(
      text,
      fc.uint8Array().map((bytes) => Buffer.from(bytes).toString("base64url")),
      fc.oneof(fc.uint8Array(), fc.json()).map((bytes) => deflateSync(bytes).toString("base64url")),
    ),
    (payload) => expectSound(`#v1=${payload}`),
  ),
};

const share = (Number(process.env.SMALP_FUZZ_SECONDS ?? 0) * 1000) / Object.keys(PROPERTIES).length;
const seed = Number(process.env.SMALP_FUZZ_SEED ?? 1);

for (const [name, property] of Object.entries(PROPERTIES)) {
  test(name, async () => {
    test.setTimeout(share + 120_000);
    const end = Date.now() + share;
    let rounds = 0;
    do await fc.assert(property, { seed: seed + rounds++, numRuns: 200 });
    while (Date.now() < end);
    if (share > 0) console.log(`${name}: ${rounds * 200} cases`);
  });
}

test("a link opens up to 8 MiB unpacked, and not a byte more", async () => {
  const ofSize = (bytes) => fragmentOf({ program: "x".repeat(bytes - '{"program":""}'.length) });
  expect(await decodeLink(ofSize(MAX_UNPACKED_BYTES))).toHaveProperty("document");
  expect((await decodeLink(ofSize(MAX_UNPACKED_BYTES + 1))).problem).toContain("too large");
  expect(await encodeLink(readDocument({ program: "x".repeat(MAX_UNPACKED_BYTES) }))).toBeUndefined();
});

test("a link that mail has wrapped, or ended with a full stop, still opens", async () => {
  const whole = fragmentOf({ program: "p." });
  for (const fragment of [`${whole}).`, `${whole.slice(0, 12)}%20%0A${whole.slice(12)}`, whole.replace("=", "%3D")]) {
    expect((await decodeLink(fragment)).document.program).toBe("p.");
  }
});
