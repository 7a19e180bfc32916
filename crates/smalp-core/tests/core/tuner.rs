//! The tuner against enumeration, on random problems.

use fastrand::Rng;
use smalp_core::Tuning;
use smalp_core::data::{Method, Project, Status, TuneOptions, TuneReport};

use crate::problems;
use crate::support::{assert_reproduced, close, pick, seeds, tune, with_tests};

fn options(rng: &mut Rng) -> TuneOptions {
    TuneOptions {
        top: pick(rng, &[None, None, Some(7)]),
        round: pick(rng, &[None, None, Some(1), Some(2)]),
        ..TuneOptions::default()
    }
}

fn assert_same_ranking(project: &Project, auto: &TuneReport, other: &TuneReport) {
    let deviations = |report: &TuneReport| report.ranking.iter().map(|ranked| ranked.deviation).collect::<Vec<_>>();
    let (left, right) = (deviations(auto), deviations(other));
    let context = format!(
        "{}\n{}\n{left:?}\n{right:?}\n{:?}",
        project.program,
        project.tests.as_ref().unwrap(),
        auto.diagnostics
    );
    assert_eq!((auto.status, left.len()), (other.status, right.len()), "{context}");
    assert!(left.iter().zip(&right).all(|(&left, &right)| close(left, right)), "{context}");
    assert!(
        (1..left.len())
            .all(|at| auto.ranking[..at].iter().all(|earlier| earlier.substitution != auto.ranking[at].substitution))
    );
}

/// Tunes in small slices, and checks each one's claims against the optimum.
fn assert_honest_throughout(project: &Project, options: &TuneOptions, whole: &TuneReport, fuel: u64) {
    let (mut tuning, mut last) = (Tuning::new(project.clone(), options.clone()), (0.0, 0.0));
    let optimum = whole.deviation.unwrap_or(f64::INFINITY);
    while tuning.step(fuel) == Status::Running {
        let progress = tuning.progress();
        assert!(
            progress.lower_bound.is_none_or(|bound| bound <= optimum + 1e-9 && bound >= last.0),
            "{progress:?} {project:?}"
        );
        assert!(progress.deviation.is_none_or(|deviation| deviation >= optimum - 1e-9), "{progress:?} {project:?}");
        assert!((last.1..=1.0).contains(&progress.progress));
        last = (progress.lower_bound.unwrap_or(0.0).min(optimum) - 1e-9, progress.progress);
    }
    assert_eq!(tuning.report(), *whole, "the result depends on the slices");
}

/// Gives the number of problems that had an optimum.
fn compare(problems: impl Iterator<Item = (Project, TuneOptions)>, methods: &[Method]) -> usize {
    let check = |(project, options): &(Project, TuneOptions)| {
        let auto = tune(project, options.clone());
        for &method in methods {
            assert_same_ranking(
                project,
                &auto,
                &tune(project, TuneOptions { method: Some(method), ..options.clone() }),
            );
        }
        assert_honest_throughout(project, options, &auto, 37);
        if auto.status == Status::Optimal {
            assert!(
                close(auto.cases.iter().map(|case| case.deviation.unwrap()).sum(), auto.deviation.unwrap()),
                "{project:?}"
            );
            if options.round.is_none() {
                assert_reproduced(project, &auto);
            }
        }
        auto.status == Status::Optimal
    };
    problems.filter(check).count()
}

#[test]
fn all_methods_agree_over_any_lattice_and_any_control() {
    let problems = seeds(400).map(|mut rng| (problems::small(&mut rng), options(&mut rng)));
    assert!(compare(problems, &[Method::Exhaustive, Method::Rerun]) > 250);
}

#[test]
fn sums_are_solved_exactly() {
    let problems = seeds(40).map(|mut rng| (problems::sum(&mut rng), options(&mut rng)));
    assert!(compare(problems, &[Method::Exhaustive]) >= 40);
}

#[test]
fn linked_groups_are_solved_exactly() {
    let problems = seeds(40).map(|mut rng| (problems::linked(&mut rng, 9, "[0.2, 0.6, 0.9]"), options(&mut rng)));
    assert!(compare(problems, &[Method::Exhaustive]) >= 40);
}

#[test]
fn a_symbol_for_each_item_is_solved_exactly() {
    let problems = seeds(80).map(|mut rng| {
        let shared = pick(&mut rng, &["[0.2, 0.6, 0.9]", "range(0, 1, 0.025)"]);
        (problems::items(&mut rng, 6, shared), options(&mut rng))
    });
    assert!(compare(problems, &[Method::Exhaustive]) >= 80);
}

#[test]
fn many_items_have_the_same_optimum_when_they_are_ranked() {
    for mut rng in seeds(6) {
        let project = problems::items(&mut rng.clone(), 150, "range(0, 1, 0.025)");
        let [best, ranked] = [None, Some(3)].map(|top| tune(&project, TuneOptions { top, ..TuneOptions::default() }));
        assert!(close(best.deviation.unwrap(), ranked.deviation.unwrap()), "{project:?}");
        assert_reproduced(&project, &best);
        assert_honest_throughout(&project, &TuneOptions::default(), &best, 500);
        let interval = tune(&problems::items(&mut rng, 150, "between(0, 1)"), TuneOptions::default());
        assert_eq!(interval.status, Status::WithinGap);
        assert!(
            interval.lower_bound <= best.deviation && interval.deviation.unwrap() <= best.deviation.unwrap() + 0.001
        );
    }
}

#[test]
fn long_chains_and_nested_groups_are_proved() {
    for mut rng in seeds(8) {
        let project = problems::linked(&mut rng, 60, "range(0, 1, 0.25)");
        let report = tune(&project, TuneOptions::default());
        assert_eq!(report.status, Status::Optimal);
        assert_reproduced(&project, &report);
        let points = report.sensitivity.iter().flat_map(|symbol| &symbol.points);
        assert!(points.into_iter().all(|point| point.deviation >= report.deviation));
    }
}

#[test]
fn sparse_links_are_solved_exactly() {
    let problems = seeds(60).map(|mut rng| {
        let top = pick(&mut rng, &[None, Some(2), Some(40)]);
        (problems::sparse(&mut rng, 9, "[0.2, 0.6, 0.9]"), TuneOptions { top, ..options(&mut rng) })
    });
    assert!(compare(problems, &[Method::Exhaustive]) >= 60);
}

#[test]
fn a_large_tree_has_the_optimum_of_a_pass_from_its_leaves() {
    for mut rng in seeds(3) {
        let (mut tests, mut least) = (String::new(), vec![[0.0; 11]; 300]);
        for child in (1..least.len()).rev() {
            let (parent, targets) = (rng.usize(child / 3..child), [(); 3].map(|()| f64::from(rng.u8(..=100)) / 100.0));
            tests.extend(targets.map(|target| format!("{target:?} -> @aver(#x{parent}, #x{child}).\n")));
            for above in 0..11 {
                let cost = |below: usize| {
                    let got = (above + below) as f64 / 20.0;
                    least[child][below] + targets.iter().map(|target| (target - got).abs()).sum::<f64>()
                };
                least[parent][above] += (0..11).map(cost).fold(f64::INFINITY, f64::min);
            }
        }
        let (project, options) = (with_tests("", &tests), TuneOptions::default());
        let report = tune(&project, options.clone());
        assert_eq!(report.status, Status::Optimal);
        assert!(close(report.deviation.unwrap(), least[0].into_iter().fold(f64::INFINITY, f64::min)));
        assert_honest_throughout(&project, &options, &report, 1000);
    }
}

#[test]
fn a_forest_under_a_shared_grid_or_interval_has_the_best_of_its_points() {
    for mut rng in seeds(6) {
        let mut project = problems::sparse(&mut rng, 14, "[0.2, 0.4, 0.6, 0.9]");
        project.tests = project.tests.map(|tests| tests.replace("#x0", "#hub").replace("#x1,", "#hub,"));
        let over = |domain: &str| {
            let program = format!("{}:- domain(#hub, {domain}).", project.program);
            tune(&Project { program, ..project.clone() }, TuneOptions::default())
        };
        let points = (0..=40).filter_map(|point| over(&format!("[{:?}]", f64::from(point) / 40.0)).deviation);
        let least = points.fold(f64::INFINITY, f64::min);
        assert!(close(over("range(0, 1, 0.025)").deviation.unwrap(), least));
        let interval = over("between(0, 1)");
        assert_eq!(interval.status, Status::WithinGap);
        assert!(interval.lower_bound.unwrap() <= least + 1e-9 && interval.deviation.unwrap() <= least + 0.001);
    }
}

#[test]
fn fine_grids_are_solved_exactly() {
    let problems = seeds(30).map(|mut rng| (problems::linked(&mut rng, 3, "range(0, 1, 0.025)"), options(&mut rng)));
    assert!(compare(problems, &[Method::Exhaustive]) >= 30);
    let with_one_grid = seeds(150).map(|mut rng| {
        let mut project = problems::small(&mut rng);
        let start = project.program.find(":- domain(#v, [0.");
        let range = start.map(|start| start..start + project.program[start..].find('\n').unwrap());
        range.into_iter().for_each(|range| project.program.replace_range(range, ":- domain(#v, range(0, 1, 0.02))."));
        (project, options(&mut rng))
    });
    assert!(compare(with_one_grid, &[Method::Exhaustive]) > 90);
}

#[test]
fn no_box_is_lost_between_dives() {
    let problems = seeds(6).map(|mut rng| {
        let (top, memory) = (pick(&mut rng, &[None, Some(1000)]), pick(&mut rng, &[None, Some(1)]));
        (problems::tangled(&mut rng, 4, "range(0, 1, 0.1)"), TuneOptions { top, memory, ..TuneOptions::default() })
    });
    assert!(compare(problems, &[Method::Exhaustive]) >= 6);
}

#[test]
fn the_lower_bound_rises_long_before_the_proof() {
    for mut rng in seeds(2) {
        let mut tuning = Tuning::new(problems::tangled(&mut rng, 6, "range(0, 1, 0.01)"), TuneOptions::default());
        assert!((0..20).all(|_| tuning.step(100_000) == Status::Running));
        let progress = tuning.progress();
        assert!(progress.lower_bound.unwrap() > progress.deviation.unwrap() / 10.0, "{progress:?}");
    }
}

#[test]
fn a_gap_is_kept() {
    for mut rng in seeds(45) {
        let project = match rng.u8(..3) {
            0 => problems::sum(&mut rng),
            1 => problems::linked(&mut rng, 12, "range(0, 1, 0.2)"),
            _ => problems::sparse(&mut rng, 30, "range(0, 1, 0.2)"),
        };
        let (optimum, gap) = (tune(&project, TuneOptions::default()).deviation.unwrap(), pick(&mut rng, &[0.02, 0.3]));
        let report = tune(&project, TuneOptions { gap: Some(gap), ..TuneOptions::default() });
        let (deviation, bound) = (report.deviation.unwrap(), report.lower_bound.unwrap());
        assert!(bound <= optimum + 1e-9 && deviation - bound <= gap + 1e-9, "{bound} {optimum} {deviation}");
        assert!(report.status == Status::WithinGap || report.status == Status::Optimal && close(deviation, optimum));
    }
}

#[test]
fn an_interval_is_at_least_as_good_as_a_grid_in_it() {
    for rng in seeds(20) {
        let [interval, grid] = ["between(0.1, 0.9)", "range(0.1, 0.9, 0.002)"].map(|domain| {
            let mut project = problems::linked(&mut rng.clone(), 6, "[0.2, 0.7]");
            for symbol in ["#x0, ", "#x5, "] {
                project.program = project.program.replace(&format!("{symbol}[0.2, 0.7]"), &format!("{symbol}{domain}"));
            }
            let report = tune(&project, TuneOptions::default());
            assert_reproduced(&project, &report);
            report
        });
        assert_eq!((interval.status, grid.status), (Status::WithinGap, Status::Optimal));
        assert!(interval.lower_bound <= grid.deviation);
        assert!(interval.deviation.unwrap() - interval.lower_bound.unwrap() <= 0.001 + 1e-9);
    }
}
