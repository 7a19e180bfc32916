// Where the boxes of a derivation tree go.
import { stratify, tree } from "d3-hierarchy";
import type { TraceNode } from "smalp";
import { clipped } from "../ui/format.ts";
import { around, substitutionOf } from "./steps.ts";

export const FONT_SIZE = 13;
export const BOX_HEIGHT = 46;
const CHARACTER_WIDTH = FONT_SIZE * 0.61;
const LEVEL_HEIGHT = 88;
const MARGIN = 20;

/** Room for the label on an edge. */
const LEAST_WIDTH = 110;

export interface Box {
  node: TraceNode;
  formula: [string, string, string];
  bindings: string;
  /** The middle of its top edge. */
  x: number;
  y: number;
  width: number;
  depth: number;
  parent?: Box;
}

/** Takes nodes in any order with one root, and gives their boxes depth first. */
export function layOut(nodes: TraceNode[], mostCharacters: number): Box[] {
  const unplaced = nodes.map((node): Box => {
    const [formula, bindings] = [around(node, mostCharacters), clipped(substitutionOf(node), mostCharacters)];
    const width = Math.max(LEAST_WIDTH, Math.max(formula.join("").length, bindings.length) * CHARACTER_WIDTH + MARGIN);
    return { node, formula, bindings, width, x: 0, y: 0, depth: 0 };
  });
  const root = stratify<Box>()
    .id(({ node }) => String(node.id))
    .parentId(({ node }) => node.parent?.toString())(unplaced);
  const boxes: Box[] = [];
  tree<Box>()
    .nodeSize([1, LEVEL_HEIGHT])
    .separation((a, b) => (a.data.width + b.data.width) / 2 + MARGIN)(root)
    .eachBefore(({ data, x, y, depth, parent }) =>
      boxes.push(Object.assign(data, { x, y, depth, parent: parent?.data })),
    );
  return boxes;
}

export function boundsOf(boxes: Box[]) {
  const most = (measure: (box: Box) => number) => boxes.reduce((most, box) => Math.max(most, measure(box)), 0) + MARGIN;
  const left = -most(({ x, width }) => width / 2 - x);
  const width = most(({ x, width }) => x + width / 2) - left;
  return { left, top: -MARGIN, width, height: most(({ y }) => y + BOX_HEIGHT) + MARGIN };
}
