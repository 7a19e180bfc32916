//! Learning and prediction. `tests/transform/learned.rs` compares a model with its export.

use std::fmt::Write;
use std::sync::LazyLock;

use fastrand::Rng;
use smalp_core::data::{
    Diagnostic, LearnOptions, LearnReport, LearnStage, Prediction, Project, Severity, Status, TargetKind, TuneOptions,
};
use smalp_core::{Learning, SLICE, Tuning, check, describe_model, predict, predict_row};

const PENGUINS: &str = include_str!("../../../examples/penguins/penguins.csv");

static SPECIES: LazyLock<LearnReport> = LazyLock::new(|| learn(PENGUINS, "species", |_| {}));

fn learn(table: &str, target: &str, adjust: impl FnOnce(&mut LearnOptions)) -> LearnReport {
    let mut options = LearnOptions::new(target);
    adjust(&mut options);
    Learning::new(table, options).run_to_end()
}

/// One model, scored on a quarter of the rows.
fn with_holdout(options: &mut LearnOptions) {
    options.holdout = Some(0.25);
}

fn unscored(options: &mut LearnOptions) {
    options.holdout = Some(0.0);
}

#[track_caller]
fn model(report: &LearnReport) -> Project {
    Project::new(report.program.as_ref().unwrap_or_else(|| panic!("{:#?}", report.diagnostics)))
}

fn table(header: &str, rows: usize, mut row: impl FnMut(&mut Rng) -> String) -> String {
    let mut random = Rng::with_seed(7);
    (0..rows).fold(format!("{header}\n"), |text, _| text + &row(&mut random) + "\n")
}

fn conditions(report: &LearnReport, class: &str) -> usize {
    report.rules.iter().filter(|rule| rule.class == class).map(|rule| rule.conditions.len()).sum()
}

#[track_caller]
fn assert_says(diagnostics: &[Diagnostic], severity: Severity, words: &str) {
    let says = |problem: &Diagnostic| problem.severity == severity && problem.message.contains(words);
    assert!(diagnostics.iter().any(says), "no {severity:?} says {words:?}: {diagnostics:#?}");
}

#[test]
fn the_penguins_are_told_apart_by_a_short_program_without_warnings() {
    let score = SPECIES.score.as_ref().unwrap();
    assert!(score.value > 0.95 && score.baseline < 0.5, "{score:?}");
    assert_eq!(score.baseline_guess, "Adelie");
    assert_eq!(score.confusion.iter().flatten().sum::<u32>(), score.rows);
    assert!(model(&SPECIES).program.len() < 2500);
    let project = model(&SPECIES).with_tests(SPECIES.tests.clone().unwrap());
    assert_eq!(check(project, SPECIES.goal.as_deref()).diagnostics, []);
    assert_eq!(describe_model(model(&SPECIES)).target, SPECIES.target);
}

#[test]
fn slices_change_nothing_and_progress_never_falls() {
    let mut learning = Learning::new(PENGUINS, LearnOptions::new("species"));
    let mut shares = Vec::new();
    while !learning.step(777) {
        assert_eq!(learning.report(), None);
        shares.push(learning.progress().progress);
    }
    assert!(shares.is_sorted() && shares.iter().any(|share| (0.3..0.7).contains(share)));
    assert_eq!(learning.progress().stage, LearnStage::Done);
    assert_eq!(learning.report().as_ref(), Some(&*SPECIES));
}

#[test]
fn stopping_at_any_point_leaves_a_model_that_predicts() {
    for share in [0.0, 0.05, 0.2, 0.6] {
        let mut learning = Learning::new(PENGUINS, LearnOptions::new("species"));
        while learning.progress().progress < share {
            learning.step(SLICE);
        }
        learning.stop();
        let report = learning.run_to_end();
        assert!(report.stopped && report.score.is_none());
        assert_eq!(predict(model(&report), PENGUINS).rows.len(), 344);
        assert_eq!(report.inputs.is_empty(), share == 0.0);
    }
}

#[test]
fn the_order_of_rows_and_columns_changes_nothing() {
    let mirrored = |line: &str| line.rsplit(',').collect::<Vec<_>>().join(",");
    let mut lines: Vec<_> = PENGUINS.lines().map(mirrored).collect();
    lines[1..].reverse();
    assert_eq!(learn(&lines.join("\n"), "species", unscored).program, SPECIES.program);
}

#[test]
fn the_digits_that_a_spreadsheet_drops_change_no_rule() {
    let [full, saved] = [16, 14].map(|digits| {
        let rows = table("a,b,y", 200, |random| {
            let [a, b, noise] = [(); 3].map(|()| random.f64());
            format!("{a:.digits$e},{b:.digits$e},{}", a + b + noise > 1.5)
        });
        learn(&rows, "y", with_holdout)
    });
    assert!(!full.inputs.is_empty());
    assert_eq!((full.rules, full.score), (saved.rules, saved.score));
}

#[test]
fn the_held_out_score_is_what_predict_gets_on_those_rows() {
    let report = learn(PENGUINS, "sex", with_holdout);
    let score = report.score.as_ref().unwrap();
    assert_eq!((report.rows, score.rows, score.trials), (250, 83, 0));

    // Each held-out row has one case that expects 1, and that case names its class and its cells.
    let rows = predict(model(&report), PENGUINS).rows;
    let is_right = |case: &str| {
        let (class, cells) = case.strip_prefix("sex(").unwrap().trim_end_matches('.').split_once(", ").unwrap();
        let row = rows.iter().find(|row| row.goal == format!("sex(Class, {cells}")).unwrap();
        row.prediction == Prediction::Class(class.into())
    };
    let cases = report.holdout.as_ref().unwrap().lines().filter_map(|line| line.strip_prefix("1 -> "));
    let right = cases.filter(|case| is_right(case)).count();
    assert!((right as f64 / 83.0 - score.value).abs() < 1e-9 && score.value < 1.0, "{right} {score:?}");
}

#[test]
fn noise_earns_few_conditions_and_no_score() {
    let noise = table("a,b,c,d,e,f,y", 400, |random| {
        let cells: String = (0..6).map(|_| format!("{},", random.u32(..1000))).collect();
        cells + ["p", "q"][random.usize(..2)]
    });
    let report = learn(&noise, "y", |_| {});
    assert!(conditions(&report, "p") + conditions(&report, "q") <= 2, "{:#?}", report.rules);
    assert!(report.score.unwrap().value < 0.58);
}

#[test]
fn a_band_a_category_and_two_columns_together_are_found() {
    type Concept = fn(u32, u32, &str) -> bool;
    let concepts: [Concept; 3] =
        [|a, _, _| (35..65).contains(&a), |_, _, c| matches!(c, "red" | "grey"), |a, b, _| (a < 50) != (b < 50)];
    for concept in concepts {
        let rows = table("a,b,c,y", 600, |random| {
            let (a, b, c) = (random.u32(..100), random.u32(..100), ["red", "green", "blue", "grey"][random.usize(..4)]);
            format!("{a},{b},{c},{}", concept(a, b, c))
        });
        let report = learn(&rows, "y", with_holdout);
        assert!(report.score.as_ref().unwrap().value > 0.94, "{}", model(&report).program);
    }
}

#[test]
fn one_steep_effect_is_one_rule() {
    let rows = table("a,y", 300, |random| {
        let a = random.u32(..1000);
        format!("{a},{}", ["p", "q", "r"][a as usize / 334])
    });
    for report in [&learn(&rows, "y", unscored), &SPECIES] {
        let mut rules: Vec<_> = report.rules.iter().map(|rule| (&rule.class, &rule.text)).collect();
        rules.sort();
        assert!(rules.windows(2).all(|pair| pair[0] != pair[1]), "{rules:?}");
    }
    let bill = SPECIES.inputs.iter().find(|input| input.column == "bill_length_mm").unwrap();
    assert_eq!(bill.sets.iter().filter(|set| set.name.ends_with("low")).count(), 1, "{bill:?}");
}

#[test]
fn the_sets_of_a_column_are_told_apart_by_words() {
    let stairs = table("a,y", 800, |random| {
        let a = random.u32(..1000);
        format!("{a},{}", 100 * (a / 200) + random.u32(..10))
    });
    let sets = learn(&stairs, "y", unscored).inputs.remove(0).sets;
    assert!(sets.len() >= 4, "{sets:?}");
    assert!(sets.iter().all(|set| !set.name.contains(|letter: char| letter.is_ascii_digit())), "{sets:?}");
}

#[test]
fn no_class_has_more_conditions_than_allowed() {
    let waves = table("a,b,c,y", 900, |random| {
        let [a, b, c] = [(); 3].map(|()| random.f64() * 10.0);
        format!("{a:.2},{b:.2},{c:.2},{}", ["p", "q", "r"][(a.sin() + b.cos() + c / 5.0 + 2.0) as usize % 3])
    });
    for (target, limit) in [("y", 1), ("y", 4), ("y=p", 1), ("y=p", 3), ("a", 2)] {
        let report = learn(&waves, target, |options| (options.conditions, options.holdout) = (Some(limit), Some(0.0)));
        let most = report.rules.iter().map(|rule| conditions(&report, &rule.class)).max().unwrap();
        assert!(most <= limit as usize, "{}", model(&report).program);
    }
}

#[test]
fn a_number_is_predicted_in_its_own_units() {
    let prices = table("area,town,price", 300, |random| {
        let (area, is_rome) = (random.i32(30..130), random.bool());
        format!("{area},{},{}", if is_rome { "Rome" } else { "Pisa" }, 20 * area + 500 * i32::from(is_rome) - 1500)
    });
    let report = learn(&prices, "price", with_holdout);
    let score = report.score.as_ref().unwrap();
    assert!(score.value < score.baseline / 10.0 && score.pairs.len() == 75, "{score:?}");
    let rows = predict(model(&report), "town,area\nRome,80\nPisa,50\n").rows;
    for (row, price) in rows.iter().zip([600.0, -500.0]) {
        assert!(matches!(row.prediction, Prediction::Number(got) if (got - price).abs() < 50.0), "{row:?}");
    }
}

#[test]
fn codes_are_classes_unless_a_number_is_asked_for() {
    let kind = |report: LearnReport| report.target.unwrap().kind;
    let years = learn(PENGUINS, "year", unscored);
    assert_eq!(years.target.as_ref().unwrap().classes, ["2007", "2008", "2009"]);
    let asked =
        learn(PENGUINS, "year", |options| (options.kind, options.holdout) = (Some(TargetKind::Number), Some(0.0)));
    assert_eq!((kind(years), kind(asked)), (TargetKind::Classes, TargetKind::Number));
    assert_eq!(learn(PENGUINS, "SPECIES=gentoo", unscored).target.unwrap().classes, ["Gentoo", "not Gentoo"]);
}

#[test]
fn the_symbolic_model_can_be_tuned_and_then_predicts() {
    let project = Project::new(SPECIES.symbolic.clone().unwrap());
    assert_says(&predict(project.clone(), PENGUINS).diagnostics, Severity::Error, "not a number");
    let mut tuning = Tuning::new(project.with_tests(SPECIES.tests.clone().unwrap()), TuneOptions::default());
    while tuning.step(SLICE) == Status::Running && tuning.progress().deviation.is_none() {}
    tuning.stop();
    assert_eq!(predict(Project::new(tuning.report().program.unwrap()), PENGUINS).rows.len(), 344);
}

#[test]
fn what_cannot_be_learned_is_an_error() {
    for (table, target, words) in [
        ("", "y", "empty"),
        ("x,y\n1,a\n2,b\n", "z", "no column \"z\""),
        ("x,y\n1,a\n2,a\n", "y", "every row has \"a\""),
        ("x,y\n1,a\n2,a\n", "y=a", "every row has \"a\""),
        ("x,y\n1,\n2,\n", "y", "has no values"),
        ("y\na\nb\n", "y", "no column to predict"),
        ("x,y\n1,a\n2,b\nmany,a\n", "y", "\"many\" is not one"),
        ("x,y\n1,a\n#v,b\n", "y", "cannot learn from \"#v\""),
        ("x,y\n1,a\n1e200,b\n", "y", "cannot learn from \"1e200\""),
    ] {
        let report = learn(table, target, |_| {});
        assert_says(&report.diagnostics, Severity::Error, words);
        assert_eq!(report.program, None);
    }
    assert_says(
        &learn(PENGUINS, "sex", |options| options.conditions = Some(0)).diagnostics,
        Severity::Error,
        "0 conditions",
    );
    assert_says(
        &learn(PENGUINS, "sex", |options| options.holdout = Some(1.0)).diagnostics,
        Severity::Error,
        "share of 1",
    );
}

#[test]
fn row_numbers_and_names_are_left_out() {
    let mut rows = String::from("Id,note,size,y\n");
    for row in 0..60 {
        writeln!(rows, "{row},note {row},{},{}", row % 7, if row < 30 { "p" } else { "q" }).unwrap();
    }
    let report = learn(&rows, "y", unscored);
    assert_says(&report.diagnostics, Severity::Warning, "\"Id\" is left out");
    assert_says(&report.diagnostics, Severity::Warning, "\"note\" is left out");
    assert!(report.inputs.iter().all(|input| input.column == "size"));
}

#[test]
fn any_small_table_gives_an_error_or_a_model_that_predicts_it() {
    const HEADINGS: [&str; 12] =
        ["X", "class", "mod", "table", "on", "ramp", "model_input", "1", "%", "温度", "it's", "high y"];
    const TEXTS: [&str; 9] = ["a", "A", "top", "it's", "[]", "7", "#v", "% \\", ""];
    const NUMBERS: [&str; 8] = ["0", "1", "-2.5", "1e90", "1e-90", "123456789012345678", "3", ""];
    let mut random = Rng::with_seed(3);
    let mut models = 0;
    for _ in 0..150 {
        let kinds = [(); 3].map(|()| if random.bool() { &TEXTS[..] } else { &NUMBERS[..] });
        let mut headings = HEADINGS;
        random.shuffle(&mut headings);
        let mut rows = format!("{},{},{}\n", headings[0], headings[1], headings[2]);
        for _ in 0..[2, 3, 10, 60][random.usize(..4)] {
            // The target follows the first column, so that there is something to learn.
            let [first, second] = [random.usize(..), random.usize(..)];
            let cell = |kind: usize, choice: usize| kinds[kind][choice % 8];
            writeln!(rows, "{},{},{}", cell(0, first), cell(1, second), cell(2, first / 2 % 4)).unwrap();
        }
        let report = learn(&rows, headings[2], with_holdout);
        let Some(program) = &report.program else {
            assert!(report.diagnostics.iter().any(|problem| problem.severity == Severity::Error));
            continue;
        };
        models += usize::from(!report.inputs.is_empty());
        for text in [program, report.symbolic.as_ref().unwrap()] {
            let project = Project::new(text).with_tests(report.tests.clone().unwrap());
            assert_eq!(check(project, report.goal.as_deref()).diagnostics, [], "{text}");
        }
        let predicted = predict(model(&report), &rows);
        assert!(!predicted.rows.is_empty(), "{program}\n{rows}\n{:#?}", predicted.diagnostics);
    }
    assert!(models > 20, "{models}");
}

/// Written by hand, so that the degrees are known.
const DRINKS: &str = "
    drink(tea, Heat, Town) <- ramp(Heat, 30, 10) |luka 0.2 &prod memberchk(Town, ['York']).
    drink('=juice', Heat, _) <- ramp(Heat, 10, 30).
    model_target(drink, 'Drink', classes([tea, '=juice'])).
    model_input('Heat (C)', numbers(0, 40), 15).
    model_input('Town', texts(['York', 'Rome']), 'York').
    model_key('Day').";

#[test]
fn columns_come_in_any_order_or_case_and_the_csv_has_no_formula() {
    let report = predict(Project::new(DRINKS), "@note;TOWN;day;heat_c\n=1+1;rome;mon;22,5\n-x;York;tue;-3\n");
    assert_eq!(report.diagnostics, []);
    assert_eq!((&report.rows[0].key[..], &report.rows[0].goal[..]), ("mon", "drink(Class, 22.5, 'Rome')"));
    assert_eq!(
        report.csv.unwrap(),
        "'@note,TOWN,day,heat_c,predicted Drink,degree tea,degree =juice\n\
         '=1+1,rome,mon,\"22,5\",'=juice,0.375,0.625\n\
         '-x,York,tue,-3,tea,1,0\n"
    );
}

#[test]
fn an_empty_cell_or_an_unseen_text_gets_a_prediction_and_a_warning() {
    let report = predict(Project::new(DRINKS), "Heat (C),Town\n,Rome\n20,Oslo\n");
    let goals: Vec<_> = report.rows.iter().map(|row| &row.goal[..]).collect();
    assert_eq!(goals, ["drink(Class, 15, 'Rome')", "drink(Class, 20, 'York')"]);
    assert_says(&report.diagnostics, Severity::Warning, "\"Heat (C)\", 1 cell is empty");
    assert_says(&report.diagnostics, Severity::Warning, "has not seen \"Oslo\"");

    let typed = predict_row(Project::new(DRINKS), &[("town".into(), "Rome".into())].into_iter().collect());
    assert_eq!(typed.rows[0].degrees, report.rows[0].degrees);
    let open = predict(Project::new(format!("{DRINKS} model_takes_empty('Heat (C)').")), "Heat (C),Town\n,Rome\n");
    assert_eq!(open.rows[0].goal, "drink(Class, _, 'Rome')");
}

#[test]
fn what_cannot_be_predicted_is_an_error() {
    let rows = "Heat (C),Town\n20,Rome\n";
    for (program, table, words) in [
        (DRINKS.into(), "Town,Rain\nRome,3\n", "no column \"Heat (C)\""),
        (DRINKS.into(), "Heat (C),Town\nwarm,Rome\n", "\"warm\" is not one"),
        (DRINKS.into(), "Heat (C),Town\n1,Rome\n2,Rome\nwarm,Rome\n", "\"warm\" is not one"),
        ("p.".into(), rows, "not a model"),
        (DRINKS.replace("numbers(0, 40)", "numbers"), rows, "cannot be read"),
        (DRINKS.replace("model_target(drink", "model_target(drank"), rows, "no rules for drank/3"),
        (DRINKS.replace("ramp(Heat, 10, 30)", "triangle(Heat, 3, 2, 1)"), rows, "drink(Class, 20, 'Rome')"),
    ] {
        let report = predict(Project::new(program), table);
        assert_says(&report.diagnostics, Severity::Error, words);
        assert_eq!((report.rows, report.csv), (vec![], None));
    }
}
