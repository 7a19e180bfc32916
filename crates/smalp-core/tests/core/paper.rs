use smalp_core::data::{Method, Options, Project, Status, TuneOptions};
use smalp_core::shipped_lattices;

use crate::support::{close, pick, project, run, seeds, tune, with_tests};

pub fn hotels() -> Project {
    with_tests(
        include_str!("../../../../examples/hotel/program.fpl"),
        include_str!("../../../../examples/hotel/tests.test.fpl"),
    )
}

#[test]
fn table_1_is_reproduced_with_and_without_rounding() {
    let mut lines = include_str!("../../../../tests/conformance/table1.csv")
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>());
    let (header, rows) = (lines.next().unwrap(), lines.collect::<Vec<_>>());
    assert_eq!(rows.len(), 27);
    for method in [Method::Auto, Method::Exhaustive, Method::Rerun] {
        let [exact, rounded] = [None, Some(2)].map(|round| {
            tune(&hotels(), TuneOptions { top: Some(27), round, method: Some(method), ..TuneOptions::default() })
        });
        assert_eq!((exact.status, exact.deviation, rounded.deviation), (Status::Optimal, Some(0.049), Some(0.05)));
        for row in &rows {
            let cell = |name: &str| match (row[0], name) {
                // The paper misprints these two.
                ("25", "sun") => "0.85",
                ("25", "z") => "0.43",
                _ => row[header.iter().position(|column| *column == name).unwrap()],
            };
            let theta = [format!("&{}", cell("implication")), format!("|{}", cell("disjunction")), cell("v").into()];
            let [exact, rounded] = [&exact, &rounded].map(|report| {
                report
                    .ranking
                    .iter()
                    .find(|ranked| ["#&s", "#|s", "#v"].map(|symbol| ranked.substitution[symbol].clone()) == theta)
                    .unwrap()
            });
            let degrees: Vec<f64> = rounded.degrees.iter().map(|degree| degree.parse().unwrap()).collect();
            assert_eq!(degrees, ["sun", "sweet", "lux"].map(|hotel| cell(hotel).parse::<f64>().unwrap()), "{row:?}");
            assert!(close(rounded.deviation, cell("z").parse().unwrap()), "{row:?}");
            assert!(close(exact.deviation, cell("exact_z").parse().unwrap()), "{row:?}");
        }
        assert!(exact.ranking.is_sorted_by_key(|ranked| ranked.deviation));
    }
}

#[test]
fn the_three_pairs_are_adjoint() {
    // The residua are read through aggregators that are added to the shipped file, and the conjunctions are the native ones.
    let unit = shipped_lattices().find(|lattice| lattice.0 == "unit").unwrap().1;
    let residua = ["luka", "prod", "godel"].map(|label| format!("agr_{label}(H, B, Z) :- imp_{label}(H, B, Z).\n"));
    let with_residua = Project { lattice: Some(format!("{unit}{}", residua.concat())), ..project("") };
    let degree = |project: &Project, goal: String| run(project, &goal, Options::default()).answers[0].degree.unwrap();
    let mut outcomes = [0; 2];
    for mut rng in seeds(300) {
        // Sixteenths are exact in binary.
        let (label, [weight, body, head]) =
            (pick(&mut rng, &["luka", "prod", "godel"]), [(); 3].map(|()| f64::from(rng.u8(..=16)) / 16.0));
        let below_implication = weight <= degree(&with_residua, format!("@{label}({head:?}, {body:?})"));
        let below_head = degree(&project(""), format!("{weight:?} &{label} {body:?}")) <= head;
        assert_eq!(below_implication, below_head, "{label}: {weight} {body} {head}");
        outcomes[usize::from(below_head)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30));
}
