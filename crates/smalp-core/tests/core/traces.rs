use smalp_core::Trace;
use smalp_core::data::{Options, StepKind, Stop, TraceNode};

use crate::support::{finish_trace, lines, project, run};

/// The formula, with the selected part in square brackets.
fn marked(node: &TraceNode) -> String {
    let Some((from, to)) = node.selected.map(|(from, to)| (from as usize, to as usize)) else {
        return node.formula.clone();
    };
    format!("{}[{}]{}", &node.formula[..from], &node.formula[from..to], &node.formula[to..])
}

#[test]
fn examples_2_and_3_step_for_step() {
    let program = "p(X) #<s1 #&s2(q(X), @aver(r(X), s(X))) with 0.9. q(a) with #v. r(X) with 0.7. s(X) with 0.5.";
    let nodes = finish_trace(&mut Trace::first(project(program), "p(X)", Options::default())).nodes;
    let steps: Vec<_> = nodes.iter().map(|node| (node.step, node.rule, marked(node))).collect();
    let expected = [
        (StepKind::Goal, None, "[p(X)]"),
        (StepKind::Rule, Some(1), "#&s1(0.9, #&s2([q(X)], @aver(r(X), s(X))))"),
        (StepKind::Rule, Some(2), "#&s1(0.9, #&s2(#v, @aver([r(a)], s(a))))"),
        (StepKind::Rule, Some(3), "#&s1(0.9, #&s2(#v, @aver(0.7, [s(a)])))"),
        (StepKind::Rule, Some(4), "#&s1(0.9, #&s2(#v, [@aver(0.7, 0.5)]))"),
        (StepKind::Interpretive, None, "#&s1(0.9, #&s2(#v, 0.6))"),
    ];
    assert_eq!(steps, expected.map(|(step, rule, formula)| (step, rule, formula.to_string())));
    assert_eq!(nodes[5].bindings["X"], "a");
}

const RULES: &str = "n(1) with 0.9. n(2) with 0.0. n(3) with 0.4. m(4) with 0.8. n/1 ~ m/1 = 0.5.
    first(X) :- n(X), X > 1, !. first(late). either(X) <prod ( n(X) ; X = 0, ! ; X = 9 ) with 0.5.
    chosen(X) :- ( n(X), X > 2 -> 0.7 ; 0.1 ), ( n(1) -> call(n, X) ). listed(X) :- member(X, [1, 7]), \\+ n(X), findall(Y, n(Y), _).";

#[test]
fn the_leaves_of_a_tree_are_the_answers_however_it_is_opened() {
    for flag in ["", ":- set_flag(failure_steps, false).", ":- set_flag(simplification_steps, true)."] {
        for goal in ["first(X)", "either(X)", "chosen(X)", "listed(X)", "@aver(n(X), n(5) |luka n(X))"] {
            let project = project(&format!("{flag}\n{RULES}"));
            let mut lazy = Trace::lazy(project.clone(), goal, Options::default());
            let (mut pending, mut opened) = (finish_trace(&mut lazy).nodes, Vec::new());
            while let Some(node) = pending.pop() {
                lazy.open(node.id);
                pending.extend(finish_trace(&mut lazy).nodes.into_iter().rev());
                opened.push(node);
            }
            let tree = finish_trace(&mut Trace::tree(project.clone(), goal, Options::default())).nodes;
            assert_eq!(
                opened.iter().map(marked).collect::<Vec<_>>(),
                tree.iter().map(marked).collect::<Vec<_>>(),
                "{flag} {goal}"
            );
            let leaves = tree
                .iter()
                .filter(|node| node.selected.is_none() && !(flag.contains("false") && node.formula == "0.0"));
            let line = |node: &TraceNode| {
                node.formula.clone() + &node.bindings.get("X").map(|x| format!(" X={x}")).unwrap_or_default()
            };
            let leaves: Vec<_> = leaves.map(line).collect();
            let answers = lines(&run(&project, goal, Options::default()));
            assert_eq!(if leaves.is_empty() { "0.0".into() } else { leaves.join("; ") }, answers, "{flag} {goal}");
            let first = finish_trace(&mut Trace::first(project, goal, Options::default())).nodes;
            assert!(leaves.is_empty() || line(first.last().unwrap()) == leaves[0], "{flag} {goal}");
        }
    }
}

#[test]
fn an_endless_derivation_stops_and_can_go_on() {
    let mut trace = Trace::first(project("p <- p."), "p", Options { steps: Some(5), ..Options::default() });
    let first = finish_trace(&mut trace);
    trace.resume();
    let second = finish_trace(&mut trace);
    assert_eq!(
        (first.stop, first.nodes.len(), second.nodes.len(), second.nodes[0].parent),
        (Some(Stop::StepLimit), 6, 5, Some(5))
    );
}
