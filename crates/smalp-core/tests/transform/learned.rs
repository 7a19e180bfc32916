//! A learned model gives the same degrees through `predict`, as a goal, and as Prolog.

use std::fs;

use smalp_core::data::{ExportFormat, LearnOptions, Options, PredictedRow, Prediction, Project, Stop, TextMap};
use smalp_core::{Learning, export, predict};

use crate::support::{run, text};
use crate::swipl::solutions;

/// An answer's first argument, without quotes, and its degree.
type Answers = Vec<(String, f64)>;

fn predicted(row: &PredictedRow) -> Answers {
    match &row.prediction {
        Prediction::Number(number) => vec![(number.to_string(), row.degrees["high"])],
        _ => row.degrees.iter().map(|(class, degree)| (class.clone(), *degree)).collect(),
    }
}

fn as_goal(model: &Project, row: &PredictedRow) -> Answers {
    let (answers, stop) = run(model, &row.goal, &TextMap::default());
    assert_eq!(stop, Stop::Exhausted);
    answers.iter().map(|answer| (answer.bindings[0].replace('\'', ""), answer.degree.unwrap())).collect()
}

fn as_prolog(model: &Project, rows: &[PredictedRow]) -> Answers {
    let program = text(export(model.clone(), ExportFormat::Prolog, Options::default()));
    // The export adds the degree as a last argument.
    let goals: Vec<_> = rows.iter().map(|row| format!("{}, D)", row.goal.strip_suffix(')').unwrap())).collect();
    let answer = if matches!(rows[0].prediction, Prediction::Number(_)) { "Value" } else { "Class" };
    let lines = solutions(&[(program, format!("a({answer}, D)-({})", goals.join(" ; ")))]).remove(0);
    let read = |line: &String| {
        let (term, degree) = line.strip_prefix("a(")?.strip_suffix(')')?.rsplit_once(", ")?;
        Some((term.replace('\'', ""), degree.parse().ok()?))
    };
    lines.iter().map(|line| read(line).unwrap_or_else(|| panic!("SWI-Prolog printed {line}"))).collect()
}

#[track_caller]
fn assert_same(left: &Answers, right: &Answers) {
    let is_near = |left: f64, right: f64| (left - right).abs() <= 1e-9 * left.abs().max(1.0);
    assert_eq!(left.len(), right.len());
    for ((term, degree), (other_term, other_degree)) in left.iter().zip(right) {
        let are_near = term.parse().ok().zip(other_term.parse().ok()).is_some_and(|(left, right)| is_near(left, right));
        assert!(term == other_term || are_near, "{term} is not {other_term}");
        assert!(is_near(*degree, *other_degree), "{term} has {degree} and {other_degree}");
    }
}

/// Compares the three on the table's first 60 rows, and gives the model.
fn compare(table: &str, target: &str) -> String {
    let report = Learning::new(table, LearnOptions::new(target)).run_to_end();
    let model = Project::new(report.program.unwrap());
    let rows = &predict(model.clone(), table).rows[..60];
    let expected: Answers = rows.iter().flat_map(predicted).collect();
    assert!(expected.iter().any(|(_, degree)| 0.0 < *degree && *degree < 1.0));
    assert_same(&expected, &rows.iter().flat_map(|row| as_goal(&model, row)).collect());
    assert_same(&expected, &as_prolog(&model, rows));
    model.program
}

#[test]
fn on_the_penguins() {
    let table =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/penguins/penguins.csv")).unwrap();
    compare(&table, "species");
    compare(&table, "body_mass_g");
}

#[test]
fn with_bands_groups_and_empty_cells() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut table = String::from("length,member,Año,is\n");
    for _ in 0..600 {
        let length = random.i32(-50..50);
        let member = ["New York", "7", "Łódź", "a-b", ""][random.usize(..5)];
        let year = random.i32(1990..2020);
        let is_dated = random.f64() < 0.8;
        let class = match (length.abs() < 20, matches!(member, "7" | "")) {
            _ if !is_dated => "3",
            (true, true) => "Big one",
            _ => "other",
        };
        table += &format!("{length},{member},{},{class}\n", if is_dated { year.to_string() } else { "NA".into() });
    }
    let program = compare(&table, "is");
    assert!(["memberchk(", "var(X)"].iter().all(|part| program.contains(part)), "{program}");
    assert!(program.contains("medium"), "{program}");
}
