//! The rules of an imported table: the user's own, or a starter rule with every choice left to tuning.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::name::{listed, shown};
use super::plan::Plan;
use super::warning;
use crate::check;
use crate::data::{ColumnKind, Diagnostic, Project, Severity, Source};
use crate::order::sort_by;
use crate::problem::Problem;
use crate::syntax::quote_atom;

/// The three classic logics and the mean. All of the lattice's connectives would make the proof far longer.
const JOINS: &str = "[&godel, &prod, &luka, |godel, |prod, |luka, @aver]";

pub fn rules(plan: &Plan) -> String {
    if let Some(rules) = plan.rules {
        return format!("{}\n", rules.trim_start_matches('\u{feff}').trim_end());
    }
    let (target, features) = (quote_atom(&plan.target.name), numeric(plan));
    if features.is_empty() {
        return format!("% No column holds numbers, so this is one degree for all rows.\n{target}(_) with #degree.\n");
    }
    let mut joins = 0;
    let body = join(&features, 1, &mut joins);
    let domains: String = (1..=joins).map(|join| format!(":- domain(#?join{join}, {JOINS}).\n")).collect();
    format!(
        "% A starter rule. Tuning picks a hedge for each column (id, not, very or somewhat)\n\
         % and the connectives that join them.\n\
         :- lattice(rich).\n{domains}\n{target}(X) <-\n{body}.\n"
    )
}

/// The predicates that have degrees, by name, so that the model does not depend on the order of the columns.
fn numeric<'a>(plan: &'a Plan) -> Vec<&'a str> {
    let numeric = plan.features.iter().filter(|feature| feature.column.kind == ColumnKind::Number);
    let filled = numeric.filter(|feature| feature.column.missing() < feature.column.cells.len());
    let mut names: Vec<_> = filled.map(|feature| feature.name.as_str()).collect();
    sort_by(&mut names, Ord::cmp);
    names
}

/// A balanced tree of symbolic connectives over hedged columns.
fn join(features: &[&str], depth: usize, joins: &mut usize) -> String {
    let indent = "    ".repeat(depth);
    if let [feature] = features {
        return format!("{indent}#@{feature}({}(X))", quote_atom(feature));
    }
    *joins += 1;
    let number = *joins;
    let (left, right) = features.split_at(features.len().div_ceil(2));
    format!("{indent}#?join{number}(\n{},\n{})", join(left, depth + 1, joins), join(right, depth + 1, joins))
}

/// What the starter rule cannot use.
pub fn caution(plan: &Plan) -> Option<Problem> {
    if plan.rules.is_some() {
        return None;
    }
    let texts = plan.features.iter().map(|feature| feature.column).filter(|column| column.kind == ColumnKind::Text);
    let left_out = listed(texts.map(|column| shown(&column.name)));
    let idle = "no column but the target holds numbers, so the starter rule is one degree for all rows";
    let message = match (numeric(plan).is_empty(), left_out.is_empty()) {
        (false, true) => return None,
        (false, false) => format!("the starter rule leaves out the text columns: {left_out}"),
        (true, true) => return Some(warning(idle).help("give rules of your own")),
        (true, false) => format!("{idle}, and leaves out the text columns: {left_out}"),
    };
    Some(warning(message).help("`learn` finds rules that use text columns too; or give rules of your own"))
}

/// Why the user's own rules would not tune.
pub fn check_own(plan: &Plan) -> Vec<Diagnostic> {
    let Some(rules) = plan.rules else { return Vec::new() };
    let mut report = check(Project { program: rules.into(), ..Project::default() }, None);
    // Without the facts, warnings about what is undefined mean nothing.
    report.diagnostics.retain(|problem| problem.severity == Severity::Error);
    let target = quote_atom(&plan.target.name);
    if report.diagnostics.is_empty() && !report.predicates.iter().any(|known| known.name == target && known.arity == 1)
    {
        let problem = Diagnostic::warning(
            Source::Program,
            format!("the rules do not define {target}/1, which the test cases ask for"),
        );
        return alloc::vec![problem.with_help(format!("add a rule that starts with `{target}(X) <-`"))];
    }
    report.diagnostics
}
