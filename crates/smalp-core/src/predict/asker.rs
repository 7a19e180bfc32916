//! Runs a model's goal for a row, and reads the prediction off its answers.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::HIGH;
use super::cells::Argument;
use super::signature::{Signature, text_of};
use crate::data::{DegreeMap, Diagnostic, PredictedRow, Prediction, Project, Severity, Source, TargetKind};
use crate::engine::{Event, Machine, Mode};
use crate::job::finish;
use crate::problem::Problem;
use crate::project::{Goal, Loaded, Request, load};
use crate::syntax::{quote_atom, reported};
use crate::table::{constant, number_term};
use crate::term::{Cell, Pool};

pub struct Asker {
    pub signature: Signature,
    /// The model, with a goal that has a variable for each argument.
    loaded: Loaded,
}

/// The goal's first argument, and the degree.
struct Answer {
    term: Cell,
    degree: f64,
}

impl Asker {
    pub fn new(project: Project, signature: Signature) -> Self {
        let goal = goal_text(&signature, (1..=signature.inputs.len()).map(|place| format!("Cell{place}")));
        let request = Request { goal: Some(goal), ..Request::default() };
        Self { signature, loaded: finish(async |fuel| load(project, request, fuel.clone()).await) }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.loaded.log.borrow().diagnostics()
    }

    pub fn machine(&self) -> Option<Machine> {
        self.loaded.stop.is_none().then(|| self.loaded.machine())
    }

    /// Nothing after an error, which is then among the diagnostics.
    pub fn ask(&self, machine: &mut Machine, key: String, arguments: &[Argument]) -> Option<PredictedRow> {
        let goal = goal_text(&self.signature, arguments.iter().map(spelt));
        let answers = self.answers(self.loaded.contents.goal.as_ref()?, machine, arguments);
        self.loaded.note(machine.warnings.drain(..));
        let outcome = answers.and_then(|answers| match self.signature.target.kind {
            TargetKind::Classes => Ok(self.class(&answers)),
            TargetKind::Number => self.number(&answers),
        });
        let in_row = |problem: Problem| Problem { message: format!("in `{goal}`: {}", problem.message), ..problem };
        let (prediction, degrees) = self.loaded.log.borrow_mut().accept(outcome.map_err(in_row))?;
        Some(PredictedRow { key, prediction, degrees, goal })
    }

    fn answers(&self, goal: &Goal, machine: &mut Machine, arguments: &[Argument]) -> Result<Vec<Answer>, Problem> {
        let mut given = Vec::new();
        for (place, argument) in (1..).zip(arguments) {
            given.extend(term(&mut self.loaded.world.borrow_mut().pool, argument).map(|term| (place, term)));
        }
        let variables = goal.start_with(machine, Mode::Goal, &given);
        let mut answers = Vec::new();
        loop {
            let event = finish(async |fuel| machine.next(&self.loaded.world, fuel).await);
            let world = &mut *self.loaded.world.borrow_mut();
            match event {
                Event::Answer(degree) => {
                    let number = degree.number().ok_or_else(|| {
                        let problem = Problem::error("the model's degree is not a number").about(Source::Program);
                        problem.help("if the model has symbols, tune it first")
                    })?;
                    answers.push(Answer { term: machine.heap.resolve(variables[0]), degree: reported(number) });
                }
                Event::Error(fault) => return Err(fault.into()),
                Event::Limit(stop) => {
                    return Err(Problem { severity: Severity::Error, ..machine.explain_limit(world, stop) });
                }
                _ => return Ok(answers),
            }
        }
    }

    /// A class has the greatest degree of its answers.
    fn class(&self, answers: &[Answer]) -> (Prediction, DegreeMap) {
        let world = self.loaded.world.borrow();
        let mut degrees: DegreeMap = self.signature.target.classes.iter().map(|class| (class.clone(), 0.0)).collect();
        for answer in answers {
            if let Some(class) = text_of(&world.pool, answer.term) {
                let degree = degrees.entry(class).or_default();
                *degree = degree.max(answer.degree);
            }
        }
        let best = degrees.iter().reduce(|best, other| if other.1 > best.1 { other } else { best });
        (Prediction::Class(best.map(|(class, _)| class.to_string()).unwrap_or_default()), degrees)
    }

    /// The first answer that has a number.
    fn number(&self, answers: &[Answer]) -> Result<(Prediction, DegreeMap), Problem> {
        let world = self.loaded.world.borrow();
        let found = answers.iter().find_map(|answer| Some((world.pool.number(answer.term)?.to_float(), answer.degree)));
        let (number, degree) = found.ok_or_else(|| {
            Problem::error("the model gives no number").help("if it has symbols, tune it first").about(Source::Program)
        })?;
        Ok((Prediction::Number(reported(number)), [(HIGH.into(), degree)].into_iter().collect()))
    }
}

fn goal_text(signature: &Signature, arguments: impl Iterator<Item = String>) -> String {
    let answer = if signature.target.kind == TargetKind::Number { "Value" } else { "Class" };
    let arguments: String = arguments.map(|argument| format!(", {argument}")).collect();
    format!("{}({answer}{arguments})", quote_atom(&signature.predicate))
}

fn spelt(argument: &Argument) -> String {
    match *argument {
        Argument::Number(number) => number_term(number),
        Argument::Text(text) => constant(text),
        Argument::Open => "_".into(),
    }
}

/// The term that the argument's spelling is read as; nothing for a variable.
fn term(pool: &mut Pool, argument: &Argument) -> Option<Cell> {
    match (*argument, spelt(argument).parse()) {
        (Argument::Open, _) => None,
        (_, Ok(whole)) => Some(pool.int(whole)),
        (Argument::Number(number), _) => Some(Cell::float(number)),
        (Argument::Text(text), _) => Some(Cell::atom(pool.atom(text))),
    }
}
