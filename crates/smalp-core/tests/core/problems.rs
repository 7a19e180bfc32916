//! Random tuning problems.

use fastrand::Rng;
use smalp_core::data::Project;

use crate::support::{pick, with_tests};

struct Lattice {
    text: &'static str,
    values: &'static [&'static str],
    binary: &'static [&'static str],
    unary: &'static [&'static str],
}

const TENTHS: &[&str] = &["0.0", "0.1", "0.25", "0.3", "0.5", "0.55", "0.7", "0.9", "1.0"];
const UNIT: &[&str] = &["&prod", "&luka", "&godel", "|prod", "|luka", "|godel", "@aver", "@aver", "#&s", "#|t"];
const LATTICES: [Lattice; 9] = [
    Lattice { text: "unit", values: TENTHS, binary: UNIT, unary: &["@very"] },
    Lattice { text: "unit", values: TENTHS, binary: &["#?c", "#&s", "@aver", "&prod"], unary: &["#@h"] },
    Lattice {
        text: "rich",
        values: TENTHS,
        binary: &[
            "&hamacher",
            "&nilpotent",
            "|einstein",
            "|drastic",
            "|hamacher",
            "&schweizer",
            "@harm",
            "@first",
            "#&s",
        ],
        unary: &["@not", "#@h"],
    },
    Lattice {
        text: include_str!("../../../../tests/conformance/lattices/rich.lat.pl"),
        values: TENTHS,
        binary: &["&einstein", "&hamacher", "&drastic", "|luka", "@geom", "#&s", "#@m"],
        unary: &["@peak", "#@h"],
    },
    Lattice {
        text: include_str!("../../../../tests/conformance/lattices/grades.lat.pl"),
        values: &["none", "low", "high", "full"],
        binary: &["&strict", "|sum", "@middle", "#?c", "#&s"],
        unary: &[],
    },
    Lattice {
        text: "four",
        values: &["bottom", "alpha", "beta", "top"],
        binary: &["&meet", "|join", "#?c"],
        unary: &[],
    },
    Lattice { text: "bool", values: &["true", "false"], binary: &["&bool", "@xor", "#?c"], unary: &["@not"] },
    Lattice {
        text: "interval",
        values: &["i(0.0, 0.0)", "i(0.1, 0.6)", "i(0.3, 0.4)", "i(0.5, 1.0)", "i(1.0, 1.0)"],
        binary: &["&prod", "@aver", "#&s", "#|t"],
        unary: &["@very"],
    },
    Lattice {
        text: "real",
        values: &["-2.0", "-0.5", "0.0", "0.3", "1.5"],
        binary: &["&prod", "|add", "@aver", "#&s", "#|t"],
        unary: &["#@h"],
    },
];
const SYMBOLS: [&str; 3] = ["#u", "#v", "#w"];

fn expression(rng: &mut Rng, lattice: &Lattice, depth: u32, steers: bool) -> String {
    let kind = rng.u32(
        ..if depth == 0 {
            6
        } else if steers {
            20
        } else {
            14
        },
    );
    let mut part = || expression(&mut rng.fork(), lattice, depth - 1, steers);
    match kind {
        0..3 => pick(rng, &["f(X)", "g(X)", "h(X)"]).into(),
        3..6 => pick(rng, &SYMBOLS).into(),
        6 if !lattice.unary.is_empty() => format!("{1}({0})", part(), pick(rng, lattice.unary)),
        6..13 => format!("{2}({0}, {1})", part(), part(), pick(rng, lattice.binary)),
        13 => format!("{3}({0}, {1}, {2})", part(), part(), part(), pick(rng, lattice.binary)),
        14 | 15 => format!("({} -> {} ; {})", part(), part(), part()),
        16 => format!("once(({} ; {}))", part(), part()),
        17 => format!("(({} on D{depth}, D{depth} @< {2}) -> {} ; f(X))", part(), part(), pick(rng, lattice.values)),
        18 => format!("findall(X, ({} ; {}), _)", part(), part()),
        _ => "(data(X, V), td(V))".into(),
    }
}

/// A few symbols over any lattice, with or without control, similarity, flags and preconditions.
pub fn small(rng: &mut Rng) -> Project {
    let (lattice, steers) = (&LATTICES[rng.usize(..LATTICES.len())], rng.bool());
    let value = |rng: &mut Rng| pick(rng, lattice.values);
    let mut program =
        format!("p(X) <- {}.\nq(X) <- {}.\n", expression(rng, lattice, 3, steers), expression(rng, lattice, 2, steers));
    let mut tests = String::new();
    for item in 0..rng.u32(2..7) {
        program += &["f", "g", "h"].map(|name| format!("{name}(i{item}) with {}.\n", value(rng))).concat();
        program += &format!("data(i{item}, {}).\n", if rng.bool() { value(rng) } else { pick(rng, &SYMBOLS) });
        tests += &format!("{} -> {}(i{item}).\n", value(rng), pick(rng, &["p", "p", "q"]));
    }
    for symbol in SYMBOLS {
        program += &format!(":- domain({symbol}, [{}]).\n", [(); 4].map(|()| value(rng)).join(", "));
    }
    if steers {
        program +=
            pick(rng, &["", "", ":- set_flag(failure_steps, false).\n", ":- set_flag(simplification_steps, true).\n"]);
        program += pick(
            rng,
            &["", "", "f/1 ~ g/1 = #u.\n", "i0 ~ i1 = #v.\ni1 ~ i9 = #w.\n:- set_flag(lambda_unification, #u).\n"],
        );
    }
    tests += pick(rng, &["", "", "", "q(i0).\n", "#u on U, #v on V, U @< V.\n", "\\+ q(i1).\n"]);
    Project { lattice: Some(lattice.text.into()), ..with_tests(&program, &tests) }
}

fn degree(rng: &mut Rng) -> String {
    format!("0.{:02}", rng.u8(..100))
}

/// Averages of terms, with enough symbols to be searched as a sum.
pub fn sum(rng: &mut Rng) -> Project {
    let term = |rng: &mut Rng, at: usize| match rng.u8(..6) {
        0 => format!("#&k(#w{at}, c{at}(X))"),
        1 => format!("#|j(#w{at}, c{at}(X))"),
        2 => format!("&godel(own(X), |prod(#w{at}, c{at}(X)))"),
        3 => format!("@very(&luka(#w{at}, c{at}(X)))"),
        _ => format!("{}(#w{at}, c{at}(X))", pick(rng, &["&prod", "&godel", "|luka"])),
    };
    let [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map(|at| term(rng, at));
    let (outer, weight) =
        (pick(rng, &["@aver", "@aver", "#?top"]), pick(rng, &["", " with 0.9", " with 0.5", " with #w0"]));
    let neck = pick(rng, &["<prod", "<prod", "#<r", "<- 0.4 |godel", "<- #w3 |luka 0.6 &prod"]);
    let mut program =
        format!("p(X) {neck} {outer}(@aver(@aver({a}, {b}), {c}), @aver(|prod({d}, {e}), {f})){weight}.\n");
    program += &format!("q(X) <- @aver({b}, {f}).\nodd(X) <- &godel({a}, {c}, {d}, {e}, {f}, {b}).\n");
    program += ":- domain(#?top, [@aver, &prod]).\n:- domain(#&k, [prod, godel]).\n:- domain(#|j, [prod, luka]).\n";
    program += &(0..6).map(|at| format!(":- domain(#w{at}, range(0.2, 1, 0.2)).\n")).collect::<String>();
    let mut tests =
        String::from(pick(rng, &["", "", "0.3 -> odd(i0).\n", "#w0 &luka #w5.\n", "\\+ (#w1 &luka 0.5).\n"]));
    for item in 0..rng.u32(10..40) {
        program += &(0..6).map(|at| format!("c{at}(i{item}) with {}.\n", degree(rng))).collect::<String>();
        program += &format!("own(i{item}) with {}.\n", pick(rng, &["#w1", "#w2", "0.6"]));
        tests += &format!("0.{} -> {}(i{item}).\n", rng.u8(25..55), pick(rng, &["p", "p", "p", "q"]));
    }
    Project { lattice: Some(pick(rng, &["unit", "unit", "rich"]).into()), ..with_tests(&program, &tests) }
}

/// Cases over few symbols each, linked as a chain, a star, groups within groups, or at random.
pub fn linked(rng: &mut Rng, count: usize, domain: &str) -> Project {
    let (form, mut tests) = (rng.u8(..4), String::new());
    for at in (0..count).chain(0..count) {
        let [first, second] = match form {
            0 => [at.saturating_sub(1); 2],
            1 => [0, 1],
            2 => [0, at.min(1 + at % 3)],
            _ => [at.saturating_sub(rng.usize(..4)), at],
        };
        let (inner, outer) = (pick(rng, &UNIT[..8]), pick(rng, &UNIT[..8]));
        tests +=
            &format!("{} -> {outer}(#x{at}, {inner}(#x{first}, #x{second} &prod {})).\n", degree(rng), degree(rng));
    }
    with_tests(&(0..count).map(|at| format!(":- domain(#x{at}, {domain}).\n")).collect::<String>(), &tests)
}

/// Cases that each have every symbol, under connectives that are no sum. Only long branching proves them.
pub fn tangled(rng: &mut Rng, count: usize, domain: &str) -> Project {
    let case = |_| {
        let terms: Vec<_> = (0..count).map(|at| format!("#|t(#x{at}, {})", degree(rng))).collect();
        format!("{} -> #&s({}).\n", degree(rng), terms.join(", "))
    };
    let tests: String = (0..60).map(case).collect();
    with_tests(&(0..count).map(|at| format!(":- domain(#x{at}, {domain}).\n")).collect::<String>(), &tests)
}

/// A symbol for each item, under shared ones. The items' cases have few shapes, so that they share tapes.
pub fn items(rng: &mut Rng, count: usize, shared_domain: &str) -> Project {
    let (lattice, guard) = (pick(rng, &["unit", "rich", "real"]), pick(rng, &["{}", "{}", "(F -> {} ; 0.3)"]));
    let body = guard.replace("{}", "#&s(#w, #|t(F, @aver(D, F &prod D)))");
    let mut program =
        format!("p(F, D) <- {body}.\nq(F, D) <- @aver(#w, F &prod D).\n:- domain(#w, {shared_domain}).\n");
    program += ":- domain(#&s, [prod, godel]).\n:- domain(#|t, [godel]).\n";
    let (mut tests, has_preconditions) = (String::new(), rng.u8(..4) == 0);
    for item in 0..count {
        let domain = pick(rng, &["[0.0, 0.4, 0.9]", "[0.3, 0.8]", "[0.5]", "range(0.1, 1, 0.3)"]);
        program += &format!(":- domain(#f{item}, {domain}).\n");
        for _ in 0..rng.u8(4..12) {
            tests += &format!("{} -> {}(#f{item}, {}).\n", degree(rng), pick(rng, &["p", "p", "q"]), degree(rng));
        }
        if has_preconditions && lattice != "real" {
            tests += &format!("#f{item} &luka #w.\n");
        }
    }
    tests += pick(rng, &["", "0.5 -> #w.\n", "0.4 -> @aver(#f0, #f1).\n"]);
    Project { lattice: Some(lattice.into()), ..with_tests(&program, &tests) }
}

/// Pairs of symbols that are linked as a forest, with some shortcuts. Averages leave interval bounds little to prune.
pub fn sparse(rng: &mut Rng, count: usize, domain: &str) -> Project {
    let mut tests = String::new();
    for at in 1..count {
        for _ in 0..pick(rng, &[0, 1, 1, 1, 1, 2]) {
            let (other, outer) = (rng.usize(..at), pick(rng, &["&prod", "|prod", "#&s"]));
            tests += &format!("{} -> {outer}(@aver(#x{at}, #x{other}), {}).\n", degree(rng), degree(rng));
            if rng.u8(..8) == 0 {
                tests += &format!("#x{at} &luka #x{other}.\n");
            }
        }
    }
    tests += "0.5 -> 0.25.\n0.5 -> #x0.\n";
    with_tests(&(0..count).map(|at| format!(":- domain(#x{at}, {domain}).\n")).collect::<String>(), &tests)
}
