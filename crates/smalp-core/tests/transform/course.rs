//! The library of a Prolog course, against SWI-Prolog's own.

use std::collections::BTreeSet;

use regex_lite::{Captures, Regex};
use smalp_core::data::{Options, Stop};
use smalp_core::{Query, SLICE};

use crate::prolog::compare_all;
use crate::support::project;
use crate::swipl::output_of;

const PROGRAM: &str = r#"
:- op(700, xfx, likes).
:- op(200, fy, not_so).
age(ann, 30).  age(bob, 25).  age(cy, 30).
small(X) :- X < 3.
add(X, Y, Z) :- Z is X + Y.
four(A, B, C, S) :- S is A * B + C.
five(A, B, C, D, S) :- S is A * B * C + D.
compare_with(Pivot, X, Order) :- compare(Order, X, Pivot).
by_length(Order, A, B) :- atom_length(A, X), atom_length(B, Y), compare(Order, X, Y).
sentence(sees(A, B)) --> subject(A), [sees], subject(B).
subject(N) --> ( [the] | [a] ), noun(N).
noun(cat) --> [cat].
noun(dog) --> [dog].
as(N) --> [a], !, as(M), { N is M + 1 }.
as(0) --> [].
nothing --> {}.
twice(Part) --> Part, Part.
peek(X), [X] --> [X].
digits([D|Ds]) --> [D], { D >= 48, D =< 57 }, digits(Ds).
digits([]) --> [].
"#;
/// Where text in double quotes is an atom, SWI-Prolog takes it for the name of a rule.
const WITH_CODES: &str = "sign(minus) --> \"-\".\n";
const END: &str = "end of the goal";

fn goals() -> Vec<&'static str> {
    include_str!("course.goals").lines().filter(|line| !line.is_empty() && !line.starts_with('%')).collect()
}

/// Clauses whose `show(Number)` writes all that there is to compare about a goal.
fn showing(number: usize, goal: &str) -> String {
    let tokens = Regex::new(r#"'[^']*'|"[^"]*"|\w+"#).unwrap();
    let words = tokens.find_iter(goal).map(|found| found.as_str());
    let shown: BTreeSet<_> = words.filter(|word| word.starts_with(char::is_uppercase)).collect();
    let shown = Vec::from_iter(shown).join(", ");
    format!(
        "goal{number}([{shown}]) :- {goal}.
        show{number} :- catch(forall(goal{number}(S), (nl, writeq(S), nl)), error(_, _), writeln(error)).\n"
    )
}

/// Numbers the unbound variables of each line as they appear.
fn with_plain_variables(text: &str) -> String {
    let variable = Regex::new(r"\b_G?\d+").unwrap();
    let renumber = |line| {
        let mut seen = Vec::new();
        let name = |found: &Captures| {
            seen.push(found[0].to_string());
            format!("_{}", seen.iter().position(|name| *name == found[0]).unwrap())
        };
        variable.replace_all(line, name).into_owned()
    };
    text.split_inclusive('\n').map(renumber).collect()
}

fn written_by_smalp(program: &str, goal: &str) -> String {
    let mut query = Query::new(project(program), goal, Options { steps: Some(1_000_000), ..Options::default() });
    let report = std::iter::repeat_with(|| query.step(SLICE)).find(|report| report.stop.is_some()).unwrap();
    assert_eq!(report.stop, Some(Stop::Exhausted), "{program}\n{:?}", report.diagnostics);
    query.take_output().into_iter().map(|piece| piece.text).collect()
}

#[test]
fn each_goal_does_what_it_does_in_swi_prolog() {
    let goals = goals();
    let mut script = format!(":- encoding(utf8). :- style_check(-singleton).\n{WITH_CODES}");
    script += ":- set_stream(user_output, encoding(utf8)). :- set_prolog_flag(double_quotes, atom).";
    script += PROGRAM;
    for (number, goal) in goals.iter().enumerate() {
        script += &format!("{}:- show{number}, write('{END}'), nl.\n", showing(number, goal));
    }
    let expected = output_of(&script);
    let expected: Vec<_> = expected.split_terminator(&format!("{END}\n")).map(with_plain_variables).collect();
    assert_eq!(expected.len(), goals.len());
    let mut faults = Vec::new();
    for (goal, expected) in goals.iter().zip(expected) {
        for flag in ["", ":- set_flag(failure_steps, false)."] {
            let program = [flag, PROGRAM, WITH_CODES, &showing(0, goal)].concat();
            let got = with_plain_variables(&written_by_smalp(&program, "show0"));
            if got != expected {
                faults.push(format!("{goal} {flag}\nsmalp:      {got:?}\nSWI-Prolog: {expected:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{} differ:\n\n{}", faults.len(), faults.join("\n\n"));
}

#[test]
fn each_predicate_is_among_the_goals() {
    let goals = goals().join("\n");
    let heads = Regex::new(r"(?m)^([a-z]\w*)[( ]").unwrap();
    for head in heads.captures_iter(include_str!("../../src/program/course.pl")) {
        let is_called = Regex::new(&format!(r"\b{}\b", &head[1])).unwrap().is_match(&goals);
        // SWI-Prolog has no guards.
        assert!(is_called || &head[1] == "guards", "course.goals lacks {}", &head[1]);
    }
}

#[test]
fn an_export_gives_the_same_answers() {
    compare_all(&[PROGRAM, WITH_CODES].concat(), &goals());
}
