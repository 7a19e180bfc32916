use crate::sandbox::{Sandbox, assert_says};

const PENGUINS: &str = include_str!("../../../../examples/penguins/penguins.csv");

#[test]
fn each_way_to_save_a_table_gives_the_same_model_and_predictions() {
    let commas = PENGUINS.replace(',', ";").replace('.', ",");
    let utf16: Vec<_> =
        format!("\u{feff}{}", PENGUINS.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = [b"Ping\xfcinos,,,,,,,\r\n,,,,,,,\r\n", PENGUINS.replace('\n', "\r\n").as_bytes()].concat();
    let sandbox = Sandbox::new()
        .with_folder("tests/workbooks")
        .with("clean.csv", PENGUINS)
        .with("commas.csv", commas)
        .with("utf16.txt", utf16)
        .with("titled.csv", windows);
    let results = |table: &str| {
        let (exit, mut learned) = sandbox.json(&format!("learn {table} --target species --holdout 0.25 --out model"));
        assert_eq!(exit, 0, "{learned}");
        let (exit, mut predicted) = sandbox.json(&format!("predict model.fpl {table}"));
        assert_eq!(exit, 0, "{predicted}");
        (["program", "tests", "holdout", "score"].map(|key| learned[key].take()), predicted["rows"].take())
    };
    let clean = results("clean.csv");
    assert_eq!(clean.0[0], sandbox.read("model.fpl"));
    let workbooks = ["tests/workbooks/penguins.xlsx --sheet Penguins", "tests/workbooks/penguins.ods"];
    for table in ["commas.csv", "utf16.txt", "titled.csv"].into_iter().chain(workbooks) {
        assert_eq!(results(table), clean, "{table}");
    }
}

#[test]
fn what_is_printed_is_a_model() {
    let sandbox = Sandbox::new().with("birds.csv", PENGUINS);
    let printed = sandbox.smalp("learn birds.csv --target body_mass_g --holdout 0.2").output().unwrap().stdout;
    assert!(String::from_utf8_lossy(&printed).contains("% The mean error on held-out rows is"));
    let (exit, reply) = sandbox.with("model.fpl", printed).json("predict model.fpl birds.csv");
    assert_eq!(exit, 0);
    assert!((3000.0..4500.0).contains(&reply["rows"][0]["prediction"].as_f64().unwrap()));
}

#[test]
fn a_time_limit_stops_it_with_a_model_and_a_missing_file_is_an_error() {
    let sandbox = Sandbox::new().with("birds.csv", PENGUINS);
    let (exit, reply) = sandbox.json("learn birds.csv --target species --time-limit 0 --out model");
    assert_eq!((exit, &reply["stopped"]), (3, &true.into()));
    assert_eq!(sandbox.json("predict model.fpl birds.csv").0, 0);

    for command in ["learn absent.csv --target a", "predict model.fpl absent.csv"] {
        let (exit, reply) = sandbox.json(command);
        assert_eq!(exit, 1);
        assert_says(&reply, "error", "cannot read absent.csv");
    }
}
