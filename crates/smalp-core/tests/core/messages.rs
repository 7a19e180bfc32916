use smalp_core::data::Options;

use crate::support::{project, run};

#[test]
fn a_slip_is_reported_at_its_place_with_its_fix() {
    for (program, line, column, words) in [
        ("p <- q(a.\nq(a).", 1, 6, "add `)`"),
        ("p <- q\nq.", 1, 6, "add `.`"),
        ("p <- once(q\n(a)).", 2, 1, "remove the space"),
        ("p <- 0,5.", 1, 6, "write `0.5`"),
        ("p <- @aver(0.1, 0,5).", 1, 17, "write `0.5`"),
        ("p with .5.", 1, 9, "write `0.5`"),
        ("p <prdo q with 0.5.\nq.", 1, 3, "&prod"),
        ("p <- 0.1 @aver 0.2.", 1, 10, "before its arguments"),
        ("p <- @very(0.1, 0.2).", 1, 6, "takes 1 argument"),
        ("p <- 0.5 & prod 0.3.", 1, 17, "write `&prod`"),
        ("p <- @Aver(0.5, 0.3).", 1, 7, "write `@aver`"),
        ("p with 50%.", 1, 8, "percentage"),
        ("posh ~ cosy = 0.6. cosy(a).\np <- posh(_).", 2, 6, "`posh/1 ~"),
        ("p <- 1 <= 2.", 1, 8, "write `=<`"),
        ("p <- 1 ≤ 2.", 1, 8, "write `=<`"),
        ("p.\r\n\r\nq('a).", 3, 3, "not closed"),
        ("p. /* é", 1, 4, "never closed"),
        ("p\0.\0", 1, 2, "UTF-16"),
        ("P <- 0.5.", 1, 1, "lower-case"),
        ("p.\natom(a).", 2, 1, "built in"),
        ("p <- consult(file).", 1, 6, "not supported"),
        (":- domian(#v, [0.1]).\np with #v.", 1, 4, "domain(#v"),
        (":- lattice(rch).\np.", 1, 12, "`rich`"),
        (":- set_flag(failure_step, false).\np.", 1, 4, "failure_steps"),
        ("p <- q(Hotel, Hotle).\nq(_, _).", 1, 8, "`Hotle`"),
        ("warm(Lyon) with 0.6.\np.", 1, 6, "write `lyon`"),
        ("warm(Évora) with 0.6.\np.", 1, 6, "write `évora`"),
        ("warm(Xs).\np.", 1, 6, "meant to match anything, write `_Xs`"),
        ("p <- @aver(0.1, 0.2, 0.3).", 1, 6, "nest to the right"),
        ("q.\np <- length(_, a).", 2, 6, "in a rule for p/0"),
        ("p <- X = 2, td(X).", 1, 16, "`2` is not a degree"),
        ("p <- (#w -> 0.1 ; 0.2).", 1, 6, "depends on `#w`"),
        ("p <- d(1).\nd(N) <- N > 0, M is N - 1, d(M), true.", 2, 28, "simplification_steps"),
    ] {
        let report = run(&project(program), "p", Options { steps: Some(1000), ..Options::default() });
        let first = report.diagnostics.first().unwrap_or_else(|| panic!("nothing is said of {program}"));
        let said = format!("{} {}", first.message, first.help.as_deref().unwrap_or(""));
        assert!(
            said.contains(words) && (first.line, first.column) == (Some(line), Some(column)),
            "{program}: {first:?}"
        );
    }
}

#[test]
fn offsets_count_as_editors_do() {
    let first = &run(&project("p('😀') with 2."), "p(X)", Options::default()).diagnostics[0];
    assert_eq!((first.column, first.from, first.to, first.bytes.clone()), (Some(13), Some(13), Some(14), Some(15..16)));
}
