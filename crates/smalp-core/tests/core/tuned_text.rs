//! The tuned program means what the symbolic one meant, however that was spelt.

use fastrand::Rng;
use smalp_core::data::{Options, Project, Status, TuneOptions};

use crate::support::{assert_reproduced, lines, pick, project, run, seeds, set, tune, with_tests};

fn tuned(project: &Project) -> String {
    let report = tune(project, TuneOptions::default());
    assert_eq!(report.status, Status::Optimal, "{project:?} {:?}", report.diagnostics);
    assert_reproduced(project, &report);
    report.program.unwrap()
}

#[test]
fn a_label_is_kept_apart_from_what_follows_it() {
    for (rule, expected) in [
        ("p #<s ; - q with 0.9.", "p <prod (;) - q with 0.9."),
        ("p <- q #&s on.", "p <- q &prod (on)."),
        ("p <- q #&s (on).", "p <- q &prod (on)."),
        ("p <- [G] = [q #|t(q)], G.", "p <- [G] = [q |prod (q)], G."),
        ("p <- [G] = [+ #|t(q, q)], G.", "p <- [G] = [+ |prod(q, q)], G."),
        ("p <- + #?c (q, q).", "p <- + &prod(q, q)."),
        ("p <- + #?c /* both */ (q, q).", "p <- +  /* both */ &prod(q, q)."),
    ] {
        let domain = [("#&s", "s "), ("#|t", "#|t"), ("#?c", "#?c")].into_iter().find(|(_, mark)| rule.contains(mark));
        let symbol = domain.unwrap().0;
        let choice = if symbol == "#|t" { "|prod" } else { "&prod" };
        let program = format!(":- domain({symbol}, [ ({choice}) ]).\n{rule}\nq with 0.5. on with 0.8.");
        assert_eq!(tuned(&with_tests(&program, "0.3 -> p.")).lines().next(), Some(expected));
    }
}

#[test]
fn an_operator_with_no_operand_is_an_atom_after_a_label() {
    let program = project("on with 0.5. lamp with 0.8. lit <prod on with 0.9. both <- lamp &prod on.");
    assert_eq!(lines(&run(&program, "lit ; both ; (lamp &luka on)", Options::default())), "0.45; 0.4; 0.3");
}

fn with_label(label: &str, program: &str) -> Project {
    let lattice = format!(
        "member(X) :- number(X). bot(0.0). top(1.0). leq(X, Y) :- X =< Y. members([0.0, 0.5, 1.0]).
        and_min(X, Y, Z) :- Z is min(X, Y). 'and_{label}'(X, Y, Z) :- Z is X * Y. tnorm(min).
        or_max(X, Y, Z) :- Z is max(X, Y). 'or_{label}'(X, Y, Z) :- Z is X + Y. 'agr_{label}'(X, Y) :- Y is X / 4."
    );
    Project { lattice: Some(lattice), ..project(program) }
}

#[test]
fn a_label_that_is_no_word_is_quoted() {
    for label in ["1worse", "2", "Luka", "_x", "a b", "+", "it\\'s", "x.\\n"] {
        let program = "q with 0.5. p #<s q #|t #@u(q) with 0.4. a ~ b = 0.5. ~tnorm = #&s. r(a) with 0.5.";
        let symbolic = Project { tests: Some("0.25 -> p. 0.25 -> r(b).".into()), ..with_label(label, program) };
        let text = tuned(&symbolic);
        assert!(text.contains(&format!("p <'{label}' q |'{label}' @'{label}'(q) with")), "{text}");
        for written in [format!("&'{label}'"), format!("<'{label}'"), format!("'{label}'")] {
            let options = Options { set: set(&[("#&s", &written)]), ..Options::default() };
            assert_eq!(lines(&run(&symbolic, "r(b)", options)), "0.25");
        }
    }
}

#[test]
fn a_label_without_its_quotes_is_shown_with_them() {
    for (label, rule, spelling) in [
        ("Luka", "p <- 1 &Luka 1.", "&'Luka'"),
        ("Luka", "p <Luka 1.", "<'Luka'"),
        ("2nd", "p <- @2nd(1).", "@'2nd'"),
        ("2nd", "p <- 1 |2nd 1.", "|'2nd'"),
    ] {
        let report = run(&with_label(label, rule), "p", Options::default());
        assert_eq!(report.diagnostics[0].help, Some(format!("write `{spelling}`")));
    }
}

#[test]
fn a_quoted_atom_after_a_sign_is_still_an_atom() {
    let program = with_label("A", "'A' with 0.5. 'B'(1) with 0.25. p <-'A', 'A' &'B'(1).");
    assert_eq!(
        lines(&run(&program, "p &'A', [_|X] = [a|'A'], [_|Y] = [a|'A'(b)]", Options::default())),
        "0.25 X='A' Y='A'(b)"
    );
}

fn body(rng: &mut Rng, depth: u32) -> String {
    let gap = |rng: &mut Rng| pick(rng, &["", " ", " ", "\n", " /* c */ ", " % c\n", "\u{200b}"]);
    let part = |rng: &mut Rng| [gap(rng), &body(rng, depth.saturating_sub(1)), gap(rng)].concat();
    match rng.u32(..if depth == 0 { 1 } else { 9 }) {
        0 | 1 => pick(rng, &["q", "on", "mod", "prod", "luka(1)", "'q'", "#v", "0.5", "; - q", "- q", "-"]).into(),
        2..=4 => [part(rng), pick(rng, &["#&s", "#|t", "&", "|", "&prod"]).into(), part(rng)].concat(),
        5 => format!("{}{}({},{})", pick(rng, &["#?c", "#&s", "#|t", "#@a"]), gap(rng), part(rng), part(rng)),
        6 => format!("({})", part(rng)),
        7 => format!("+ {}", part(rng)),
        _ => format!("first([{}])", part(rng)),
    }
}

#[test]
fn any_spelling_keeps_its_deviation() {
    let reproduced = seeds(3000).filter_map(|mut rng| {
        let neck = pick(&mut rng, &["<- ", "#<s ", "#<-s ", "#←s", "<prod "]);
        let program = format!(
            "p {neck}{} with 0.9.\nq with 0.7. on with 0.6. mod with 0.8. prod with 0.4. luka(_) with 0.3.
            first([G|_]) <- G. -(_) with 0.2. _ - _ with 0.9. :- domain(#v, [0.35, 0.95]). r with #v.",
            body(&mut rng, 3)
        );
        let project = with_tests(&program, pick(&mut rng, &["0.1 -> p.", "0.45 -> p.", "0.9 -> p."]));
        let report = tune(&project, TuneOptions::default());
        (report.status == Status::Optimal).then(|| assert_reproduced(&project, &report))
    });
    assert!(reproduced.count() > 1000);
}
