use smalp_core::data::{Project, Severity, TextMap};
use smalp_core::{check, unfold, unfold_with_guards};

use crate::prolog::compare;
use crate::random::{Features, GOALS, Generator};
use crate::support::{agree, assert_says, project, substitution, text, transcript};

/// Unfolds several rules of each program, one after another. Gives how many did so with no warning.
fn count_unfoldings_that_keep_the_answers(features: Features, preamble: &str) -> usize {
    let mut count = 0;
    for seed in 0..100 {
        let mut generator = Generator::new(seed, features);
        let mut before = generator.project();
        before.program.insert_str(0, preamble);
        for _ in 0..4 {
            let rule = generator.random.u32(1..=4);
            let report = unfold(before.clone(), rule);
            let warns = report.diagnostics.iter().any(|found| found.message.contains("may change"));
            let Some(program) = report.text else {
                assert!(
                    ["to unfold", "supremum"].iter().any(|reason| report.diagnostics[0].message.contains(reason)),
                    "{report:?} {before:?}"
                );
                continue;
            };
            let after = Project { program, ..before.clone() };
            let set = substitution(&before, seed);
            for goal in GOALS.iter().filter(|_| !warns) {
                let [old, new] = [&before, &after].map(|project| transcript(project, goal, &set));
                assert!(
                    agree(&old, &new),
                    "rule {rule}, {goal}:\n{}\n\n{}\n\n{old}\n\n{new}\n{:?}",
                    before.program,
                    after.program,
                    before.similarity
                );
            }
            count += usize::from(!warns);
            before = after;
        }
    }
    count
}

#[test]
fn without_failure_steps_the_answers_are_kept() {
    let features = Features { lattices: true, symbols: true, ..Features::default() };
    assert!(count_unfoldings_that_keep_the_answers(features, ":- set_flag(failure_steps, false).\n") > 300);
}

#[test]
fn the_answers_are_kept_unless_it_warns() {
    let features =
        Features { control: true, flags: true, similarity: true, lattices: true, symbols: true, crisp: false };
    assert!(count_unfoldings_that_keep_the_answers(features, "") > 100);
}

/// Each program has a similarity relation or failure steps, or both.
#[test]
fn guards_keep_the_answers_under_failure_steps_and_similarity() {
    let features =
        Features { control: true, flags: true, similarity: true, lattices: true, symbols: true, crisp: false };
    let mut rescued = Vec::new();
    for seed in 0..240 {
        let mut generator = Generator::new(seed, Features { control: seed % 2 == 0, ..features });
        let mut before = generator.project();
        if before.similarity.is_none() && before.program.contains("failure_steps") {
            continue;
        }
        for _ in 0..3 {
            let rule = generator.random.u32(1..=4);
            let report = unfold_with_guards(before.clone(), rule);
            assert!(!report.diagnostics.iter().any(|found| found.message.contains("may change")), "{report:?}");
            let Some(program) = report.text else {
                let reason = &report.diagnostics[0].message;
                assert!(reason.contains("to unfold") || reason.contains("supremum"), "{reason} {before:?}");
                continue;
            };
            let after = Project { program, ..before.clone() };
            let plain = unfold(before.clone(), rule).text.map(|program| Project { program, ..before.clone() });
            let set = substitution(&before, seed);
            for goal in GOALS {
                let [old, new] = [&before, &after].map(|project| transcript(project, goal, &set));
                assert!(
                    agree(&old, &new),
                    "{seed}, {goal}:\n{}\n\n{}\n\n{old}\n\n{new}",
                    before.program,
                    after.program
                );
                if plain.as_ref().is_some_and(|plain| !agree(&old, &transcript(plain, goal, &set))) {
                    rescued.push((after.clone(), goal.to_string()));
                }
            }
            before = after;
        }
    }
    // These are the goals whose answers plain unfolding does change.
    let weak = rescued.iter().filter(|(project, _)| project.similarity.is_some()).count();
    assert!(weak > 25 && rescued.len() - weak > 10, "{weak} of {}", rescued.len());
    assert_eq!(compare(rescued.into_iter().take(30)), 30);
}

#[test]
fn guards_are_written_only_where_they_are_needed() {
    let guarded = |program| text(unfold_with_guards(project(program), 1));
    assert_eq!(guarded("p(X) <- q(X). q(a)."), "p(a) <- top. q(a).");
    assert_eq!(
        guarded("p(V) <- q(V) | 0.5.\nq(a) with 0.8. q(f(V)) <prod q(V). a ~ b = 0.7."),
        "p(V) <- guards((
      q(V) ~ q(a) -> &godel(V1, 0.8)
    ; q(V) ~ q(f(V2)) -> &godel(V1, &prod(top, q(V2)))
    ) on V1) | 0.5.\nq(a) with 0.8. q(f(V)) <prod q(V). a ~ b = 0.7."
    );
    assert_says(&unfold_with_guards(project("p(X) <- q(X) | 0.5. q(a). guards(_)."), 1), Severity::Error, "of its own");
}

#[test]
fn guards_keep_the_best_answers_of_a_cycle() {
    let before = project(
        ":- set_flag(answers, best).  a ~ b = 0.5.  ~tnorm = prod.
        p(X) <- @aver(q(X), 0.5).  q(a) with 0.8.  q(c) <- p(b).  q(X) <prod p(X) with 0.5.",
    );
    let report = unfold_with_guards(before.clone(), 1);
    assert_eq!(report.diagnostics, []);
    let after = project(&text(report));
    assert!(after.program.contains("guards("));
    for goal in ["p(a)", "p(b)", "p(c)", "p(d)", "q(b)"] {
        let [old, new] = [&before, &after].map(|project| transcript(project, goal, &TextMap::default()));
        assert!(agree(&old, &new), "{goal}: {old} {new}");
    }
}

#[track_caller]
fn assert_unfolds(rule: &str, rest: &str, expected: &str) {
    assert_eq!(text(unfold(project(&format!("{rule}{rest}")), 1)), format!("{expected}{rest}"));
}

#[test]
fn each_matching_rule_gives_a_new_one() {
    assert_unfolds(
        "% Kept.\r\n  p(X) #<s q(X) #|t /* too */ r(X) with #w.",
        "\r\nq(a) with #v. q(f(Y)) #<u r(Y), r(Y) with 0.5. q(b) <- r(b). r(_).",
        "% Kept.\r\n  p(a) #<s #v #|t /* too */ r(a) with #w.\r\n  \
        p(f(Y)) #<s #&u(0.5, (r(Y), r(Y))) #|t /* too */ r(f(Y)) with #w.\r\n  p(b) #<s r(b) #|t /* too */ r(b) with #w.",
    );
    assert_unfolds("p <- q(a) | 0.5.", " q(b).", "p <- bot | 0.5.");
    assert_unfolds("p(X) <- q(X) ; r(X).", " q(a). r(b).", "p(X) <- q(X).\np(X) <- r(X).");
    assert_unfolds("p <- q(a).", " q(b) with 0.8. a ~ b = 0.5. ~tnorm = prod.", "p <- &prod(0.5, 0.8).");
}

#[test]
fn with_no_atom_left_the_connectives_are_applied() {
    assert_unfolds("p <prod @aver(0.5, 1) with 0.5.", "", "p with 0.375.");
    assert_unfolds("p #<s #v | @aver(0.5, 1) with 0.5.", "", "p #<s #v | 0.75 with 0.5.");
}

#[test]
fn terms_keep_their_meaning_and_variables_stay_apart() {
    assert_unfolds("p(-X, X*Y, [X|Y]) <- q(X, Y).", " q(1, a+b).", "p(- 1, 1*(a+b), [1|a+b]) <- top.");
    assert_unfolds(
        "p(X, Y) <- q(X, _), q(Y, Y).",
        " q(Z, Y) <- q(Y, Z), q(Y, _).",
        "p(X, Y) <- (q(Y2, X), q(Y2, _)), q(Y, Y).",
    );
    assert_unfolds("p(X) <- q(X) &X.", " q(prod(1)).", "p(prod(1)) <- top & prod(1).");
    assert_unfolds("p <- 0.5 &prod q - 1 &prod 1.", " _ - _ <- on.", "p <- 0.5 &prod (on) &prod 1.");
    assert_unfolds("p(X) <- q(X, f(X)).", " q(Y, Y).", "p(X) <- bot.");
    let unfolded = text(unfold(project("p(X) <- q(X, W), q(W, _). q(_, D) with D."), 1));
    assert_eq!(check(project(&unfolded), None).diagnostics, []);
}

#[test]
fn it_warns_where_the_answers_change() {
    for (program, goal, reason) in [
        ("p(X) <- q(X) | 0.5. q(a).", "p(b)", "failure step"),
        (":- set_flag(failure_steps, false). p(X) <- q(X) |prod 0.5. q(a). a ~ b = 0.5.", "p(b)", "similarity"),
        ("p <- q(b). q(a). a ~ b = 0.5. r <- $p$.", "r", "inside `$…$`"),
        ("p <- q. p with 0.5. q <- !.", "p", "cut"),
        (":- set_flag(failure_steps, false). p(X) <- var(X), q(X). q(a).", "p(X)", "`var(X)` ran before"),
        (":- set_flag(simplification_steps, true). p <- 0 & q. q. q.", "p", "simplification"),
    ] {
        let report = unfold(project(program), 1);
        assert_says(&report, Severity::Warning, reason);
        assert!(report.diagnostics[0].help.as_ref().unwrap().contains("with guards"));
        let guarded = text(unfold_with_guards(project(program), 1));
        let [old, new, kept] =
            [program, &text(report), &guarded].map(|program| transcript(&project(program), goal, &TextMap::default()));
        assert_ne!(old, new, "{program}");
        assert_eq!(old, kept, "{guarded}");
    }
    assert_says(&unfold(project("p <- q(#v). q(0.5)."), 1), Severity::Warning, "`#v`");
    assert_eq!(unfold(project("p(X) <prod q(X) with 0.5. q(a). q(b)."), 1).diagnostics, []);
}

#[test]
fn what_cannot_be_unfolded_is_named() {
    for (program, rule, reason) in [
        ("p <- q. q.", 0, "no rule 0"),
        ("p <- q. q.", 3, "no rule 3"),
        ("p <- q. q.", 2, "a fact"),
        ("p <- \\+ q. q.", 1, "no atom"),
        ("p <- q(7). q(D) <- D.", 1, "`7` is not a degree"),
        ("p --> q. q --> [a].", 1, "a grammar rule"),
        ("p <- q([a], []). q --> [a].", 1, "a grammar rule"),
        ("p <- (.", 1, "expected"),
    ] {
        assert_says(&unfold(project(program), rule), Severity::Error, reason);
    }
    let doubled: Vec<_> = (0..40).map(|at| (format!("X{}", at + 1), format!("f(X{at}, X{at})"))).collect();
    let (vars, terms): (Vec<_>, Vec<_>) = doubled.into_iter().unzip();
    let program = format!("p(X40) <- q([{}], [{}]). q(L, L).", vars.join(", "), terms.join(", "));
    assert_says(&unfold(project(&program), 1), Severity::Error, "too large");
}

#[test]
fn a_long_chain_needs_no_stack() {
    let program = format!("p(X) <- {}. q(a).", ["q(X)"; 100_000].join(" &prod "));
    assert!(text(unfold(project(&program), 1)).starts_with("p(a) <- top &prod q(a) &prod"));
}
