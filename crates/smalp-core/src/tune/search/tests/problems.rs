//! Random tuning problems, as values that shrink.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Debug, Display, Formatter};

use proptest::collection::vec as several;
use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use proptest::sample::select;

use crate::data::{Project, TuneOptions};

/// Not monotone, not continuous and not total, with a distance of its own.
const ODD: &str = "member(X) :- number(X), X =\\= 0.5. bot(-9.0). top(9.0). leq(X, Y) :- X =< Y.
    distance(X, Y, D) :- D is sqrt(abs(X - Y)) + (X - Y) ** 2.
    and_a(X, Y, Z) :- Z is X * Y - sin(X).  and_b(X, Y, Z) :- ( X > Y -> Z is X / Y ; Z is Y ** 3 ).
    or_a(X, Y, Z) :- Z is X ** Y.  or_b(X, Y, Z) :- X =\\= Y, Z is log(X) + floor(Y) + cos(Y).
    agr_a(X, Z) :- Z is 1 / (1 + exp(-X)).  agr_b(X, Z) :- Z is sqrt(X) * sign(X - 1) + tan(X).
    agr_c(X, Y, Z) :- Z is atan2(X, Y + 0.1) + log(X + 2, Y + 1).";
/// Smooth, with a squared distance.
const SQUARED: &str = "member(X) :- number(X). bot(-9.0). top(9.0). leq(X, Y) :- X =< Y.
    distance(X, Y, D) :- D is (X - Y) ** 2.
    and_a(X, Y, Z) :- Z is X * Y.  and_b(X, Y, Z) :- Z is min(X, Y).
    or_a(X, Y, Z) :- Z is X - Y.  or_b(X, Y, Z) :- Z is (X + Y) / (2 + Y * Y).
    agr_a(X, Z) :- Z is tanh(2 * X).  agr_b(X, Z) :- Z is abs(X - 0.5).";
/// It runs only in the engine.
const TABLED: &str = "member(X) :- number(X). members([0.0, 0.5, 1.0]). bot(0.0). top(1.0). leq(X, Y) :- X =< Y.
    and_a(X, Y, Z) :- Z is (round(X * 4) * round(Y * 4) mod 5) / 4.  or_a(X, Y, Z) :- Z is max(X, Y).
    agr_a(X, Z) :- Z is (4 // round(X * 4)) / 4.";
/// For sums beside a large constant, and terms that raise errors.
const SUMS: &str = "member(X) :- number(X). bot(0.0). top(1.0). leq(X, Y) :- X =< Y.
    and_prod(X, Y, Z) :- Z is X * Y.  and_godel(X, Y, Z) :- Z is min(X, Y).
    and_luka(X, Y, Z) :- Z is log(X + 0.2 * Y) + 1.  or_prod(X, Y, Z) :- Z is X + Y - X * Y.
    or_godel(X, Y, Z) :- Z is max(X, Y).  or_luka(X, Y, Z) :- Z is X + Y.  agr_very(X, Z) :- Z is X * X.
    agr_aver(X, Y, Z) :- Z is (0.3 * X + 1.0e13 + 0.7 * Y) - 1.0e13.";
/// For sums with a squared distance, and a term that raises errors.
const SQUARED_SUMS: &str = "member(X) :- number(X). bot(0.0). top(1.0). leq(X, Y) :- X =< Y.
    distance(X, Y, D) :- D is (X - Y) ** 2.
    and_prod(X, Y, Z) :- Z is X * Y.  and_godel(X, Y, Z) :- Z is min(X, Y).  and_luka(X, Y, Z) :- Z is max(X + Y - 1, 0).
    or_prod(X, Y, Z) :- Z is X + Y - X * Y.  or_godel(X, Y, Z) :- Z is max(X, Y).  or_luka(X, Y, Z) :- Z is 30 * Y / X.
    agr_aver(X, Y, Z) :- Z is (X + Y) / 2.";
const UNIT_CONNECTIVES: [&str; 7] = ["&prod", "|prod", "@aver", "&luka", "|luka", "&godel", "|godel"];

#[derive(Clone, Copy, Debug)]
pub struct Lattice {
    text: &'static str,
    binary: &'static [&'static str],
    unary: &'static [&'static str],
}

const UNIT: Lattice = Lattice {
    text: "unit",
    binary: &["&prod", "|prod", "@aver", "&luka", "|luka", "&godel", "|godel", "#&s"],
    unary: &["@very"],
};
const NUMERIC: [Lattice; 6] = [
    UNIT,
    UNIT,
    Lattice {
        text: "rich",
        binary: &["@geom", "&einstein", "|hamacher", "&nilpotent", "@harm", "&yager", "|dubois", "@first"],
        unary: &["@not", "@somewhat"],
    },
    Lattice { text: "real", binary: &["&prod", "|add", "@aver", "#|t"], unary: &["@tanh", "@relu", "@sigmoid"] },
    Lattice { text: SQUARED, binary: &["&a", "|a", "|b", "#&s"], unary: &["@a", "@b"] },
    Lattice { text: ODD, binary: &["&a", "&b", "|a", "@c", "#|t"], unary: &["@a", "#@h"] },
];

pub fn numeric_lattice() -> BoxedStrategy<Lattice> {
    select(&NUMERIC[..]).boxed()
}

pub fn rich_lattice() -> BoxedStrategy<Lattice> {
    Just(NUMERIC[2]).boxed()
}

pub fn squared_lattice() -> BoxedStrategy<Lattice> {
    Just(NUMERIC[4]).boxed()
}

pub fn any_lattice() -> BoxedStrategy<Lattice> {
    let tabled = Lattice { text: TABLED, binary: &["&a", "|a"], unary: &["@a"] };
    prop_oneof![6 => numeric_lattice(), 1 => Just(tabled)].boxed()
}

type Domain = &'static str;

pub fn coarse() -> BoxedStrategy<Domain> {
    select(&["[0.25, 0.75]", "[0.0, 0.4, 1.0]", "range(0.0, 1.0, 0.25)"][..]).boxed()
}

pub fn fine() -> BoxedStrategy<Domain> {
    select(&["range(0.0, 1.0, 0.03)", "range(0.2, 0.9, 0.02)", "between(0, 1)"][..]).boxed()
}

/// Too many candidates for a table of elimination.
const VAST: [Domain; 2] = ["range(0.0, 1.0, 0.000001)", "between(0, 1)"];

pub fn vast() -> BoxedStrategy<Domain> {
    select(&VAST[..]).boxed()
}

#[derive(Clone, Debug)]
enum Expression {
    Hundredths(u8),
    Symbol(usize),
    Apply(&'static str, Vec<Expression>),
    /// If the first is above ⊥, the second, and else the third.
    Condition(Box<[Expression; 3]>),
    /// A tabled atom.
    Atom(usize),
}

use Expression::{Apply, Atom, Condition, Hundredths, Symbol};

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            // 0.5 is the hole in one of the lattices.
            Hundredths(50) => f.write_str("0.51"),
            Hundredths(count) => write!(f, "{:?}", f64::from(*count) / 100.0),
            Symbol(number) => write!(f, "#x{number}"),
            Atom(number) => write!(f, "t{number}"),
            Apply(name, args) => {
                write!(f, "{name}({})", args.iter().map(|arg| format!("{arg}")).collect::<Vec<_>>().join(", "))
            }
            Condition(parts) => write!(f, "({} -> {} ; {})", parts[0], parts[1], parts[2]),
        }
    }
}

fn number() -> impl Strategy<Value = Expression> + Clone {
    (0..=100u8).prop_map(Hundredths)
}

#[derive(Clone)]
pub struct Problem {
    lattice: &'static str,
    domains: Vec<Domain>,
    /// A case without a degree is a precondition.
    cases: Vec<(Option<Expression>, Expression)>,
    /// Each with the number of the tabled atom that is its head.
    rules: Vec<(usize, Expression)>,
    round: Option<u32>,
    top: u32,
}

impl Problem {
    fn needs_a_gap(&self) -> bool {
        self.domains.iter().any(|domain| VAST.contains(domain))
    }

    pub fn project(&self) -> Project {
        let domain = |(number, domain)| format!(":- domain(#x{number}, {domain}).\nidle with #x{number}.\n");
        let case = |(expected, goal): &(Option<Expression>, Expression)| match expected {
            Some(expected) => format!("{expected} -> {goal}.\n"),
            None => format!("{goal}.\n"),
        };
        let rule = |(head, body): &(usize, Expression)| format!(":- table t{head}/0.\nt{head} <- {body}.\n");
        let sets = (self.lattice == "unit").then(|| SETS.into());
        Project {
            program: self
                .domains
                .iter()
                .enumerate()
                .map(domain)
                .chain(self.rules.iter().map(rule))
                .chain(sets)
                .collect(),
            tests: Some(self.cases.iter().map(case).collect::<String>()),
            lattice: Some(self.lattice.into()),
            ..Project::default()
        }
    }

    pub fn options(&self) -> TuneOptions {
        if self.needs_a_gap() {
            TuneOptions { gap: Some(0.1), round: self.round.map(|_| 2), ..TuneOptions::default() }
        } else {
            TuneOptions { top: Some(self.top), round: self.round, ..TuneOptions::default() }
        }
    }
}

/// As the texts that give it.
impl Debug for Problem {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Project { program, tests, .. } = self.project();
        write!(f, "\n{}\n{program}{}{:?}", self.lattice, tests.unwrap(), self.options())
    }
}

/// The decimals to round to, and the length of the ranking.
fn settings() -> impl Strategy<Value = (Option<u32>, u32)> {
    (select(&[None, None, None, Some(1)][..]), select(&[1, 1, 4][..]))
}

fn expression(lattice: Lattice, symbols: usize, steers: bool) -> impl Strategy<Value = Expression> {
    let leaf = prop_oneof![2 => (0..symbols).prop_map(Symbol), 1 => number()];
    leaf.prop_recursive(3, 8, 2, move |part| {
        prop_oneof![
            8 => (select(lattice.binary), several(part.clone(), 2)).prop_map(|(name, args)| Apply(name, args)),
            2 => (select(lattice.unary), part.clone()).prop_map(|(name, arg)| Apply(name, vec![arg])),
            u32::from(steers) => [part.clone(), part.clone(), part].prop_map(|parts| Condition(parts.into())),
        ]
    })
}

/// Two or three symbols under any connectives. Some cases have twins.
pub fn tangled(lattice: BoxedStrategy<Lattice>, domain: BoxedStrategy<Domain>) -> impl Strategy<Value = Problem> {
    (lattice, several(domain, 2), coarse(), settings()).prop_flat_map(|(lattice, mut domains, last, (round, top))| {
        domains.push(last);
        let steers = domains.iter().all(|domain| !domain.starts_with("between"));
        several((several(number(), 1..3), expression(lattice, 3, steers)), 1..5).prop_map(move |goals| {
            let twins =
                |(targets, goal): (Vec<_>, Expression)| targets.into_iter().map(move |t| (Some(t), goal.clone()));
            let cases = goals.into_iter().flat_map(twins).collect();
            Problem { lattice: lattice.text, domains: domains.clone(), cases, rules: Vec::new(), round, top }
        })
    })
}

/// Three tabled atoms on a cycle, each with a way in, and perhaps a fourth on a cycle of its own that reads theirs.
pub fn cyclic(domain: BoxedStrategy<Domain>) -> impl Strategy<Value = Problem> {
    const EXACT: &[&str] = &["&prod", "&luka", "&godel", "@aver", "|godel", "#&s"];
    const ROUNDED: &[&str] = &["&prod", "&einstein", "&nilpotent", "|prod", "@aver", "&dubois"];
    let lattice = select(&[("unit", EXACT), ("unit", EXACT), ("rich", EXACT), ("rich", ROUNDED)][..]);
    (lattice, several(domain, 2), coarse(), settings()).prop_flat_map(
        |((lattice, binary), mut domains, last, (round, top))| {
            domains.push(last);
            // Without a conjunction that weakens each link, a cycle may take very long to converge.
            let leaf = || prop_oneof![2 => (0..3usize).prop_map(Symbol), 1 => number()];
            let link = (select(binary), leaf(), 50..95u8);
            let parts = (several(leaf(), 4), several(link, 5), several((number(), 0..4usize), 2..6));
            parts.prop_map(move |(entries, links, cases)| {
                let negated = |entry| if lattice == "rich" { Apply("@not", vec![entry]) } else { entry };
                let mut rules = vec![(3, negated(Atom(0))), (1, negated(entries[3].clone()))];
                rules.extend((0..3).map(|head| (head, Apply("&prod", vec![Hundredths(40), entries[head].clone()]))));
                for ((head, from), (name, other, strength)) in
                    [(1, 0), (2, 1), (0, 2), (0, 1), (3, 3)].into_iter().zip(links)
                {
                    rules
                        .push((head, Apply("&prod", vec![Hundredths(strength), Apply(name, vec![Atom(from), other])])));
                }
                let cases = cases.into_iter().map(|(target, atom)| (Some(target), Atom(atom))).collect();
                Problem { lattice, domains: domains.clone(), cases, rules, round, top }
            })
        },
    )
}

/// Cases that are all multiples of one expression, and are rounded, so that their steps run side by side.
pub fn valley() -> impl Strategy<Value = Problem> {
    let lattice = select(&[("unit", "&prod"), ("unit", "@aver"), (SQUARED, "&a")][..]);
    (lattice, several((number(), prop_oneof![50..=100u8, 98..=100u8]), 2..5), fine()).prop_map(
        |((lattice, name), rows, domain)| {
            let join = |left, right| Apply(name, vec![left, right]);
            let case = |(target, factor)| (Some(target), join(Hundredths(factor), join(Symbol(0), Symbol(1))));
            let domains = vec![domain, "range(0.0, 1.0, 0.004)"];
            Problem {
                lattice,
                domains,
                cases: rows.into_iter().map(case).collect(),
                rules: Vec::new(),
                round: Some(1),
                top: 1,
            }
        },
    )
}

/// Predicates of three numbers from 0 to 1.
const SETS: &str = "peak(X, A, B) <- triangle(X, A - 0.5, B, 1.2).  hump(X, A, B) <- gaussian(X, A, B).
    step(X, A, B) <- sigmoid(X, A, 8 * B - 2).  dome(X, A, B) <- bell(X, A, 0.4, 3 * B).
    line(X, A, B) <- piecewise(X, [0-A, B-1, 1-0.3]).  share(X, A, B) <- V is X * A / (B + 0.2), V.
    above(X, A, B) <- ( X >= A * B -> 0.8 ; 0.1 ).
    crisp(X, A, B) <- defuzzify(centroid, Y, range(0, 1, 0.25), (ramp(Y, A, 1.5) &godel X ; ramp(Y, B, -1)), Z), ramp(Z, 0, 1).\n";

/// Cases with membership functions, arithmetic and comparisons on two symbols.
pub fn with_sets() -> impl Strategy<Value = Problem> {
    let names = &["ramp", "peak", "hump", "step", "dome", "line", "share", "above", "crisp"][..];
    let set = (select(names), number(), 0..2usize)
        .prop_map(|(name, x, first)| Apply(name, vec![x, Symbol(first), Symbol(1 - first)]));
    let joined = (select(&UNIT_CONNECTIVES[..]), several(set.clone(), 2)).prop_map(|(name, args)| Apply(name, args));
    let cases = several((number().prop_map(Some), prop_oneof![set, joined]), 1..5);
    (cases, several(fine(), 2), settings()).prop_map(|(cases, domains, (round, top))| Problem {
        lattice: "unit",
        domains,
        cases,
        rules: Vec::new(),
        round,
        top,
    })
}

/// Averages of four terms, perhaps under a weight or a limit, and perhaps with cases that are no sum.
pub fn sum() -> BoxedStrategy<Problem> {
    sum_over(&["unit", "unit", "rich", SUMS])
}

pub fn squared_sum() -> BoxedStrategy<Problem> {
    sum_over(&[SQUARED_SUMS])
}

fn sum_over(lattices: &'static [&'static str]) -> BoxedStrategy<Problem> {
    let connective = || select(&UNIT_CONNECTIVES[..]);
    let outer = proptest::option::of((connective(), prop_oneof![Just(Hundredths(0)), number(), number()]));
    let rows = several((20..70u8, several(number(), 4)), 3..14);
    let others = select(&[0, 0, 1, 2][..]);
    let lattice = select(lattices);
    let parts = (lattice, several(connective(), 4), outer, rows, others, settings());
    let build =
        |(lattice, inner, outer, rows, others, (round, top)): (_, Vec<_>, Option<_>, Vec<(_, Vec<_>)>, _, _)| {
            let mut cases = Vec::new();
            for (target, numbers) in rows {
                let term = |at: usize| Apply(inner[at], vec![Symbol(at), Expression::clone(&numbers[at])]);
                let pair = |at: usize| Apply("@aver", vec![term(at), term(at + 1)]);
                let mut goal = Apply("@aver", vec![pair(0), pair(2)]);
                if let Some((name, weight)) = outer.clone() {
                    goal = Apply(name, vec![weight, goal]);
                }
                cases.push((Some(Hundredths(target)), goal));
            }
            let tied = Apply("&godel", vec![Symbol(0), Apply("&luka", vec![Symbol(1), Symbol(3)])]);
            match others {
                1 => cases.push((None, tied)),
                2 => cases.push((Some(Hundredths(30)), Condition([tied, Symbol(2), Hundredths(10)].into()))),
                _ => {}
            }
            Problem { lattice, domains: vec!["range(0.0, 1.0, 0.25)"; 4], cases, rules: Vec::new(), round, top }
        };
    parts.prop_map(build).boxed()
}

/// A shared symbol above a chain and a few symbols of one case each.
fn under_shared(
    shared: impl Strategy<Value = Domain> + 'static,
    chain: impl Strategy<Value = Vec<Domain>> + 'static,
) -> BoxedStrategy<Problem> {
    let connective = || select(&UNIT_CONNECTIVES[..3]);
    let pair = (connective(), several((number(), number()), 2));
    let parts = (shared, chain, several(pair, 3), several(number(), 2..4), settings());
    let build = |(shared, chain, pairs, singles, (round, top)): (_, Vec<_>, Vec<(_, Vec<_>)>, Vec<_>, _)| {
        let weighted = |body| Apply("&prod", vec![Symbol(0), body]);
        let mut domains = vec![shared];
        let mut cases = Vec::new();
        for (link, (name, rows)) in (1..chain.len()).zip(pairs) {
            for (target, other) in rows {
                let joined = Apply(name, vec![Symbol(link), Symbol(link + 1)]);
                cases.push((Some(target), weighted(Apply("@aver", vec![other, joined]))));
            }
        }
        domains.extend(chain);
        for target in singles {
            cases.push((Some(target), weighted(Symbol(domains.len()))));
            domains.push("[0.1, 0.5, 0.9]");
        }
        Problem { lattice: "unit", domains, cases, rules: Vec::new(), round, top }
    };
    parts.prop_map(build).boxed()
}

pub fn nested(shared: impl Strategy<Value = Domain> + 'static) -> BoxedStrategy<Problem> {
    let end = select(&["range(0.0, 1.0, 0.03)", "[0.2, 0.6, 0.9]"][..]);
    under_shared(shared, (end, several(coarse(), 2..4)).prop_map(|(end, rest)| [vec![end], rest].concat()))
}

/// A shared fine symbol above others, each of which has a few cases of its own.
pub fn star() -> impl Strategy<Value = Problem> {
    let connective = || select(&UNIT_CONNECTIVES[..]);
    let part = (prop_oneof![3 => fine(), 1 => coarse()], several((number(), number()), 1..4));
    let lattice = select(&["unit", "unit", SQUARED_SUMS][..]);
    (lattice, fine(), connective(), connective(), several(part, 2..4), number()).prop_map(
        |(lattice, shared, outer, inner, parts, target)| {
            let mut domains = vec![shared];
            let mut cases = vec![(Some(target), Symbol(0))];
            for (domain, rows) in parts {
                for (target, other) in rows {
                    let own = Apply(inner, vec![other, Symbol(domains.len())]);
                    cases.push((Some(target), Apply(outer, vec![own, Symbol(0)])));
                }
                domains.push(domain);
            }
            Problem { lattice, domains, cases, rules: Vec::new(), round: None, top: 1 }
        },
    )
}

/// Small enough to be solved once for each of its payments.
pub fn short_chain(shared: impl Strategy<Value = Domain> + 'static) -> BoxedStrategy<Problem> {
    let problems = under_shared(shared, Just(vec!["range(0.0, 1.0, 0.03)", "[0.25, 0.75]", "[0.0, 0.4, 1.0]"]));
    problems.prop_map(|problem| Problem { round: None, top: 1, ..problem }).boxed()
}
