//! Prints a model as a program. The table's text reaches it only as quoted atoms, and as names made of its letters.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Form, Knob, Logic, Model, Rule};
use crate::learn::dataset::Labels;
use crate::learn::profile::Values;
use crate::predict::{INPUT_FACT, KEY_FACT, TAKES_EMPTY_FACT, TARGET_FACT};
use crate::syntax::{quote_atom, quote_label};
use crate::table::{Names, constant, number_term};

/// The variables that the program uses besides those of the columns.
const OWN_VARIABLES: [&str; 3] = ["Class", "Value", "Degree"];

pub struct Writer<'a> {
    pub(super) model: &'a Model,
    pub(super) labels: &'a Labels,
    /// The predicate that a row is asked about with.
    target: String,
    /// For a number, the predicate whose degree says how high it is.
    high: String,
    pub(super) arguments: Vec<Argument>,
}

/// A column that the rules read.
pub(super) struct Argument {
    pub column: usize,
    predicate: String,
    variable: String,
}

impl<'a> Writer<'a> {
    pub fn new(model: &'a Model, labels: &'a Labels) -> Self {
        let columns = model.columns();
        let (mut predicates, mut variables) = (Names::default(), Names::default());
        for fact in [TARGET_FACT, INPUT_FACT, TAKES_EMPTY_FACT, KEY_FACT] {
            predicates.claim(fact);
        }
        for variable in OWN_VARIABLES {
            variables.claim(variable);
        }
        let target = predicates.predicate(&labels.target.column, columns.len() + 1);
        let high = predicates.claim(&format!("high_{target}"));
        let argument = |column: usize| {
            let name = predicates.predicate(&labels.inputs[column].heading, 2);
            Argument { column, variable: variables.claim(&variable_for(&name)), predicate: quote_atom(&name) }
        };
        let arguments = columns.into_iter().map(argument).collect();
        Self { model, labels, target: quote_atom(&target), high: quote_atom(&high), arguments }
    }

    pub fn program(&self) -> String {
        self.text(&[])
    }

    /// The program with a symbol for each knob.
    pub fn symbolic(&self) -> String {
        let knobs = self.model.knobs();
        let domain = |&knob: &Knob| format!(":- domain({}, {}).\n", self.model.symbol(knob), self.model.domain(knob));
        let domains: String = knobs.iter().map(domain).collect();
        format!("{}\n% Each symbol may stray a little from what was learned.\n{domains}", self.text(&knobs))
    }

    /// The atom whose degree is that of a class at a row or, for a number, how high it is.
    pub fn atom(&self, class: usize, cells: &[String]) -> String {
        match self.labels.target.classes.get(class) {
            Some(name) => call(&self.target, &[&[constant(name)], cells].concat()),
            None => call(&self.high, cells),
        }
    }

    pub fn typical_goal(&self) -> String {
        let answer = if self.model.range.is_some() { "Value" } else { "Class" };
        let cells = self.arguments.iter().map(|argument| self.typical(argument.column));
        call(&self.target, &[answer.into()].into_iter().chain(cells).collect::<Vec<_>>())
    }

    fn typical(&self, column: usize) -> String {
        match self.model.profiles[column].values {
            Values::Numbers { median, .. } => number_term(median),
            Values::Categories { commonest, .. } => self.category(column, commonest),
        }
    }

    pub(super) fn category(&self, column: usize, category: usize) -> String {
        constant(&self.labels.inputs[column].categories[category])
    }

    fn categories(&self, column: usize, categories: &[usize]) -> String {
        list(categories.iter().map(|&category| self.category(column, category)))
    }

    /// The whole program, with symbols for these knobs.
    fn text(&self, open: &[Knob]) -> String {
        let setting = |knob: Knob| if open.contains(&knob) { self.model.symbol(knob) } else { self.model.value(knob) };
        let mut text = format!("% Rules learned from a table. To ask about a row:\n%     {}\n\n", self.typical_goal());
        text += match self.model.range {
            Some(_) => "% Each line adds its weight, as far as its conditions hold, up to a degree of 1.\n",
            None => {
                "% Each line adds its weight, as far as its conditions hold. The class with the greatest degree wins.\n"
            }
        };
        for class in 0..self.model.rules.len() {
            text += &self.clause(class, &setting);
        }
        if let Some((low, high)) = self.model.range {
            text += &self.scaling(low, high);
        }
        if !self.model.sets.is_empty() {
            text += "% The sets, in the table's units.\n";
            text.extend((0..self.model.sets.len()).map(|set| self.set(set, &setting)));
            text += "\n";
        }
        text + &self.signature()
    }

    fn clause(&self, class: usize, setting: &dyn Fn(Knob) -> String) -> String {
        let rules = &self.model.rules[class];
        let is_read =
            |column| rules.iter().flat_map(|rule| &rule.sets).any(|&set| self.model.sets[set].column == column);
        let variable =
            |argument: &Argument| if is_read(argument.column) { argument.variable.clone() } else { "_".into() };
        let head = self.atom(class, &self.arguments.iter().map(variable).collect::<Vec<_>>());
        let line = |(index, rule): (usize, &Rule)| {
            let weight = setting(Knob::Weight { class, rule: index });
            let connective = setting(Knob::Connective { class, rule: index });
            let conditions: Vec<_> = rule.sets.iter().map(|&set| self.condition(set)).collect();
            let body = conditions.join(&format!(" {connective} "));
            let is_product = rule.is_conjunction && rule.logic == Logic::Product && !connective.starts_with('#');
            match conditions.len() {
                0 => weight,
                count if count == 1 || is_product => format!("{weight} &prod {body}"),
                _ => format!("{weight} &prod ({body})"),
            }
        };
        match rules.iter().enumerate().map(line).collect::<Vec<_>>() {
            lines if lines.is_empty() => format!("{head} with 0.0.\n\n"),
            lines => format!("{head} <-\n          {}.\n\n", lines.join("\n    |luka ")),
        }
    }

    fn argument(&self, column: usize) -> &Argument {
        &self.arguments[self.arguments.partition_point(|argument| argument.column < column)]
    }

    fn condition(&self, set: usize) -> String {
        let set = &self.model.sets[set];
        let Argument { predicate, variable, .. } = self.argument(set.column);
        format!("{predicate}({}, {variable})", quote_atom(&set.name))
    }

    /// The clause that turns the degree into a number.
    fn scaling(&self, low: f64, high: f64) -> String {
        let variables: Vec<_> = self.arguments.iter().map(|argument| argument.variable.clone()).collect();
        let head = call(&self.target, &[&["Value".into()], &variables[..]].concat());
        let (low, high) = (number_term(low), number_term(high));
        let span = match low.strip_prefix('-') {
            Some(size) => format!("({high} + {size})"),
            None if low == "0" => high.clone(),
            None => format!("({high} - {low})"),
        };
        format!(
            "% The degree 0 stands for {low}, and 1 for {high}.\n\
             {head} <-\n    {} on Degree,\n    Value is {low} + Degree * {span},\n    Degree.\n\n",
            self.atom(0, &variables)
        )
    }

    fn set(&self, index: usize, setting: &dyn Fn(Knob) -> String) -> String {
        let set = &self.model.sets[index];
        let shape = |name: &str, corners: &[usize]| {
            let corners: Vec<_> = corners.iter().map(|&corner| setting(Knob::Corner { set: index, corner })).collect();
            format!("{name}(X, {})", corners.join(", "))
        };
        let mut body = match &set.form {
            Form::Ramp => shape("ramp", &[0, 1]),
            Form::Band => shape("trapezoid", &[0, 1, 2, 3]),
            Form::Valley => format!("{} | {}", shape("ramp", &[1, 0]), shape("ramp", &[2, 3])),
            Form::AllNumbers => "nonvar(X)".into(),
            Form::NoNumber => "var(X)".into(),
            Form::Among(members) => format!("memberchk(X, {})", self.categories(set.column, members)),
            Form::Except(others) => format!("\\+ memberchk(X, {})", self.categories(set.column, others)),
        };
        if set.takes_empty && set.form != Form::NoNumber {
            body += " | var(X)";
        }
        format!("{}({}, X) <- {body}.\n", self.argument(set.column).predicate, quote_atom(&set.name))
    }

    /// The facts that tell `predict` how to ask about a row.
    fn signature(&self) -> String {
        let target = &self.labels.target;
        let answers = match self.model.range {
            Some(_) => "number".into(),
            None => format!("classes({})", list(target.classes.iter().map(|class| constant(class)))),
        };
        let mut text =
            String::from("% For `smalp predict`: the target, and each argument's column, values and typical value.\n");
        text += &format!("{TARGET_FACT}({}, {}, {answers}).\n", self.target, quote_label(&target.column));
        let heading = |column: usize| quote_label(&self.labels.inputs[column].heading);
        for &Argument { column, .. } in &self.arguments {
            let values = match &self.model.profiles[column].values {
                Values::Numbers { low, high, .. } => format!("numbers({}, {})", number_term(*low), number_term(*high)),
                Values::Categories { is_seen, .. } => {
                    let seen: Vec<_> = (0..is_seen.len()).filter(|&category| is_seen[category]).collect();
                    format!("texts({})", self.categories(column, &seen))
                }
            };
            text += &format!("{INPUT_FACT}({}, {values}, {}).\n", heading(column), self.typical(column));
        }
        for argument in self.arguments.iter().filter(|argument| self.model.profiles[argument.column].takes_empty) {
            text += &format!("{TAKES_EMPTY_FACT}({}).\n", heading(argument.column));
        }
        text.extend(self.labels.key.iter().map(|key| format!("{KEY_FACT}({}).\n", quote_label(key))));
        text
    }
}

fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(", ")) }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// `BillLength` for `bill_length`. A name in other letters may have no capitals, or none that the lexer takes.
fn variable_for(predicate: &str) -> String {
    if !predicate.is_ascii() {
        return "Cell".into();
    }
    predicate
        .split('_')
        .map(|word| word.split_at(word.len().min(1)))
        .map(|(first, rest)| first.to_ascii_uppercase() + rest)
        .collect()
}
