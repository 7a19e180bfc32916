//! Traces as text, DOT and LaTeX.

use smalp_core::data::{StepKind, TextMap, TraceFormat, TraceNode};
use smalp_core::format_trace;

fn node(id: u32, parent: Option<u32>, formula: &str) -> TraceNode {
    let (step, rule) = if parent.is_some() { (StepKind::Rule, Some(id)) } else { (StepKind::Goal, None) };
    TraceNode { id, parent, step, rule, formula: formula.into(), bindings: TextMap::default(), selected: None }
}

#[test]
fn a_tree_is_written_depth_first_in_whatever_order_it_was_opened() {
    let parents = [None, Some(0), Some(0), Some(2), Some(1), Some(1), Some(4)];
    let nodes: Vec<_> = (0..).zip(parents).map(|(id, parent)| node(id, parent, "p")).collect();
    let expected = "\
goal          <p, {}>
├─ rule 1        <p, {}>
│  ├─ rule 4        <p, {}>
│  │  rule 6        <p, {}>
│  └─ rule 5        <p, {}>
└─ rule 2        <p, {}>
   rule 3        <p, {}>
";
    assert_eq!(format_trace(&nodes, TraceFormat::Text), expected);
}

#[test]
fn a_deep_tree_takes_space_in_proportion_to_its_nodes() {
    let nodes: Vec<_> =
        (0..100_000_u32).map(|id| node(id, id.checked_sub(1).map(|before| before / 2 * 2), "p")).collect();
    for format in [TraceFormat::Text, TraceFormat::Dot, TraceFormat::Latex] {
        assert!(format_trace(&nodes, format).len() < nodes.len() * 400);
    }
}

#[test]
fn a_formula_stays_text() {
    let nodes =
        [TraceNode { selected: Some((11, 15)), ..node(0, None, r#"&prod('😀',q(X),'\\input{a} "&lt;" 5%')"#) }];
    assert!(format_trace(&nodes, TraceFormat::Dot).contains(r#"'\\\\input{a} \"&amp;lt;\" 5%'"#));
    let latex = format_trace(&nodes, TraceFormat::Latex);
    assert!(latex.contains(r"\&_{\mathtt{prod}}(\texttt{'😀'},\underline{\mathit{q}(\mathit{X})},"), "{latex}");
    assert!(
        latex.contains(r#"\texttt{'\symbol{92}\symbol{92}input\symbol{123}a\symbol{125} "\&lt;" 5\%'}"#),
        "{latex}"
    );
}

#[test]
fn a_list_tail_is_not_a_disjunction() {
    let latex = format_trace(&[node(0, None, "|luka(p([a|T]))")], TraceFormat::Latex);
    assert!(latex.contains(r"{|}_{\mathtt{luka}}(\mathit{p}([\mathit{a}|\mathit{T}]))"), "{latex}");
}

#[test]
fn nodes_that_make_no_sense_are_still_written() {
    let nodes = [TraceNode { selected: Some((9, 1)), ..node(7, Some(7), "p('") }, node(7, Some(3), "#")];
    assert_eq!(format_trace(&nodes, TraceFormat::Text).lines().count(), 2);
    assert_eq!(format_trace(&nodes, TraceFormat::Latex).matches("langle").count(), 2);
}
