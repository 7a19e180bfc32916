//! Definitions 2 to 4 of the paper, transcribed literally, and random programs to hold the machine against them.

use std::collections::HashMap;
use std::fmt;

use fastrand::Rng;
use smalp_core::Trace;
use smalp_core::data::{Options, StepKind};

use crate::support::{close, finish, finish_trace, pick, project, run, seeds, set};

#[derive(Clone, Debug, PartialEq)]
enum Term {
    Var(usize),
    Name(&'static str, Vec<Term>),
}

#[derive(Clone, Debug, PartialEq)]
enum Formula {
    Atom(Term),
    Value(f64),
    Symbol(&'static str),
    Connective(&'static str, Vec<Formula>),
}

/// `head <label body with weight`, or a fact.
struct Rule {
    head: Term,
    body: Option<(&'static str, Formula)>,
    weight: Formula,
}

type Substitution = HashMap<usize, Term>;

fn applied(term: &Term, theta: &Substitution) -> Term {
    match term {
        Term::Var(var) => theta.get(var).map_or(term.clone(), |bound| applied(bound, theta)),
        Term::Name(name, args) => Term::Name(name, args.iter().map(|arg| applied(arg, theta)).collect()),
    }
}

fn occurs(var: usize, term: &Term) -> bool {
    match term {
        Term::Var(other) => *other == var,
        Term::Name(_, args) => args.iter().any(|arg| occurs(var, arg)),
    }
}

fn unify(left: &Term, right: &Term, theta: &mut Substitution) -> bool {
    match (applied(left, theta), applied(right, theta)) {
        (left, right) if left == right => true,
        (Term::Var(var), term) | (term, Term::Var(var)) => !occurs(var, &term) && theta.insert(var, term).is_none(),
        (Term::Name(f, xs), Term::Name(g, ys)) => f == g && xs.iter().zip(&ys).all(|(x, y)| unify(x, y, theta)),
    }
}

fn renamed(term: &Term, offset: usize) -> Term {
    match term {
        Term::Var(var) => Term::Var(var + offset),
        Term::Name(name, args) => Term::Name(name, args.iter().map(|arg| renamed(arg, offset)).collect()),
    }
}

impl Formula {
    fn map_atoms(&self, change: &impl Fn(&Term) -> Term) -> Self {
        match self {
            Self::Atom(atom) => Self::Atom(change(atom)),
            Self::Connective(name, args) => {
                Self::Connective(name, args.iter().map(|arg| arg.map_atoms(change)).collect())
            }
            other => other.clone(),
        }
    }

    fn leftmost_atom(&mut self) -> Option<&mut Self> {
        match self {
            Self::Atom(_) => Some(self),
            Self::Connective(_, args) => args.iter_mut().find_map(Self::leftmost_atom),
            _ => None,
        }
    }

    /// Definition 4: applies each connective whose arguments are values.
    fn interpreted(&self) -> Self {
        let Self::Connective(name, args) = self else { return self.clone() };
        let args: Vec<_> = args.iter().map(Self::interpreted).collect();
        Self::Value(match (*name, &args[..]) {
            ("&prod", &[Self::Value(x), Self::Value(y)]) => x * y,
            ("&godel", &[Self::Value(x), Self::Value(y)]) => x.min(y),
            ("&luka", &[Self::Value(x), Self::Value(y)]) => (x + y - 1.0).max(0.0),
            ("|prod", &[Self::Value(x), Self::Value(y)]) => x + y - x * y,
            ("|godel", &[Self::Value(x), Self::Value(y)]) => x.max(y),
            ("|luka", &[Self::Value(x), Self::Value(y)]) => (x + y).min(1.0),
            ("@aver", &[Self::Value(x), Self::Value(y)]) => (x + y) / 2.0,
            ("@very", &[Self::Value(x)]) => x * x,
            _ => return Self::Connective(name, args),
        })
    }
}

/// Definitions 2 and 3: every final admissible derivation, depth first, with the leftmost atom selected.
fn derive(program: &[Rule], formula: &Formula, goal: &Term, depth: usize, answers: &mut Vec<(Formula, Term)>) {
    let Some(Formula::Atom(atom)) = formula.clone().leftmost_atom().cloned() else {
        return answers.push((formula.interpreted(), goal.clone()));
    };
    let mut step = |replacement: Formula, theta: &Substitution| {
        let mut next = formula.clone();
        *next.leftmost_atom().unwrap() = replacement;
        derive(program, &next.map_atoms(&|atom| applied(atom, theta)), &applied(goal, theta), depth + 1, answers);
    };
    let mut matched = false;
    for rule in program {
        let (mut theta, apart) = (Substitution::new(), |term: &Term| renamed(term, 10 * depth));
        if unify(&atom, &apart(&rule.head), &mut theta) {
            matched = true;
            let with_body = |(label, body): &(&'static str, Formula)| {
                Formula::Connective(label, vec![rule.weight.clone(), body.map_atoms(&apart)])
            };
            step(rule.body.as_ref().map_or(rule.weight.clone(), with_body), &theta);
        }
    }
    if !matched {
        step(Formula::Value(0.0), &Substitution::new());
    }
}

fn call(f: &mut fmt::Formatter, name: &str, args: &[impl ToString]) -> fmt::Result {
    let args: Vec<_> = args.iter().map(ToString::to_string).collect();
    if args.is_empty() { write!(f, "{name}") } else { write!(f, "{name}({})", args.join(", ")) }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Var(var) => write!(f, "_V{var}"),
            Self::Name(name, args) => call(f, name, args),
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Atom(atom) => write!(f, "{atom}"),
            Self::Value(value) => write!(f, "{value:?}"),
            Self::Symbol(name) => write!(f, "{name}"),
            Self::Connective(name, args) => call(f, name, args),
        }
    }
}

const PREDICATES: [&str; 4] = ["p", "q", "r", "s"];

fn term(rng: &mut Rng, depth: u32) -> Term {
    match rng.u32(..if depth == 0 { 5 } else { 7 }) {
        0..3 => Term::Var(rng.usize(..3)),
        3..5 => Term::Name(pick(rng, &["a", "b"]), Vec::new()),
        5 => Term::Name("f", vec![term(rng, depth - 1)]),
        _ => Term::Name("g", vec![term(rng, depth - 1), term(rng, depth - 1)]),
    }
}

fn weight(rng: &mut Rng) -> Formula {
    if rng.u8(..5) == 0 {
        Formula::Symbol(pick(rng, &["#u", "#v"]))
    } else {
        Formula::Value(f64::from(rng.u8(..=20)) / 20.0)
    }
}

/// It calls only the predicates before `level`, so every derivation ends.
fn body(rng: &mut Rng, level: usize, depth: u32) -> Formula {
    match rng.u32(..if depth == 0 { 4 } else { 9 }) {
        0 => weight(rng),
        1..4 => Formula::Atom(Term::Name(PREDICATES[rng.usize(..level)], vec![term(rng, 1), term(rng, 1)])),
        4 => Formula::Connective("@very", vec![body(rng, level, depth - 1)]),
        _ => {
            let name = pick(rng, &["&prod", "&godel", "&luka", "|prod", "|godel", "|luka", "@aver", "#&s", "#|t"]);
            Formula::Connective(name, vec![body(rng, level, depth - 1), body(rng, level, depth - 1)])
        }
    }
}

/// The rules and their text. The last fact makes sure that every symbol exists.
fn program(rng: &mut Rng) -> (Vec<Rule>, String) {
    let (mut rules, mut text) = (Vec::new(), String::new());
    for (level, name) in PREDICATES.into_iter().enumerate() {
        for _ in 0..rng.usize(1..if level == 0 { 12 } else { 3 }) {
            let (head, weight) = (Term::Name(name, vec![term(rng, 2), term(rng, 2)]), weight(rng));
            let body = (level > 0).then(|| (pick(rng, &["&prod", "&godel", "&luka", "#&s"]), body(rng, level, 1)));
            let written = body.as_ref().map(|(label, body)| format!(" {} {body}", label.replace('&', "<")));
            text += &format!("{head}{} with {weight}.\n", written.unwrap_or_default());
            rules.push(Rule { head, body, weight });
        }
    }
    (rules, text + "unused <- #u #&s #v #|t 0.5.\n")
}

/// The words of a text, with variables numbered in order and numbers cut to nine decimals.
fn normal(text: &str) -> Vec<String> {
    let mut vars = Vec::new();
    let word = |word: &str| match word.parse::<f64>() {
        Ok(number) => format!("{:.9}", number + 1e-13 / 3.0),
        _ if word.starts_with(|c: char| c == '_' || c.is_uppercase()) => {
            vars.extend((!vars.contains(&word.to_string())).then(|| word.to_string()));
            format!("V{}", vars.iter().position(|var| var == word).unwrap())
        }
        _ => word.into(),
    };
    text.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).map(word).collect()
}

fn state(degree: &str, bindings: &smalp_core::data::TextMap) -> Vec<String> {
    let [x, y] = ["X", "Y"].map(|var| bindings.get(var).map_or(var, String::as_str));
    normal(&format!("{degree} s({x}, {y})"))
}

#[test]
fn the_machine_and_the_tracer_agree_with_the_definitions() {
    let mut compared = 0;
    for mut rng in seeds(300) {
        let ((rules, text), goal) = (program(&mut rng), Term::Name("s", vec![Term::Var(0), Term::Var(1)]));
        let report = run(&project(&text), "s(X, Y)", Options { answers: Some(200), ..Options::default() });
        if report.answers.len() == 200 {
            continue;
        }
        let mut expected = Vec::new();
        derive(&rules, &Formula::Atom(goal.clone()), &goal, 1, &mut expected);
        let expected: Vec<_> = expected.iter().map(|(degree, goal)| normal(&format!("{degree} {goal}"))).collect();
        let got: Vec<_> = report.answers.iter().map(|answer| state(&answer.expression, &answer.bindings)).collect();
        assert_eq!(got, expected, "{text}");
        let nodes = finish_trace(&mut Trace::tree(project(&text), "s(X, Y)", Options::default())).nodes;
        let leaves = nodes.iter().filter(|node| node.selected.is_none() && node.step != StepKind::Goal);
        assert_eq!(leaves.map(|node| state(&node.formula, &node.bindings)).collect::<Vec<_>>(), expected, "{text}");
        compared += got.len();
    }
    assert!(compared > 1000, "only {compared} answers");
}

#[test]
fn theorem_1_instantiating_the_answers_equals_running_the_instantiated_program() {
    let mut symbolic_answers = 0;
    for mut rng in seeds(300) {
        let (_, text) = program(&mut rng);
        let [u, v] = [(); 2].map(|()| format!("0.{}", rng.u8(..100)));
        let [s, t] = [(); 2].map(|()| pick(&mut rng, &["prod", "godel", "luka"]));
        let mut instance = text.replace("#u", &u).replace("#v", &v).replace("#|t", &format!("|{t}"));
        instance = instance.replace("#&s", &format!("&{s}")).replace("#<s", &format!("<{s}"));
        let options = Options { answers: Some(50), ..Options::default() };
        let mut query = smalp_core::Query::new(project(&text), "s(X, Y)", options.clone());
        let (symbolic, concrete) = (finish(&mut query).answers, run(&project(&instance), "s(X, Y)", options).answers);
        let evaluated = query.evaluate(&set(&[("#u", &u), ("#v", &v), ("#&s", s), ("#|t", t)]));
        assert_eq!((symbolic.len(), &evaluated.steering[..]), (concrete.len(), &[][..]), "{text}");
        for ((symbolic, evaluated), concrete) in symbolic.iter().zip(&evaluated.degrees).zip(&concrete) {
            assert!(close(evaluated.degree.unwrap(), concrete.degree.unwrap()), "{text}");
            assert_eq!(symbolic.bindings, concrete.bindings, "{text}");
            symbolic_answers += usize::from(symbolic.degree.is_none());
        }
    }
    assert!(symbolic_answers > 500, "only {symbolic_answers} symbolic answers");
}
