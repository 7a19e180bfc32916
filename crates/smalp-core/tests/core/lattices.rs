use smalp_core::data::{Options, Project, Stop};
use smalp_core::{check, shipped_lattices};

use crate::support::{lines, pick, project, run, seeds};

fn over(lattice: &str) -> Project {
    Project { lattice: Some(lattice.into()), ..project("") }
}

fn warnings(lattice: &str) -> Vec<String> {
    check(over(lattice), None).diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

#[test]
fn the_shipped_lattices_keep_their_laws_but_where_they_say() {
    for (name, text) in shipped_lattices() {
        let exempt: &[&str] = match name {
            "bool" => &["@not", "@xor"],
            "rich" => &["@not"],
            "real" => &["&prod", "|add", "@aver", "@relu", "@tanh", "@sigmoid"],
            _ => &[],
        };
        // With a line added, it is checked like any other file.
        let found = warnings(&format!("{text}\n"));
        assert!(
            found.iter().all(|warning| exempt.iter().any(|connective| warning.contains(connective))),
            "{name}: {found:?}"
        );
        assert!(
            exempt.iter().all(|connective| found.iter().any(|warning| warning.contains(connective))),
            "{name}: {found:?}"
        );
    }
}

#[test]
fn a_broken_law_is_shown_with_a_counterexample() {
    let base = "member(X) :- number(X). bot(0.0). top(1.0). leq(X, Y) :- X =< Y.\n";
    for (clauses, expected) in [
        ("members([0.5, 2.0]).", "2.0 is out of the lattice's bounds"),
        ("members([0.5, half]).", "member/1 rejects it"),
        ("members([0.5]). agr_peak(X, Z) :- Z is 1 - abs(2 * X - 1).", "@peak(0.5) = 1.0, but @peak(1.0) = 0.0"),
        ("members([0.5]). agr_half(X, Z) :- Z is X / 2.", "@half(1.0) = 0.5, not 1.0"),
        ("members([0.5]). and_mean(X, Y, Z) :- Z is (X + Y) / 2.", "&mean(1.0, 0.5) = 0.75, not 0.5"),
        ("members([0.5]). and_min(X, Y, Z) :- Z is min(X, Y). imp_min(_, _, 1.0).", "not adjoint"),
    ] {
        let found = warnings(&format!("{base}{clauses}"));
        assert!(found.iter().any(|warning| warning.contains(expected)), "{found:?}");
    }
}

#[test]
fn the_unit_file_describes_the_native_lattice() {
    let file = over(&format!("{}\n", shipped_lattices().next().unwrap().1));
    for mut rng in seeds(100) {
        let name = pick(&mut rng, &["&luka", "&prod", "&godel", "&", "|luka", "|prod", "|godel", "|", "@aver"]);
        let goal = format!("{name}({:?}, @very({:?})) on D", rng.f64(), rng.f64());
        assert_eq!(lines(&run(&file, &goal, Options::default())), lines(&run(&project(""), &goal, Options::default())));
    }
}

#[test]
fn a_connective_that_fails_or_loops_is_an_error() {
    let lattice = over(
        "member(X) :- number(X). bot(0). top(1). leq(X, Y) :- X =< Y.\nagr_no(_, _) :- fail.\nagr_loop(X, Y) :- agr_loop(X, Y).",
    );
    for (goal, line, words) in [("@no(1)", 2, "gives no result"), ("catch(@loop(1), _, 1)", 3, "does not end")] {
        let report = run(&lattice, goal, Options::default());
        assert_eq!((report.stop, report.answers.len(), report.diagnostics[0].line), (Some(Stop::Error), 0, Some(line)));
        assert!(report.diagnostics[0].message.contains(words));
    }
}

#[test]
fn a_symbol_in_a_lattice_is_an_error() {
    for clause in ["top(+#w).", "top(1). members(#w, [0]).", "top(1). agr_half(X, Z) :- Z is X * #w."] {
        let lattice = over(&format!("member(X) :- number(X). bot(0). leq(X, Y) :- X =< Y.\n{clause}"));
        let report = run(&lattice, "top", Options::default());
        let first = &report.diagnostics[0];
        assert_eq!((report.stop, &first.message[..]), (Some(Stop::Error), "a lattice cannot hold a symbol"));
        assert_eq!((first.line, first.column), (Some(2), clause.find('#').map(|at| at as u32 + 1)));
    }
}

#[test]
fn a_compound_degree_can_be_built_while_running() {
    let project = project(":- lattice(interval).\np(L) <- H is L + 0.5, i(L, H) &prod i(0.5, 1.0).");
    assert_eq!(lines(&run(&project, "p(0.2)", Options::default())), "i(0.1, 0.7)");
}
