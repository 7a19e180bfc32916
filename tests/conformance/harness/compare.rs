//! When two printed degrees or terms count as the same.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use regex_lite::Regex;

const TRIALS: u32 = 40;
const TOLERANCE: f64 = 1e-9;

type Truth = fn(f64, f64) -> f64;
const BINARY: [(&str, Truth); 7] = [
    ("&godel", f64::min),
    ("&prod", |x, y| x * y),
    ("&luka", |x, y| (x + y - 1.0).max(0.0)),
    ("|godel", f64::max),
    ("|prod", |x, y| x + y - x * y),
    ("|luka", |x, y| (x + y).min(1.0)),
    ("@aver", f64::midpoint),
];

fn tokens(text: &str) -> Vec<&str> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(
            r"'(?:[^'\\]|\\.|'')*'|-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|#[&|@?]\w+|[&|@][a-z]\w*|#?[\w\u{c0}-\u{1fff}\u{3040}-\u{d7ff}]+|\S",
        )
        .unwrap()
    });
    TOKEN.find_iter(text).map(|token| token.as_str()).collect()
}

fn number(token: &str) -> Option<f64> {
    token.parse().ok().filter(|_| token.ends_with(|last: char| last.is_ascii_digit()))
}

fn same_token(left: &str, right: &str) -> bool {
    left == right || number(left).zip(number(right)).is_some_and(|(x, y)| (x - y).abs() <= TOLERANCE * x.abs().max(1.0))
}

fn pairwise<T>(left: &[T], right: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(left, right)| same(left, right))
}

/// The same text up to rounding or, unless `literal`, the same value under many substitutions.
pub fn same_degree(expected: &str, got: &str, literal: bool) -> bool {
    let (left, right) = (tokens(expected), tokens(got));
    let agree = |trial| {
        let values = value(&mut &left[..], trial).zip(value(&mut &right[..], trial));
        values.is_some_and(|(left, right)| (left - right).abs() < TOLERANCE)
    };
    pairwise(&left, &right, |left, right| same_token(left, right))
        || !literal && expected.contains('#') && (0..TRIALS).all(agree)
}

/// Consumes a prefix expression over the unit lattice. The trial and a symbol's name decide that symbol's value.
fn value(rest: &mut &[&str], trial: u32) -> Option<f64> {
    let head = *rest.split_off_first()?;
    let mut hasher = DefaultHasher::new();
    (head, trial).hash(&mut hasher);
    let choice = hasher.finish() as u32;
    if rest.first() != Some(&"(") {
        return if head.starts_with('#') { Some(f64::from(choice) / f64::from(u32::MAX)) } else { number(head) };
    }
    let mut arguments = Vec::new();
    while *rest.split_off_first()? != ")" {
        arguments.push(value(rest, trial)?);
    }
    if let [only] = arguments[..] {
        return (head == "@very" || head.starts_with('#')).then_some(only * only);
    }
    let fits = |name: &str| match head {
        "&" => name == "&godel",
        "|" | "sup" => name == "|godel",
        _ => {
            name == head
                || head.strip_prefix('#').is_some_and(|kind| kind.starts_with(['?', char::from(name.as_bytes()[0])]))
        }
    };
    let candidates: Vec<_> = BINARY.iter().filter(|(name, _)| fits(name)).collect();
    let (_, truth) = candidates[(choice as usize).checked_rem(candidates.len())?];
    arguments.into_iter().rev().reduce(|right, left| truth(left, right))
}

type Bindings = BTreeMap<String, String>;

/// Whether the goal's variables stand for the same terms, up to renaming. An integer differs from a float.
pub fn same_bindings(goal: &str, expected: &Bindings, got: &Bindings) -> bool {
    let is_integer = |token: &str| token.parse::<i128>().is_ok();
    pairwise(&instance(goal, expected), &instance(goal, got), |left, right| {
        same_token(left, right) && is_integer(left) == is_integer(right)
    })
}

/// The tokens of each variable's term, with unbound variables numbered as they appear.
fn instance(goal: &str, bindings: &Bindings) -> Vec<String> {
    let variables = tokens(goal).into_iter().filter(|token| token.starts_with(char::is_uppercase));
    let mut terms = BTreeMap::new();
    terms.extend(variables.map(|name| (name, bindings.get(name).map_or(name, String::as_str))));
    let mut seen = Vec::new();
    let mut renamed = |token| {
        if !str::starts_with(token, |first: char| first.is_uppercase() || first == '_') {
            return token.into();
        }
        let earlier = seen.iter().position(|&other| other == token && token != "_");
        seen.push(token);
        format!("V{}", earlier.unwrap_or(seen.len() - 1))
    };
    terms.into_values().flat_map(|term| tokens(term).into_iter().chain([";"])).map(&mut renamed).collect()
}
