//! The facts that make a program a model:
//!
//! ```prolog
//! model_target(species, 'Species', classes(['Adelie', 'Gentoo'])).   % or `number`
//! model_input('Bill length', numbers(32.1, 59.6), 44.5).
//! model_input('Island', texts(['Biscoe', 'Dream']), 'Biscoe').
//! model_takes_empty('Island').
//! model_key('Name').
//! ```
//!
//! The goal is then `species(Class, BillLength, Island)`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::data::{ColumnKind, Diagnostic, ModelInput, ModelTarget, Project, Source, TargetKind};
use crate::job::finish;
use crate::problem::{Place, Problem};
use crate::project::{Loaded, Request, load};
use crate::syntax::{Id, Tree, show_float};
use crate::term::{Cell, Number, Pool, Tag};

pub const TARGET_FACT: &str = "model_target";
pub const INPUT_FACT: &str = "model_input";
pub const TAKES_EMPTY_FACT: &str = "model_takes_empty";
pub const KEY_FACT: &str = "model_key";

pub struct Signature {
    pub predicate: String,
    pub target: ModelTarget,
    pub inputs: Vec<ModelInput>,
    pub key: Option<String>,
}

/// Nothing if the program has an error, or is no model.
pub fn read_signature(project: Project) -> (Option<Signature>, Vec<Diagnostic>) {
    let request = Request { trees: true, ..Request::default() };
    let loaded = finish(async |fuel| load(project, request, fuel.clone()).await);
    let signature = if loaded.stop.is_none() { signature(&loaded) } else { Ok(None) };
    let mut log = loaded.log.borrow_mut();
    (log.accept(signature).flatten(), log.diagnostics())
}

fn signature(loaded: &Loaded) -> Result<Option<Signature>, Problem> {
    let world = loaded.world.borrow();
    let facts = |name: &'static str| {
        let rules = loaded.contents.rules.iter().zip(&loaded.contents.trees);
        let named = rules.filter(|(rule, _)| world.pool.name(rule.predicate.name()) == name);
        named.map(|(_, tree)| Fact { tree, pool: &world.pool }).collect::<Vec<_>>()
    };
    let (predicate, target) = match &facts(TARGET_FACT)[..] {
        [] => return Ok(None),
        [fact] => {
            fact.read(Fact::target, "model_target(predicate, 'Heading', classes([a, b])), or with `number` last")?
        }
        [_, second, ..] => return Err(Problem::error("a model has only one target").at(second.place())),
    };
    let mut inputs = Vec::new();
    for fact in facts(INPUT_FACT) {
        inputs.push(
            fact.read(Fact::input, "model_input('Heading', numbers(0, 10), 5), or with `texts([a, b]), a` last")?,
        );
    }
    for fact in facts(TAKES_EMPTY_FACT) {
        let heading = fact.read(Fact::heading, "model_takes_empty('Heading')")?;
        for input in inputs.iter_mut().filter(|input| input.column == heading) {
            input.takes_empty = true;
        }
    }
    let key = facts(KEY_FACT).first().map(|fact| fact.read(Fact::heading, "model_key('Heading')")).transpose()?;

    let arity = inputs.len() + 1;
    let mut heads = loaded.contents.rules.iter().map(|rule| rule.predicate);
    if !heads.any(|head| world.pool.name(head.name()) == predicate && head.arity() == arity) {
        let problem = Problem::error(format!("the model has no rules for {predicate}/{arity}"));
        let help = format!("its arguments are the prediction, and then one for each `{INPUT_FACT}`");
        return Err(problem.help(help).at(facts(TARGET_FACT)[0].place()));
    }
    Ok(Some(Signature { predicate, target, inputs, key }))
}

/// The text that an atom or a number stands for in a table.
pub fn text_of(pool: &Pool, term: Cell) -> Option<String> {
    match pool.number(term) {
        Some(Number::Int(number)) => Some(number.to_string()),
        Some(Number::Float(number)) => Some(show_float(number, true)),
        None => term.is(Tag::Atom).then(|| pool.name(term.name()).into()),
    }
}

struct Fact<'a> {
    tree: &'a Tree,
    pool: &'a Pool,
}

impl Fact<'_> {
    fn place(&self) -> Place {
        Place { source: Source::Program, span: self.tree.span }
    }

    fn read<T>(&self, parts: fn(&Self, &[Id]) -> Option<T>, form: &str) -> Result<T, Problem> {
        let refusal = || Problem::error("this fact about the model cannot be read").help(format!("write it as {form}"));
        parts(self, self.tree.args(self.tree.root())).ok_or_else(|| refusal().at(self.place()))
    }

    fn target(&self, parts: &[Id]) -> Option<(String, ModelTarget)> {
        let &[predicate, heading, answers] = parts else { return None };
        let (kind, classes) = match self.compound(answers)? {
            ("number", []) => (TargetKind::Number, Vec::new()),
            ("classes", &[list]) => (TargetKind::Classes, self.texts(list).filter(|classes| !classes.is_empty())?),
            _ => return None,
        };
        Some((self.text(predicate)?, ModelTarget { column: self.text(heading)?, kind, classes }))
    }

    fn input(&self, parts: &[Id]) -> Option<ModelInput> {
        let &[heading, values, typical] = parts else { return None };
        let (kind, low, high, categories) = match self.compound(values)? {
            ("texts", &[list]) => (ColumnKind::Text, None, None, self.texts(list)?),
            ("numbers", &[low, high]) if self.number(typical).is_some() => {
                (ColumnKind::Number, Some(self.number(low)?), Some(self.number(high)?), Vec::new())
            }
            _ => return None,
        };
        let (column, typical) = (self.text(heading)?, self.text(typical)?);
        Some(ModelInput { column, kind, low, high, categories, typical, takes_empty: false })
    }

    fn heading(&self, parts: &[Id]) -> Option<String> {
        if let &[heading] = parts { self.text(heading) } else { None }
    }

    fn compound(&self, id: Id) -> Option<(&str, &[Id])> {
        Some((self.pool.name(self.tree.functor(id)?.name()), self.tree.args(id)))
    }

    fn text(&self, id: Id) -> Option<String> {
        text_of(self.pool, self.tree.atomic(id)?)
    }

    fn texts(&self, list: Id) -> Option<Vec<String>> {
        self.tree.items(list)?.into_iter().map(|item| self.text(item)).collect()
    }

    fn number(&self, id: Id) -> Option<f64> {
        Some(self.pool.number(self.tree.atomic(id)?)?.to_float())
    }
}
