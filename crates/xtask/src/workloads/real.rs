//! Models whose symbols are real numbers.

use std::collections::BTreeSet;

use super::Files;
use super::random::Random;
use super::tuning::observed;

/// Four measurements and the number of a species, for each of 150 flowers.
const IRISES: &str = include_str!("../../data/iris.csv");
const HIDDEN_NODES: usize = 8;
const SPECIES: usize = 3;

/// For each rule of the fan: the middle and the width of its temperatures, and then of its speeds.
const FAN_PARAMETERS: [(char, f64, f64); 4] = [('t', 0.0, 40.0), ('a', 3.0, 15.0), ('s', 0.0, 100.0), ('b', 5.0, 30.0)];

struct Bell {
    middle: f64,
    width: f64,
}

impl Bell {
    fn at(&self, x: f64) -> f64 {
        (-(x - self.middle).powi(2) / (2.0 * self.width.powi(2))).exp()
    }
}

struct FanRule {
    heat: Bell,
    speed: Bell,
}

/// A Mamdani controller of three rules, fitted through its centroid.
pub fn fan(random: &mut Random, readings: usize) -> Files {
    let heats: Vec<_> = (0..readings).map(|_| random.between(0, 400) as f64 / 10.0).collect();
    let rules = hidden_fan(random);
    let mut program = String::new();
    for rule in 0..rules.len() {
        for (letter, low, high) in FAN_PARAMETERS {
            program += &format!(":- domain(#{letter}{rule}, between({low}, {high})).\n");
        }
    }
    for k in 0..rules.len() {
        program += &format!("speed(T, S) <- gaussian(T, #t{k}, #a{k}) &godel gaussian(S, #s{k}, #b{k}).\n");
    }
    program += "fan(T) <- defuzzify(centroid, S, range(0, 100, 2), speed(T, S), Z), ramp(Z, 0, 100).\n";
    let case = |&heat: &f64| observed(random, centroid(&rules, heat) / 100.0, &format!("fan({heat:?})"));
    vec![("fpl", program), ("test.fpl", heats.iter().map(case).collect())]
}

/// Any parameters at first, and then sensible ones for all but the speeds' widths.
fn hidden_fan(random: &mut Random) -> [FanRule; 3] {
    let mut rules = [(); 3].map(|()| {
        let [t, a, s, b] = FAN_PARAMETERS.map(|(_, low, high)| random.uniform(low, high));
        FanRule { heat: Bell { middle: t, width: a }, speed: Bell { middle: s, width: b } }
    });
    for (rule, middle) in rules.iter_mut().zip([6.0, 20.0, 34.0]) {
        rule.heat.middle = middle + random.uniform(-4.0, 4.0);
    }
    let mut speeds = vec![10.0, 50.0, 90.0];
    for rule in &mut rules {
        rule.speed.middle = speeds.swap_remove(random.below(speeds.len()));
    }
    for rule in &mut rules {
        rule.heat.width = random.uniform(3.0, 7.0);
    }
    rules
}

fn centroid(rules: &[FanRule], heat: f64) -> f64 {
    let (mut moment, mut mass) = (0.0, 0.0);
    for speed in (0..=100).step_by(2).map(f64::from) {
        let membership = rules.iter().map(|rule| rule.heat.at(heat).min(rule.speed.at(speed))).fold(0.0, f64::max);
        moment += membership * speed;
        mass += membership;
    }
    moment / mass
}

/// A neural network with one hidden layer. Nothing in it is random.
pub fn iris() -> Files {
    let measurements = ["A", "B", "C", "D"].map(String::from);
    let nodes: Vec<_> = (0..HIDDEN_NODES).map(|node| format!("node({node}, A, B, C, D)")).collect();
    let first_layer = (measurements.len() + 1) * HIDDEN_NODES;
    let weights = first_layer + (HIDDEN_NODES + 1) * SPECIES;
    let mut program: String = (0..weights).map(|weight| format!(":- domain(#w{weight}, between(-5, 5)).\n")).collect();
    program += ":- lattice(real).\n";
    for (number, node) in nodes.iter().enumerate() {
        program += &format!("{node} <- @tanh({}).\n", weighted(&measurements, number, HIDDEN_NODES));
    }
    for species in 0..SPECIES {
        let sum = weighted(&nodes, first_layer + species, SPECIES);
        program += &format!("iris({species}, A, B, C, D) <- @sigmoid({sum}).\n");
    }
    let mut tests = String::new();
    for (flower, label) in IRISES.lines().filter_map(|line| line.rsplit_once(',')) {
        for species in 0..SPECIES {
            let degree = u8::from(label == species.to_string());
            tests += &format!("{degree}.0 -> iris({species}, {}).\n", flower.replace(',', ", "));
        }
    }
    vec![("fpl", program), ("test.fpl", tests)]
}

/// A sum of inputs and a bias, whose weights are numbered from `first` in steps of `stride`.
fn weighted(inputs: &[String], first: usize, stride: usize) -> String {
    let term = |(position, input)| format!("(#w{} &prod {input}) |add ", first + position * stride);
    format!("{}#w{}", inputs.iter().enumerate().map(term).collect::<String>(), first + inputs.len() * stride)
}

/// Directives that give every symbolic value of a program the whole unit interval.
pub fn intervals_for(program: &str) -> String {
    let names = program.split('#').skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next());
    let values: BTreeSet<_> = names.filter(|name| !name.is_empty()).collect();
    values.iter().map(|name| format!(":- domain(#{name}, between(0, 1)).\n")).collect()
}
