//! Seeded programs that end: a predicate calls only later ones.

use fastrand::Rng;
use smalp_core::data::Project;

const ARITIES: [usize; 5] = [1, 2, 1, 2, 1];
pub const GOALS: [&str; 6] = ["p0(X)", "p0(a)", "p0(f(X))", "p1(X, Y)", "p1(X, X)", "p1(b, f(Y))"];

/// The degrees, conjunctions, disjunctions and binary aggregators of a lattice, and its name.
type Words = [&'static str; 5];
const UNIT: Words = ["0 0.25 0.5 0.75 0.875 1", "prod godel luka", "prod godel luka", "@aver", "unit"];
const LATTICES: [Words; 5] = [
    ["0.0 0.25 0.5 0.75 1.0", "prod hamacher nilpotent yager", "luka drastic einstein", "@geom @first", "rich"],
    ["bottom alpha beta top", "meet", "join", "&meet", "four"],
    ["i(0.0,0.0) i(0.25,0.5) i(0.5,1.0) top", "prod godel luka", "prod godel", "@aver", "interval"],
    ["-1.0 0.5 2.0 bot top", "prod godel", "add godel", "@aver", "real"],
    ["true false", "bool", "bool", "@xor", "bool"],
];

#[derive(Clone, Copy, Default)]
pub struct Features {
    pub control: bool,
    pub flags: bool,
    pub similarity: bool,
    pub lattices: bool,
    pub symbols: bool,
    /// Plain Prolog: no degrees and no connectives.
    pub crisp: bool,
}

pub struct Generator {
    pub random: Rng,
    features: Features,
    words: Words,
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Self {
        let mut random = Rng::with_seed(seed);
        let words = if features.lattices && random.bool() { random.choice(LATTICES).unwrap() } else { UNIT };
        Self { random, features, words }
    }

    fn pick(&mut self, words: &'static str) -> &'static str {
        self.random.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }

    fn term(&mut self) -> String {
        match self.random.u8(..10) {
            0 => format!("{}({})", self.pick("f g"), self.term()),
            1 if self.one_in(2) => format!("{}-{}", self.pick("X a 1"), self.pick("Y b 2")),
            _ => self.pick("X X Y Y Z _ a a b c").into(),
        }
    }

    pub fn value(&mut self) -> String {
        self.pick(self.words[0]).into()
    }

    fn degree(&mut self) -> String {
        if self.features.symbols && self.one_in(2) { self.pick("#v #w").into() } else { self.value() }
    }

    fn connective(&mut self, sign: &str) -> String {
        match sign {
            _ if self.features.symbols && self.one_in(3) => format!("#{sign}s"),
            "|" => format!("|{}", self.pick(self.words[2])),
            _ => format!("{sign}{}", self.pick(self.words[1])),
        }
    }

    fn atom(&mut self, predicate: usize) -> String {
        format!("p{predicate}({})", (0..ARITIES[predicate]).map(|_| self.term()).collect::<Vec<_>>().join(", "))
    }

    fn body(&mut self, caller: usize, depth: u8) -> String {
        let callee = self.random.usize(caller + 1..ARITIES.len());
        if depth == 0 || self.one_in(4) {
            return if !self.features.crisp && self.one_in(5) { self.degree() } else { self.atom(callee) };
        }
        let [a, b, c] = [(); 3].map(|()| self.body(caller, depth - 1));
        let (s, t) = (self.term(), self.term());
        let kinds = if self.features.crisp {
            4..16
        } else if self.features.control && self.one_in(2) {
            4..25
        } else {
            0..5
        };
        match self.random.u8(kinds) {
            0 => format!("({a} {} {b})", self.connective("&")),
            1 => format!("({a} {} {b})", self.connective("|")),
            2 => format!("{}({a}, {b})", self.pick(self.words[3])),
            3 => format!("{}({a}, {b}, {c})", self.connective("&")),
            4..=6 => format!("({a}, {b})"),
            7 => format!("({a} ; {b})"),
            8 => format!("({a} -> {b} ; {c})"),
            9 => format!("({a} -> {b})"),
            10 => format!("(\\+ {a})"),
            11 => format!("once({a})"),
            12 => format!("({a}, !, {b})"),
            13 => format!("({s} {} {t}, {a})", self.pick("\\= \\= ==")),
            14 => format!("(findall({s}, {a}, L), L \\= [_], {b})"),
            15 => format!("catch(({a}, throw(ball({s}))), ball({}), {b})", if self.features.crisp { "_" } else { "Z" }),
            16 => format!("(+({a}))"),
            17 => format!("({a} on D)"),
            18 => format!("($({a})$)"),
            19 => format!("call({a})"),
            20 => format!("({s} {} {t})", self.pick("= ~ \\~")),
            21 => format!("findall({}, {s}, {a}, Z)", self.connective("|")),
            22 => format!("(member({s}, [a, {t}]), {a})"),
            23 => format!("maplist(p4, [{s}, {t}])"),
            _ => format!("(truth_degree({a}, E), td(E))"),
        }
    }

    fn rule(&mut self, predicate: usize) -> String {
        let head = self.atom(predicate);
        if predicate + 1 == ARITIES.len() || predicate > 1 && self.one_in(2) {
            return if self.features.crisp || self.one_in(5) {
                format!("{head}.")
            } else {
                format!("{head} with {}.", self.degree())
            };
        }
        let body = self.body(predicate, 2);
        match self.random.u8(..4) {
            _ if self.features.crisp => format!("{head} :- {body}."),
            0 => format!("{head} <- {body}."),
            1 => format!("{head} <- {body} with {}.", self.degree()),
            _ => format!("{head} {} {body} with {}.", self.connective("<"), self.degree()),
        }
    }

    pub fn project(&mut self) -> Project {
        let mut lines = Vec::new();
        for flag in ["failure_steps, false", "simplification_steps, true"] {
            lines.extend((self.features.flags && self.one_in(3)).then(|| format!(":- set_flag({flag}).")));
        }
        for predicate in 0..ARITIES.len() {
            lines.extend((0..self.random.u8(1..=3)).map(|_| self.rule(predicate)));
        }
        let mut similarity = None;
        if self.features.similarity && self.one_in(3) {
            let equations =
                ["a ~ b", "b ~ c", "f/1 ~ g/1", "p4/1 ~ q/1"].map(|pair| format!("{pair} = {}.\n", self.degree()));
            similarity = Some(equations.concat() + &format!("~tnorm = {}.", self.pick(self.words[1])));
            lines.push(format!("q({}) with {}.", self.term(), self.degree()));
            lines.extend(self.one_in(3).then(|| format!(":- set_flag(lambda_unification, {}).", self.value())));
        }
        Project { program: lines.join("\n"), tests: None, lattice: Some(self.words[4].into()), similarity }
    }
}
