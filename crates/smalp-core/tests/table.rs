//! Importing tables as people save them.

use smalp_core::data::{ColumnKind, ImportOptions, ImportReport, Options, Project, Severity};
use smalp_core::{Query, check, import_table, preview_table};

const CLEAN: &str = "hotel,city,sea view,price,rating\nSun,Cádiz,0.5,1200.5,0.6\nLux,\"Rome, Italy\",0.123,80,0.85\n";

fn options(target: &str) -> ImportOptions {
    ImportOptions { target: target.into(), scale: true, ..ImportOptions::default() }
}

/// The lines that are neither comments nor part of the rule.
fn facts(report: &ImportReport) -> Vec<&str> {
    let program = report.program.as_deref().unwrap_or_else(|| panic!("{:?}", report.diagnostics));
    program.lines().filter(|line| line.starts_with(char::is_alphabetic) && !line.contains("<-")).collect()
}

fn cases(tests: &Option<String>) -> Vec<&str> {
    tests.iter().flat_map(|tests| tests.lines().skip(1)).collect()
}

#[track_caller]
fn assert_says(report: &ImportReport, severity: Severity, line: Option<u32>, words: &str) {
    let mut problems = report.diagnostics.iter().filter(|problem| (problem.severity, problem.line) == (severity, line));
    let says = problems.any(|problem| format!("{} {:?}", problem.message, problem.help).contains(words));
    assert!(says, "{:#?}", report.diagnostics);
    assert_eq!(report.program.is_none(), severity == Severity::Error);
}

#[test]
fn columns_become_facts_and_the_target_test_cases() {
    let report = import_table(CLEAN, &options("rating"));
    let expected = [
        "city('Sun', 'Cádiz').",
        "city('Lux', 'Rome, Italy').",
        "sea_view('Sun') with 0.5.",
        "sea_view('Lux') with 0.123.",
        "price('Sun') with 1.0.",
        "price('Lux') with 0.0.",
    ];
    assert_eq!(facts(&report), expected);
    assert_eq!(cases(&report.tests), ["0.6 -> rating('Sun').", "0.85 -> rating('Lux')."]);
    assert_says(&report, Severity::Warning, None, "leaves out the text columns: \"city\"");
    assert_eq!((report.goal.as_deref(), report.holdout, report.diagnostics.len()), (Some("rating('Sun')"), None, 1));
    assert!(report.program.unwrap().contains("% price is scaled: 80 is 0 and 1200.5 is 1.\n"));
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let semicolons = "hotel;city;sea view;price;rating\nSun;Cádiz;0,5;1200,5;0,6\nLux;Rome, Italy;0,123;80;0,85\n";
    let variants = [
        format!("\u{feff}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",\n"),
        CLEAN.replace('\n', " \r\n\r\n   \n,,,,\n"),
        CLEAN.trim_end().into(),
        CLEAN.replace(',', " , ").replace("Rome , ", "Rome,"),
        CLEAN.replace(',', ",\t"),
        CLEAN.replace("hotel,city,sea view,price,rating", "\"HOTEL\",City ,Sea\u{a0}\u{a0}View,\"Price\n\",RATING"),
        CLEAN.replace('á', "a\u{301}").replace("Sun", "\u{200b}Sun\0"),
        CLEAN.replace(",0.5,", ",50%,").replace("0.123", "12.3 %").replace("0.85", "8.5E-01").replace("0.6", "０.６"),
        CLEAN.replace("1200.5", "\"$1,200.50\"").replace("80", "$80"),
        format!("Hotels, by rating\n\n{CLEAN}"),
        format!("Hotels,,,,\n,,,,\nExported,2024\nAbout,,Scores,,\n{CLEAN}"),
        format!("# one, two, three, four, five\n# Source: a survey\n{CLEAN}"),
        format!("```csv\n{CLEAN}```\n"),
        semicolons.into(),
        semicolons.replace(';', "\t"),
        semicolons.replace("1200,5", "1.200,5 €"),
        semicolons.replace("1200,5", "1\u{a0}200,5"),
        format!("Hotels, by rating\nMay, 2024\n{semicolons}"),
        format!("sep=|\r\n{}", semicolons.replace(';', "|")),
    ];
    let clean = import_table(CLEAN, &options("rating"));
    for variant in variants {
        let mut report = import_table(&variant, &options("Rating"));
        // The warning about the text column spells its heading as the table does.
        for problem in &mut report.diagnostics {
            problem.message = problem.message.replace("City", "city");
        }
        assert_eq!(report, clean, "{variant:?}");
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    let faults = [
        ("", None, "empty"),
        ("x,y\n", Some(1), "no rows"),
        ("x,z\n0,1\n", None, "no column \"y\""),
        ("x,y\n0,1\n0,5,1\n", Some(3), "3 cells"),
        ("x,y\n\"a,1\nb,0\n", Some(2), "quote"),
        ("x,y\n\"a,1\n\"b\",0\n", Some(2), "quote"),
        ("x,y\n1,1\nabout 2,1\n3,1\n", Some(3), "\"about 2\""),
        ("x,y\nkg,\n1,1\n2,1\n", Some(2), "\"kg\""),
        ("x,y\n1,1\n1e999,1\n", Some(3), "1e999"),
        ("x,y\n900,1\n\"1,234\",1\n", Some(3), "ambiguous"),
        ("x,y\n0,yes\n", Some(2), "y=yes"),
        ("x,y\n0,#v\n", Some(2), "symbol"),
        ("x,y\n0,NA\n", None, "no values"),
    ];
    for (table, line, words) in faults {
        assert_says(&import_table(table, &options("y")), Severity::Error, line, words);
    }
    let unscaled = ImportOptions { scale: false, ..options("rating") };
    assert_says(&import_table(CLEAN, &unscaled), Severity::Error, Some(2), "\"price\" has numbers from 80 to 1200.5");
}

#[test]
fn a_doubt_gets_a_warning() {
    let doubts = [
        ("x,y\n0,1\n1,0\nTotal,1\n", Some(4), "summary"),
        ("x;y\n900;1\n1.234;1\n", Some(3), "1234"),
        ("w,x,y\n0,12 kg,1\n0,3 kg,1\n", Some(2), "unit"),
        ("w,x,y\n0,Rome,1\n0,rome,1\n", Some(3), "both"),
        ("w,x,y\na,b,1\n", None, "one degree"),
    ];
    for (table, line, words) in doubts {
        assert_says(&import_table(table, &options("y")), Severity::Warning, line, words);
    }
}

#[test]
fn other_numbers_settle_what_three_digits_after_a_mark_mean() {
    let low = |table| preview_table(table).columns[0].low;
    assert_eq!(low("x;y\n1,234;0,5\n"), Some(1.234));
    assert_eq!(low("x;y\n1.234;0,5\n"), Some(1234.0));
    assert_eq!(low("x,y\n\"1,234\",0.5\n"), Some(1234.0));
    assert_eq!(low("x,y\n1.234,1\n"), Some(1.234));
    assert_eq!(low("x,y\n\u{2212}2,1\n"), Some(-2.0));
}

#[test]
fn missing_cells_give_no_fact_and_symbols_stay() {
    let report = import_table("x,t,y\n#v,TRUE,1\nNA,,0\n#DIV/0!,#v\n", &options("y"));
    assert_eq!(facts(&report), ["x(1) with #v.", "t(1, true).", "t(3, '#v')."]);
    assert_eq!(cases(&report.tests), ["1.0 -> y(1).", "0.0 -> y(2)."]);
    assert_says(&report, Severity::Warning, Some(3), "4 cells are empty or NA");
}

#[test]
fn the_key_is_named_or_first_or_the_row_number() {
    let goal = |table, key: Option<&str>, ignore: &[&str]| {
        let ignore = ignore.iter().map(|&name| name.into()).collect();
        import_table(table, &ImportOptions { key: key.map(Into::into), ignore, ..options("y") }).goal
    };
    let table = "name,Room No,y\na,007,1\nb,8,0\n";
    assert_eq!(goal(table, None, &[]).unwrap(), "y(a)");
    assert_eq!(goal(table, Some("room_no"), &[]).unwrap(), "y('007')");
    assert_eq!(goal(table, None, &["NAME"]).unwrap(), "y(1)");
    assert_eq!(goal("name,y\na,1\na,0\n", None, &[]).unwrap(), "y(1)");
    assert_eq!(goal("name,y\na,1\na,0\n", Some("name"), &[]), None);
    assert_eq!(goal(",x,y\n0,0.5,1\n1,0.5,0\n", None, &[]).unwrap(), "y(0)");
}

#[test]
fn a_target_value_gives_one_or_zero() {
    let tests = |target| import_table("x,kind,a=b\n0,A+,2.0\n1,A-,3\n", &options(target)).tests;
    assert_eq!(cases(&tests("Kind = a+")), ["1 -> kind_a(1).", "0 -> kind_a(2)."]);
    assert_eq!(cases(&tests("a=b=2")), ["1 -> a_b_2(1).", "0 -> a_b_2(2)."]);
    assert_eq!(cases(&tests("a=b")), ["0.0 -> a_b(1).", "1.0 -> a_b(2)."]);
    assert_eq!(tests("kind=B"), None);
}

#[test]
fn a_holdout_is_a_fixed_part_of_the_rows() {
    let table = format!("x,y\n{}", "0,1\n".repeat(10));
    let import = |share| import_table(&table, &ImportOptions { holdout: Some(share), ..options("y") });
    let report = import(0.3);
    assert_eq!(cases(&report.holdout), ["1.0 -> y(4).", "1.0 -> y(7).", "1.0 -> y(8)."]);
    assert_eq!(cases(&report.tests).len(), 7);
    assert!(cases(&report.tests).iter().all(|case| !cases(&report.holdout).contains(case)));
    assert_eq!((cases(&import(0.01).holdout).len(), cases(&import(0.99).tests).len()), (1, 1));
    for share in [-0.1, 1.0, f64::NAN] {
        assert_says(&import(share), Severity::Error, None, "share");
    }
}

#[test]
fn own_rules_replace_the_starter_rule() {
    let import = |rules: &str| import_table(CLEAN, &ImportOptions { rules: Some(rules.into()), ..options("rating") });
    let report = import("rating(X) <- price(X) #&j sea_view(X). % mine");
    assert_eq!(report.diagnostics, []);
    assert!(report.program.unwrap().starts_with("rating(X) <- price(X) #&j sea_view(X). % mine\n\ncity("));
    assert_says(&import("ratnig(X) <- price(X)."), Severity::Warning, None, "rating/1");
    assert_says(&import("\nrating(X) <- price(X"), Severity::Error, Some(2), "");
}

#[test]
fn no_heading_or_cell_becomes_code() {
    let texts = [
        "a'). evil(1",
        "a\\",
        "x\n:- evil.",
        "*/ evil. /*",
        "% a",
        "#v. evil",
        "#&s",
        "number",
        "length",
        "is",
        "on",
        "with",
        "mod",
        "top",
        "true",
        "call",
        "domain",
        "lattice",
        "dynamic",
        "op",
        "member",
        "td",
        "X",
        "_",
        "[]",
        "東京",
        "‘a’",
        "ﬁ",
        "2x",
        "y_",
        "😀",
    ];
    for text in texts {
        let cell = format!("\"{text}\"");
        let report =
            import_table(&format!("key,{cell},{cell},y\n{cell},0.5,{cell},1\nb,1,b,0\nc,1,c,0\n"), &options("y"));
        let project = Project { program: report.program.unwrap(), tests: report.tests, ..Project::default() };
        let outline = check(project.clone(), None);
        assert_eq!(outline.diagnostics, [], "{}", project.program);
        assert_eq!((outline.rules.len(), outline.predicates.iter().filter(|known| !known.builtin).count()), (7, 3));
        let set = outline.symbols.into_iter().map(|symbol| (symbol.name, "very".into())).collect();
        let mut query = Query::new(project, &report.goal.unwrap(), Options { set, ..Options::default() });
        assert_eq!(query.step(u64::MAX).answers[0].degree, Some(0.25), "{text}");
    }
}

#[test]
fn a_preview_describes_the_columns() {
    let preview = preview_table(CLEAN);
    let [_, city, _, price, _] = &preview.columns[..] else { panic!("{preview:?}") };
    assert_eq!((city.kind, &city.values[..]), (ColumnKind::Text, &["Cádiz".to_owned(), "Rome, Italy".into()][..]));
    assert_eq!((price.kind, price.low, price.high), (ColumnKind::Number, Some(80.0), Some(1200.5)));
    assert_eq!((preview.key.as_deref(), preview.row_count), (Some("hotel"), 2));
    assert_eq!(preview.rows[1], ["Lux", "Rome, Italy", "0.123", "80", "0.85"]);
}

#[test]
fn a_mutated_table_is_refused_or_gives_a_sound_project() {
    let pieces = [
        ",", ";", "\t", "\"", "\n", "\r", " ", "#", "#v", "%", "é", "\u{feff}", "sep=", "-", "e9", "NA", "'", "\\",
        "\0",
    ];
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let mut imported = 0;
    for _ in 0..2000 {
        let mut table: Vec<_> = CLEAN.chars().map(String::from).collect();
        for _ in 0..=below(4) {
            let at = below(table.len());
            table[at] = pieces[below(pieces.len())].into();
        }
        let table = table.concat();
        let (preview, report) = (preview_table(&table), import_table(&table, &options("rating")));
        assert!(preview.rows.iter().all(|row| row.len() == preview.columns.len()), "{table:?}");
        let problems = match report.program {
            Some(program) => check(Project { program, tests: report.tests, ..Project::default() }, None).diagnostics,
            None => {
                assert!(report.diagnostics.iter().any(|problem| problem.severity == Severity::Error), "{table:?}");
                continue;
            }
        };
        assert_eq!(problems, [], "{table:?}");
        imported += 1;
    }
    assert!(imported > 200, "only {imported} tables were imported");
}
