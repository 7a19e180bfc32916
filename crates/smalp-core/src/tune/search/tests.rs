//! No bound is above any deviation in its box.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::RefCell;

use fastrand::Rng;

use super::dual::Choices;
use super::plan::Level;
use super::{Board, Evaluator};
use crate::data::{Project, TuneOptions};
use crate::job::finish;
use crate::project::{Request, load};
use crate::tune::columns::Range;
use crate::tune::model::Model;

const ODD: &str =
    "member(X) :- number(X). members([-1.5, -0.5, 0.0, 0.25, 1.0, 2.0]). bot(-9.0). top(9.0). leq(X, Y) :- X =< Y.
    distance(X, Y, D) :- D is sqrt(abs(X - Y)) + (X - Y) ** 2.
    and_a(X, Y, Z) :- Z is X * Y - sin(X).  and_b(X, Y, Z) :- ( X > Y -> Z is X / Y ; Z is Y ** 3 ).
    or_a(X, Y, Z) :- Z is X ** Y.  or_b(X, Y, Z) :- X =\\= Y, Z is log(X) + floor(Y) + cos(Y).
    agr_a(X, Z) :- Z is 1 / (1 + exp(-X)).  agr_b(X, Z) :- Z is sqrt(X) * sign(X - 1) + cosh(X).";

fn expression(rng: &mut Rng, values: &[&str], depth: u32) -> String {
    let part = |rng: &mut Rng| expression(rng, values, depth - 1);
    match rng.u32(..if depth == 0 { 2 } else { 8 }) {
        0 => values[rng.usize(..values.len())].into(),
        1 => ["#u", "#v"][rng.usize(..2)].into(),
        2 => format!("#@h({})", part(rng)),
        3 => format!("({} -> {} ; {})", part(rng), part(rng), part(rng)),
        _ => format!("{}({}, {})", ["#&s", "#|t"][rng.usize(..2)], part(rng), part(rng)),
    }
}

fn with_evaluator(project: Project, round: Option<u32>, test: impl AsyncFnOnce(Evaluator)) {
    finish(async |fuel| {
        let loaded = load(project, Request { tests: true, ..Request::default() }, fuel.clone()).await;
        assert_eq!(loaded.stop, None);
        // Some random cases raise an error whatever the symbols are.
        if let Ok(model) = Model::build(&loaded, &TuneOptions { round, ..TuneOptions::default() }, fuel).await {
            test(Evaluator::new(&loaded, &model, &RefCell::new(Board::new(model.run_symbols())), fuel)).await;
        }
    });
}

#[test]
fn a_corner_bound_holds_for_every_point_of_its_box() {
    let numbers = &["0.0", "0.25", "0.6", "1.0"][..];
    let lattices =
        [("unit", numbers), ("rich", numbers), ("real", numbers), (ODD, numbers), ("bool", &["true", "false"])];
    let mut informative = 0;
    for mut rng in (0..400).map(Rng::with_seed) {
        let (lattice, values) = lattices[rng.usize(..lattices.len())];
        let tests = (0..rng.u8(1..3))
            .map(|_| format!("{} -> {}.\n", values[rng.usize(..values.len())], expression(&mut rng, values, 2)));
        let project = Project { tests: Some(tests.collect()), lattice: Some(lattice.into()), ..Project::default() };
        with_evaluator(project.clone(), rng.bool().then_some(1), async |mut evaluator| {
            let (mut cases, whole) = (evaluator.begin().await.0, evaluator.ranges.clone());
            for _ in 0..20 {
                let narrowed = |range: &Range| {
                    let low = rng.u64(..=range.high);
                    Range { low, high: rng.u64(low..=range.high.min(low + 2)) }
                };
                let ranges: Vec<_> = whole.iter().map(narrowed).collect();
                evaluator.ranges.clone_from(&ranges);
                let bound = evaluator.cost(&mut cases, f64::INFINITY).await;
                informative += usize::from(bound > 0.0 && ranges.iter().any(|range| !range.is_point()));
                for mut code in 0..ranges.iter().map(|range| range.count()).product() {
                    for (point, range) in evaluator.ranges.iter_mut().zip(&ranges) {
                        (*point, code) = (Range::point(range.low + code % range.count()), code / range.count());
                    }
                    let cost = evaluator.cost(&mut cases, f64::INFINITY).await;
                    assert!(bound <= cost, "{bound} > {cost} in {ranges:?} of {project:?}");
                }
            }
        });
    }
    assert!(informative > 1000, "only {informative} bounds were above 0");
}

#[test]
fn a_dual_bound_holds_for_every_choice_that_it_covers() {
    for mut rng in (0..20).map(Rng::with_seed) {
        let mut case = || {
            let [a, b, c, d, e, target] = [(); 6].map(|()| f64::from(rng.u8(..=100)) / 100.0);
            format!(
                "{target:?} -> 0.9 &prod @aver(@aver(#a &luka {a:?}, #b |prod {b:?} &godel #c), @aver(#d &prod {c:?}, @very(#e |luka {d:?} &prod {e:?}))).\n"
            )
        };
        let project = Project { tests: Some((0..40).map(|_| case()).collect()), ..Project::default() };
        let mut was_sum = false;
        with_evaluator(project, rng.bool().then_some(2), async |mut evaluator| {
            let symbols = evaluator.begin().await.1;
            let mut group = evaluator.plan(&(0..40).collect::<Vec<_>>(), &symbols, Level::ROOT).await;
            let tables = evaluator.tabulate(&mut group).await.unwrap();
            let open: Vec<Vec<u32>> =
                tables.blocks.iter().map(|block| vec![rng.u32(..block.count()), rng.u32(..block.count())]).collect();
            let mut least = f64::INFINITY;
            for code in 0..1 << open.len() {
                tables
                    .blocks
                    .iter()
                    .enumerate()
                    .for_each(|(at, block)| evaluator.fix(&block.symbols, block.values(open[at][code >> at & 1])));
                least = least.min(evaluator.cost(&mut group.here, f64::INFINITY).await);
            }
            let multipliers = tables.targets.iter().map(|_| rng.f32() * 2.0 - 1.0).collect();
            let mut choices = Choices { picks: vec![0; open.len()], open, multipliers };
            let bound = evaluator.tighten(&tables, &mut choices, -tables.error, least + 1.0).await;
            assert!(least / 2.0 < bound && bound <= least, "{bound} against {least}");
            was_sum = true;
        });
        assert!(was_sum);
    }
}
