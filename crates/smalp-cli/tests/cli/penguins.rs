use crate::sandbox::Sandbox;

#[test]
fn the_table_gives_a_proved_model_that_recognises_held_out_gentoos() {
    let sandbox = Sandbox::new().with_folder("examples");
    let table = "examples/penguins/penguins.csv";
    assert_eq!(sandbox.json(&format!("import {table} --target species=Gentoo --scale --holdout 0.25 --out new")).0, 0);
    let (_, reply) = sandbox.json("tune new.fpl --tests new.test.fpl --validate new.holdout.test.fpl");
    assert_eq!(reply["status"], "optimal");
    let cases = reply["validation"]["cases"].as_array().unwrap();
    let right = cases.iter().filter(|case| case["deviation"].as_f64().unwrap() < 0.5).count();
    assert_eq!(cases.len(), 86);
    assert!(right * 100 >= cases.len() * 95, "{right} held-out rows are right");
}
