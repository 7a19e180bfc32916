import type { Substitution } from "../project/document.ts";

const whole = new Intl.NumberFormat("en");

export const count = (n: number, noun: string) => `${whole.format(n)} ${noun}${n === 1 ? "" : "s"}`;

/** Room for the error of binary arithmetic. */
export const NOISE = 1e-9;

/** A figure for reading, without the noise of binary arithmetic. */
export const number = (value: number, digits = 8) => String(Number(Number(value.toFixed(12)).toPrecision(digits)));

export const numberOrDash = (value: number | null, digits = 6) => (value === null ? "–" : number(value, digits));

const raised = (digits: string) => digits.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));

export const large = (value: number) =>
  value < 1e12
    ? whole.format(value)
    : value.toExponential(1).replace(/e\+(\d+)/, (_, power) => ` × 10${raised(power)}`);

/** The number that a degree or a value spells, if it spells one. */
export function numeric(text: string | undefined): number | null {
  const value = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : null;
}

/** A printed term may run to a megabyte, which no page can lay out in time. */
export const clipped = (text: string, most: number) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** As the paper writes a substitution: {X/a, Y/b}. */
export const braces = (bindings: Substitution) =>
  `{${Object.entries(bindings)
    .map(([name, value]) => `${name}/${value}`)
    .join(", ")}}`;
