//! Joins the sets of a model that say nearly the same, and has the tuner improve its weights, corners and connectives.
//!
//! The tuner sums distances, so the test cases are written to make that sum a loss that suits the target. For a number
//! it is the absolute error. For classes it is the hinge loss: in Łukasiewicz's logic, `(rival |luka margin) &luka
//! @not(own)` is the amount by which a row's own class fails to lead by the margin, and it should be 0.
//!
//! The tuner gets a sample of the rows and a fixed amount of work, so it proves nothing. What it finds is kept only
//! where it also pays on all of the rows.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::dataset::Labels;
use super::examples::{Examples, Outcomes, thinned};
use super::judge::{Judge, Judged};
use super::model::{Knob, Model, Writer, rival};
use super::pace::Pace;
use crate::data::{Project, Status, TextMap, TuneOptions};
use crate::syntax::show_float;
use crate::{SLICE, Tuning};

/// The work that the tuner gets, in slices.
const SLICES: usize = 300;
const MAX_CASES: usize = 300;
/// The lead that a row's own class should have, in log odds.
const MARGIN: f64 = 1.5;
/// The loss that each changed value has to save, as a negative log likelihood.
const PRICE_OF_CHANGE: f64 = 0.3;
/// The loss that one set fewer is worth, and how much more for each row.
const WORTH_OF_SET: f64 = 1.0;
const WORTH_OF_SET_PER_ROW: f64 = 0.001;

pub async fn polish(model: Model, known: &Examples, labels: &Labels, pace: Pace<'_>) -> Model {
    if model.sets.is_empty() || pace.is_stopped() {
        return model;
    }
    let judge = Judge::new(known, pace);
    let start = without_twins(&judge, model).await;
    let model = &start.model;
    let writer = Writer::new(model, labels);
    let tests = cases(&judge, model, &writer).await;
    // The model's connectives are the same in `rich`, which also has `@not`.
    let project = Project { lattice: Some("rich".into()), ..Project::new(writer.symbolic()).with_tests(tests) };
    let substitution = tune(project, pace).await;

    let setting = |knob: Knob| Some((knob, substitution.get(&model.symbol(knob))?.as_str()));
    let mut settings: Vec<_> = model.knobs().into_iter().filter_map(setting).collect();
    settings.retain(|&(knob, value)| model.turned(&[(knob, value)]).value(knob) != model.value(knob));
    let mut best = best_of(&judge, &start, &settings).await;
    best.tidy();
    best
}

/// The best substitution that the tuner finds with its share of work.
async fn tune(project: Project, pace: Pace<'_>) -> TextMap {
    let mut tuning = Tuning::new(project, TuneOptions::default());
    for slice in 0..SLICES {
        if pace.is_stopped() || tuning.step(SLICE) != Status::Running {
            break;
        }
        pace.reach(slice as f64 / SLICES as f64);
        pace.fuel.spend(SLICE as usize).await;
    }
    tuning.progress().substitution
}

/// The search holds each weight back, so it may spread one effect over two sets that a reader cannot tell apart.
async fn without_twins(judge: &Judge<'_>, model: Model) -> Judged {
    let worth = WORTH_OF_SET + WORTH_OF_SET_PER_ROW * judge.rows.len() as f64;
    let mut best = judge.judge(model, None).await;
    let mut set = 0;
    while set < best.model.sets.len() && !judge.pace.is_stopped() {
        if let Some(twin) = best.model.twin(set) {
            let joined = judge.judge(best.model.joined(set, twin), Some(&best)).await;
            if joined.loss < best.loss + worth {
                best = joined;
                continue;
            }
        }
        set += 1;
    }
    best
}

async fn cases(judge: &Judge<'_>, model: &Model, writer: &Writer<'_>) -> String {
    let Examples { inputs, outcomes } = judge.known;
    let classes = match outcomes {
        Outcomes::Classes(classes, _) => classes,
        Outcomes::Numbers(numbers) => {
            let case = |row: usize| writer.number_case(numbers[row], &writer.cells(inputs, row));
            return thinned(&judge.rows, MAX_CASES).into_iter().map(case).collect();
        }
    };
    // A row whose class leads by far costs nothing, whatever the tuner does.
    let margin = (MARGIN / model.score_of_top).min(0.5);
    let mut close = Vec::new();
    for &row in &judge.rows {
        let degrees = model.degrees(inputs, row);
        let rival = rival(&degrees, classes[row]);
        if degrees[classes[row]] - degrees[rival] < 3.0 * margin {
            close.push((row, rival));
        }
        judge.pace.fuel.spend(model.work()).await;
    }
    let case = |(row, rival): (usize, usize)| {
        let [own, rival] = [classes[row], rival].map(|class| writer.atom(class, &writer.cells(inputs, row)));
        format!("0 -> ({rival} |luka {}) &luka @not({own}).\n", show_float(margin, false))
    };
    thinned(&close, MAX_CASES).into_iter().map(case).collect()
}

/// The model with all of the settings, or with those that pay one by one, whichever costs less.
async fn best_of(judge: &Judge<'_>, start: &Judged, settings: &[(Knob, &str)]) -> Model {
    let mut kept = Vec::new();
    let mut best = judge.judge(start.model.clone(), Some(start)).await;
    for &setting in settings {
        if judge.pace.is_stopped() {
            break;
        }
        let more = [&kept[..], &[setting]].concat();
        let tried = judge.judge(start.model.turned(&more), Some(&best)).await;
        if tried.loss + PRICE_OF_CHANGE < best.loss {
            (kept, best) = (more, tried);
        }
    }
    let all = judge.judge(start.model.turned(settings), Some(&best)).await;
    let price_of_rest = PRICE_OF_CHANGE * (settings.len() - kept.len()) as f64;
    if all.loss + price_of_rest < best.loss { all.model } else { best.model }
}
