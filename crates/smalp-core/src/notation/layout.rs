//! Lays a tree out in lines, depth first. Only a choice indents, so a derivation without any stays flat.

use alloc::vec;
use alloc::vec::Vec;

use crate::data::TraceNode;
use crate::hash::Map;

/// Deeper choices indent no further, or an endless recursion would fill the page with margins.
pub const MAX_DEPTH: usize = 32;

pub struct Line<'a> {
    pub node: &'a TraceNode,
    /// How many choices lie above it.
    pub depth: usize,
    /// If it starts one of a choice's alternatives, whether that is the last.
    pub alternative: Option<Alternative>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Alternative {
    Earlier,
    Last,
}

pub fn lines(nodes: &[TraceNode]) -> Vec<Line<'_>> {
    let (mut positions, mut pending) = (Map::default(), Vec::new());
    let mut children = vec![Vec::new(); nodes.len()];
    for (position, node) in nodes.iter().enumerate() {
        match node.parent.and_then(|parent| positions.get(&parent).copied()) {
            Some(parent) => Vec::push(&mut children[parent], position),
            None => pending.push((position, 0, None)),
        }
        positions.insert(node.id, position);
    }
    pending.reverse();
    let mut lines = Vec::with_capacity(nodes.len());
    while let Some((position, depth, alternative)) = pending.pop() {
        lines.push(Line { node: &nodes[position], depth, alternative });
        match children[position].as_slice() {
            [] => {}
            [only] => pending.push((*only, depth, None)),
            [earlier @ .., last] => {
                pending.push((*last, depth + 1, Some(Alternative::Last)));
                pending.extend(earlier.iter().rev().map(|&child| (child, depth + 1, Some(Alternative::Earlier))));
            }
        }
    }
    lines
}
