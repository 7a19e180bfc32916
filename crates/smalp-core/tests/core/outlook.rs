//! What a long search says about its prospects. The clock is made up, so that nothing here depends on speed.

use std::cell::Cell;
use std::rc::Rc;

use smalp_core::data::{Method, Outlook, Project, Status, TuneOptions};
use smalp_core::{SLICE, Tuning};

use crate::support::{pick, seeds, with_tests};

/// Takes so many slices, which together seem to last so long.
fn after(project: Project, options: TuneOptions, slices: u32, seconds: f64) -> Tuning {
    let mut tuning = Tuning::new(project, options);
    for slice in 1..=slices {
        assert_eq!(tuning.step(SLICE), Status::Running);
        tuning.note_time(seconds * f64::from(slice) / f64::from(slices));
    }
    tuning
}

fn product(symbols: usize) -> Project {
    let body: Vec<_> = (0..symbols).map(|index| format!("#v{index}")).collect();
    with_tests(&format!("p <- &prod({}).", body.join(", ")), "0.2 -> p.\n0.7 -> p.")
}

fn exhaustive() -> TuneOptions {
    TuneOptions { method: Some(Method::Exhaustive), ..TuneOptions::default() }
}

/// Noise, to be fitted by a small network.
fn network() -> Project {
    let node = |first: usize| format!("(#w{first} &prod @tanh((#w{} &prod X) |add #w{}))", first + 1, first + 2);
    let domains: String = (0..12).map(|index| format!(":- domain(#w{index}, between(-5, 5)).\n")).collect();
    let program = format!(":- lattice(real).\n{domains}p(X) <- {}.", [0, 3, 6, 9].map(node).join(" |add "));
    let mut rng = seeds(1).next().unwrap();
    let tests: String =
        (0..40).map(|x| format!("{} -> p({:?}).\n", pick(&mut rng, &[0.1, 0.4, 0.9]), f64::from(x) / 40.0)).collect();
    with_tests(&program, &tests)
}

#[test]
fn a_hopeless_proof_is_called_so_with_its_remedies() {
    let mut tuning = after(network(), TuneOptions::default(), 200, 5.0);
    let Outlook { is_out_of_reach, seconds_left, stood_for, message, remedies, .. } = tuning.outlook().unwrap();
    assert!(is_out_of_reach && seconds_left.is_none() && (0.0..5.0).contains(&stood_for));
    assert!(message.contains("not proved") && message.contains("out of reach"), "{message}");
    let best = &tuning.progress().substitution["#w0"];
    let wanted = ["#w0 has a whole interval".into(), format!("[{best}] for #w0"), "gap".into()];
    assert_eq!(remedies.len(), wanted.len());
    assert!(remedies.iter().zip(wanted).all(|(remedy, wanted)| remedy.contains(&wanted)), "{remedies:?}");
    tuning.stop();
    assert!(tuning.outlook().unwrap().is_out_of_reach);
}

#[test]
fn the_estimate_for_an_even_search_is_right() {
    let mut tuning = after(product(6), exhaustive(), 20, 4.0);
    let estimate = tuning.outlook().unwrap();
    let mut slices = 0.0;
    while tuning.step(SLICE) == Status::Running {
        slices += 1.0;
    }
    let ratio = estimate.seconds_left.unwrap() / (slices * 4.0 / 20.0);
    assert!((0.7..1.4).contains(&ratio) && estimate.remedies.is_empty(), "{ratio} {estimate:?}");
    assert_eq!(tuning.outlook(), None, "a proof needs no outlook");
}

#[test]
fn a_slow_method_is_the_first_thing_to_change() {
    let outlook = after(product(16), exhaustive(), 20, 30.0).outlook().unwrap();
    assert!(outlook.remedies[0].contains("`auto`") && outlook.remedies[1].contains("11 candidates"), "{outlook:?}");
}

#[test]
fn nothing_is_said_in_the_first_moments() {
    assert_eq!(after(product(16), exhaustive(), 20, 1.0).outlook(), None);
}

#[test]
fn a_step_goes_on_while_there_is_time_and_gets_as_far_as_short_steps_do() {
    let mut stepped = Tuning::new(network(), TuneOptions::default());
    for _ in 0..50 {
        stepped.step(SLICE);
    }
    let mut timed = Tuning::new(network(), TuneOptions::default());
    let looks = Rc::new(Cell::new(0));
    let counted = looks.clone();
    assert_eq!(timed.step_while(SLICE, move || counted.replace(counted.get() + 1) < 49), Status::Running);
    assert_eq!(looks.get(), 50);
    assert!(timed.progress().deviation.is_some());
    assert_eq!(timed.progress().deviation, stepped.progress().deviation);
}
