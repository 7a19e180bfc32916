// Where the boxes of a derivation tree go.
import { stratify, tree } from "d3-hierarchy";
import type { TraceNode } from "smalp";
import { clipped } from "../ui/format.ts";
import { around, type Parts, substitutionOf } from "./steps.ts";

export const FONT_SIZE = 13;
export const LINE_HEIGHT = 17;
const CHARACTER_WIDTH = FONT_SIZE * 0.61;
const EDGE_HEIGHT = 40;
const MARGIN = 16;

/** Room for the label on an edge. */
const LEAST_WIDTH = 110;

export interface Box {
  node: TraceNode;
  lines: Parts[];
  bindings: string;
  /** The middle of its top edge. */
  x: number;
  y: number;
  width: number;
  height: number;
  depth: number;
  parent?: Box;
}

/** Breaks a formula into lines, at spaces where it can. */
function wrapped([before, selected, after]: Parts, columns: number): Parts[] {
  const text = before + selected + after;
  return [...text.matchAll(new RegExp(`.{1,${columns}}(?: |$)|.{1,${columns}}`, "gsu"))].map(({ 0: line, index }) => {
    const from = Math.max(0, before.length - index);
    const to = Math.max(0, before.length + selected.length - index);
    return [line.slice(0, from), line.slice(from, to), line.slice(to)];
  });
}

function boxOf(node: TraceNode, columns: number, mostCharacters: number): Box {
  const lines = wrapped(around(node, mostCharacters), columns);
  const bindings = clipped(substitutionOf(node), mostCharacters / 2);
  const longest = Math.max(bindings.length, ...lines.map((parts) => parts.join("").length));
  const width = Math.max(LEAST_WIDTH, longest * CHARACTER_WIDTH + MARGIN);
  return { node, lines, bindings, width, height: (lines.length + 1.6) * LINE_HEIGHT, x: 0, y: 0, depth: 0 };
}

/** Takes nodes with one root, and gives their boxes depth first. */
export function layOut(nodes: TraceNode[], columns: number, mostCharacters: number): Box[] {
  const root = stratify<Box>()
    .id(({ node }) => String(node.id))
    .parentId(({ node }) => node.parent?.toString())(nodes.map((node) => boxOf(node, columns, mostCharacters)));
  // Each level is as high as its highest box. This goes through the nodes level by level.
  const tops = [0];
  root.each(({ depth, data }) => {
    tops[depth + 1] = Math.max(tops[depth + 1] ?? 0, (tops[depth] ?? 0) + data.height + EDGE_HEIGHT);
  });
  const boxes: Box[] = [];
  tree<Box>()
    .nodeSize([1, 1])
    .separation((a, b) => (a.data.width + b.data.width) / 2 + MARGIN)(root)
    .eachBefore(({ data, x, depth, parent }) =>
      boxes.push(Object.assign(data, { x, y: tops[depth], depth, parent: parent?.data })),
    );
  return boxes;
}

export function boundsOf(boxes: Box[]) {
  const most = (measure: (box: Box) => number) => boxes.reduce((most, box) => Math.max(most, measure(box)), 0) + MARGIN;
  const left = -most(({ x, width }) => width / 2 - x);
  const width = most(({ x, width }) => x + width / 2) - left;
  return { left, top: -MARGIN, width, height: most(({ y, height }) => y + height) + MARGIN };
}
