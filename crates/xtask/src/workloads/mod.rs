//! Writes the benchmarks' inputs. A name and a seed give the same bytes every time.

mod cycles;
mod queries;
mod random;
mod real;
mod sets;
mod tuning;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use self::random::Random;

/// The tuning workloads, each with its optimum for seed 1 as other programs proved it.
pub const TUNING: [(&str, f64); 6] = [
    ("ratings-3", 1.362),
    ("ratings-5", 6.49825),
    ("trust-8", 9.41),
    ("ratings-8", 15.76625),
    ("ratings-12", 31.7113),
    ("reviews-500", 62.252),
];
pub const QUERIES: [&str; 3] = ["reverse", "paths", "facts"];
/// The workloads with tables, each with its sum or its optimum for seed 1 as other programs found it.
pub const ROUTES: [(&str, f64); 2] = [("closure", 77_225.891_892), ("reach", 8_733.622_408)];
pub const NETWORK: (&str, f64) = ("network-200", 6.398_163);
/// The workload with membership functions, and its optimum for seed 1 by enumeration.
pub const COMFORT: (&str, f64) = ("comfort", 6.746_667);
/// After a workload's name, this makes it ten times as large.
pub const TENFOLD: &str = "-x10";

/// Each file's extension and text.
type Files = Vec<(&'static str, String)>;

/// Writes the named workloads, or else those of `TUNING` and `QUERIES`.
pub fn write(folder: &Path, seed: u32, names: &[String]) -> Result<()> {
    fs::create_dir_all(folder)?;
    for name in
        if names.is_empty() { standard().collect() } else { names.iter().map(String::as_str).collect::<Vec<_>>() }
    {
        for (extension, text) in generate(name, seed).with_context(|| format!("no workload is called {name}"))? {
            fs::write(folder.join(format!("{name}.{extension}")), text)?;
        }
    }
    Ok(())
}

fn standard<'a>() -> impl Iterator<Item = &'a str> {
    TUNING.into_iter().map(|(name, _)| name).chain(QUERIES)
}

fn generate(name: &str, seed: u32) -> Option<Files> {
    if let Some(plain) = name.strip_suffix("-between") {
        return with_directives(generate(plain, seed)?, real::intervals_for);
    }
    if let Some(plain) = name.strip_suffix("-rich") {
        return with_directives(generate(plain, seed)?, |_| ":- lattice(rich).\n".into());
    }
    let (name, times) = name.strip_suffix(TENFOLD).map_or((name, 1), |name| (name, 10));
    let random = &mut Random::new(&format!("{name}/{seed}"));
    Some(match name {
        "ratings-3" => tuning::ratings(random, 3, 50 * times),
        "ratings-5" => tuning::ratings(random, 5, 200 * times),
        "ratings-8" => tuning::ratings(random, 8, 500 * times),
        "ratings-12" => tuning::ratings(random, 12, 1000 * times),
        "reviews-500" => tuning::reviews(random, 500 * times),
        "trust-8" => tuning::trust(random, 8, 300 * times),
        "reverse" => queries::reverse(3000 * times),
        "paths" if times == 1 => queries::paths(random, 9),
        "facts" => queries::facts(random, 100_000 * times),
        "facts-small" => queries::facts(random, 10_000 * times),
        // Ten times the links among the same nodes, since the closure itself grows with the square of the nodes.
        "closure" => cycles::routes(random, 400, 2000 * times, "_"),
        "reach" => cycles::routes(random, 30_000 * times, 150_000 * times, "n0"),
        "network-200" => cycles::network(random, 200 * times),
        "comfort" => sets::comfort(random, 300 * times),
        "fan" => real::fan(random, 200 * times),
        "iris-67" if times == 1 => real::iris(),
        "table" => table(random, 10_000 * times),
        _ => return None,
    })
}

/// Puts directives, which may depend on the program, before it.
fn with_directives(mut files: Files, directives: fn(&str) -> String) -> Option<Files> {
    let (_, program) = files.iter_mut().find(|(extension, _)| *extension == "fpl")?;
    program.insert_str(0, &directives(program));
    Some(files)
}

/// A key, a text column, four numeric columns of which two need scaling, and a target.
fn table(random: &mut Random, rows: usize) -> Files {
    let row = |row| {
        let (city, price, rooms) = (random.below(40), random.between(30, 900), random.between(5, 400));
        let [location, service, rating] = [(); 3].map(|()| random.hundredths(0, 100));
        format!("Hotel {row},City {city},{price},{rooms},{location},{service},{rating}\n")
    };
    vec![(
        "csv",
        ["name,city,price,rooms,location,service,rating\n".into()].into_iter().chain((0..rows).map(row)).collect(),
    )]
}

#[cfg(test)]
mod tests {
    use sha2::{Digest, Sha256};

    /// The recorded optima and the peers' figures hold for these bytes only.
    #[test]
    fn seed_1_gives_the_files_that_peers_were_measured_on() {
        let files = super::standard().flat_map(|name| super::generate(name, 1).unwrap());
        let digest = Sha256::digest(files.map(|(_, text)| text).collect::<String>());
        let hex: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!(hex, "bf0d1fb48dbdf41c307bc3ef455cfba0b341431708389446d346614a32d67591");
    }
}
