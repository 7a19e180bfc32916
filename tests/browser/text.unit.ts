import { expect, test } from "@playwright/test";
import { decodeText } from "../../www/src/project/decode.ts";
import { csv } from "../../www/src/results/csv.ts";

test("bytes that are not text are refused with their cause", () => {
  for (const [bytes, cause] of [
    [[0xff, 0xfe, 0, 0, 0x70, 0, 0, 0], "UTF-32"],
    [[0xff, 0xfe, 0x70], "cut short"],
    [[0xd0, 0xcf, 0x11, 0xe0], "workbook"],
    [Buffer.from("%PDF-1.7\n"), "PDF"],
    [Buffer.from("{\\rtf1\\ansi p.}"), "rich text"],
    [[0x1f, 0x8b, 8], "gzip"],
    [[0x89, 0x50, 0x4e, 0x47, 0, 0, 1, 2], "not a text file"],
  ]) {
    expect(() => decodeText(Uint8Array.from(bytes))).toThrow(cause);
  }
});

test("a file with both UTF-8 and Windows-1252 keeps the letters of each", () => {
  const bytes = Buffer.concat([Buffer.from("\ufeffp(café).\n"), Buffer.from("p(año). p(éé).", "latin1")]);
  expect(decodeText(bytes)).toEqual({ text: "p(café).\np(año). p(éé).", guessed: true });
});

test("no cell of a CSV file starts a formula, whichever separator the reader expects", () => {
  const cells = ["=1+1", "+a", "-a", "@very(p)", " =x", "\t=x", "a;=x", 'a;"=x', "a\n=x", "＝x"];
  expect(csv([cells])).not.toMatch(/[\ufeff,;\t\n][ "]*[=+\-@＝]/);
  expect(csv([[-0.5, "1e-7", 'say "hi"', null]])).toBe('\ufeff-0.5,1e-7,"say ""hi""",""\r\n');
});
