//! Tests of the proof itself. Each forces a method on random problems, compares every bound that it claimed with the
//! engine, and asserts that the method really ran. `SMALP_ROUNDS` multiplies the number of problems.

mod bench;
mod oracle;
mod problems;

use proptest::prelude::{Just, Strategy as _, any, prop_oneof};

use super::audit::Rule;
use super::strategy::{Handover, Strategy};
use bench::{Tally, for_all};

/// Branching with interval bounds, and nothing else.
const PLAIN: Strategy = Strategy {
    split_bits: f64::INFINITY,
    sum_bits: f64::INFINITY,
    local_bits: f64::INFINITY,
    sweep_rows: usize::MAX,
    has_slopes: false,
    has_prices: false,
    sampled_from: usize::MAX,
    dive: 40,
    handover: Handover::Never,
    head_start: 60,
    finite_head_start: 60,
};

#[test]
fn interval_bounds_hold_over_any_lattice() {
    let tally = for_all(250, problems::tangled(problems::any_lattice(), problems::coarse()), |problem, tally| {
        problem.check(PLAIN, tally);
    });
    tally.assert_ran(&[Rule::Interval]);
}

#[test]
fn slope_bounds_hold_on_fine_grids_and_intervals() {
    let tally = for_all(120, problems::tangled(problems::numeric_lattice(), problems::fine()), |problem, tally| {
        problem.check(Strategy { has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Interval, Rule::Slope]);
}

#[test]
fn slope_bounds_hold_over_the_rich_lattice_and_for_squares() {
    for lattice in [problems::rich_lattice(), problems::squared_lattice()] {
        let tally = for_all(40, problems::tangled(lattice, problems::fine()), |problem, tally| {
            problem.check(Strategy { has_slopes: true, ..PLAIN }, tally);
        });
        tally.assert_ran(&[Rule::Slope]);
    }
}

#[test]
fn prices_carry_slope_bounds_across_parts() {
    for sampled_from in [usize::MAX, 0] {
        let strategy = Strategy { split_bits: 0.0, has_slopes: true, has_prices: true, sampled_from, ..PLAIN };
        let tally = for_all(60, problems::star(), |problem, tally| problem.check(strategy, tally));
        tally.assert_ran(&[Rule::Prices]);
    }
}

#[test]
fn exploring_changes_nothing_that_is_proved() {
    let problem = prop_oneof![problems::tangled(problems::numeric_lattice(), problems::fine()), problems::with_sets()];
    let tally = for_all(40, problem, |problem, tally| {
        problem.check(Strategy { local_bits: 0.0, has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Slope]);
}

#[test]
fn the_corners_of_a_box_bound_a_cycle() {
    let domain = prop_oneof![3 => problems::coarse(), 1 => problems::fine()];
    let tally = for_all(40, problems::cyclic(domain.boxed()), |problem, tally| {
        problem.check(Strategy { has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Interval]);
}

#[test]
fn conflict_bounds_hold_where_degrees_are_rounded() {
    let tally = for_all(100, problems::valley(), |problem, tally| {
        problem.check(Strategy { has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Conflict]);
}

#[test]
fn bounds_hold_through_membership_functions_and_arithmetic() {
    let tally = for_all(80, problems::with_sets(), |problem, tally| {
        problem.check(Strategy { has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Interval, Rule::Slope]);
}

#[test]
fn dual_bounds_hold_for_sums() {
    let tally = for_all(60, problems::sum(), |problem, tally| {
        problem.check(Strategy { sum_bits: 0.0, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Dual, Rule::ReducedCost, Rule::Tables]);
    assert!(tally.reductions() > 10);
}

#[test]
fn dual_bounds_hold_for_squares_of_sums() {
    let tally = for_all(300, problems::squared_sum(), |problem, tally| {
        problem.check(Strategy { sum_bits: 0.0, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Dual, Rule::ReducedCost, Rule::Tables]);
}

#[test]
fn the_bounds_of_parts_and_sweeps_hold_under_any_shared_symbol() {
    let shared = prop_oneof![problems::coarse(), problems::fine()];
    let tally = for_all(40, problems::nested(shared), |problem, tally| {
        problem.check(Strategy { split_bits: 0.0, sweep_rows: 0, has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Parts, Rule::Sweep, Rule::Slope]);
}

#[test]
fn elimination_alone_finds_the_ranking() {
    let tally = for_all(40, problems::nested(problems::coarse()), |problem, tally| {
        problem.check(Strategy { handover: Handover::After(0), ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Elimination]);
}

#[test]
fn any_mix_of_methods_agrees() {
    let bits = || prop_oneof![Just(0.0), Just(8.0), Just(f64::INFINITY)];
    let handover = prop_oneof![Just(Handover::AtEqualWork), (0..60u64).prop_map(Handover::After)];
    let strategy = (bits(), bits(), bits(), 0..4usize, any::<bool>(), 1..500u64, handover).prop_map(
        |(split_bits, sum_bits, local_bits, sweep_rows, has_slopes, dive, handover)| Strategy {
            split_bits,
            sum_bits,
            local_bits,
            sweep_rows,
            has_slopes,
            has_prices: dive % 2 == 0,
            dive,
            handover,
            ..PLAIN
        },
    );
    let problem = prop_oneof![problems::sum(), problems::nested(prop_oneof![problems::coarse(), problems::fine()])];
    let tally = for_all(160, (problem, strategy), |(problem, strategy), tally| problem.check(strategy, tally));
    tally.assert_ran(&[Rule::Interval, Rule::Slope, Rule::Parts, Rule::Dual, Rule::Elimination]);
}

/// A budget of work ends at the first payment past it. Taking the work at that payment as the next budget visits each.
fn hand_over_everywhere(problem: &problems::Problem, strategy: Strategy, tally: &Tally) {
    problem.with_bench(tally, |bench| {
        let mut budget = Some(0);
        while let Some(work) = budget {
            budget = bench.check(Strategy { handover: Handover::After(work), ..strategy });
        }
    });
}

#[test]
fn branching_can_give_way_to_elimination_at_every_payment() {
    let shared = prop_oneof![problems::coarse(), problems::vast()];
    let split_bits = prop_oneof![Just(0.0), Just(14.0)];
    let tally = for_all(8, (problems::short_chain(shared), split_bits), |(problem, split_bits), tally| {
        hand_over_everywhere(&problem, Strategy { split_bits, local_bits: 4.0, has_slopes: true, ..PLAIN }, tally);
    });
    tally.assert_ran(&[Rule::Elimination, Rule::Slope, Rule::Parts]);
    assert!(tally.handovers() > 1000, "only {} handovers", tally.handovers());
}
