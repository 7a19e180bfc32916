//! Replaces a rule by the results of one step on its body.

mod body;
mod caveats;
mod guarded;
mod interpret;
mod resolvent;
mod tables;
mod write;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{load_at_once, place, transform};
use crate::data::{Project, Severity, Source, TextReport};
use crate::problem::{Log, Problem, Span, is_line_end};
use crate::program::{Rule, Unknown, World};
use crate::project::{Loaded, MAX_TEXT_BYTES, Request};
use crate::syntax::{Edits, Form, Id, Tree, line_end};
use crate::term::atoms;
use body::Body;
use resolvent::{Resolution, resolve};

/// Unfolds a rule, counted from 1: replaces it by one rule for each that its leftmost atom can be resolved with.
/// Gives the whole program. A warning says where its answers may differ.
///
/// ```
/// use smalp_core::data::Project;
///
/// let program = "good(X) <prod nice(X) with 0.8.  nice(inn) with 0.5.".into();
/// let report = smalp_core::unfold(Project { program, ..Project::default() }, 1);
/// assert_eq!(report.text.unwrap(), "good(inn) <prod 0.5 with 0.8.  nice(inn) with 0.5.");
/// ```
pub fn unfold(project: Project, rule: u32) -> TextReport {
    unfold_by(project, rule, Method::Plain)
}

/// The same as [`unfold`] where that keeps the answers. Elsewhere the rule stays one rule, and its atom becomes
/// `guards(…)` with a branch for each rule that may match it.
///
/// ```
/// use smalp_core::data::Project;
///
/// let program = "p(X) <- q(X) | 0.5.  q(a) with 0.8.".into();
/// let report = smalp_core::unfold_with_guards(Project { program, ..Project::default() }, 1);
/// assert_eq!(report.text.unwrap(), "p(X) <- guards((q(X) ~ q(a) -> 0.8) on _) | 0.5.  q(a) with 0.8.");
/// ```
pub fn unfold_with_guards(project: Project, rule: u32) -> TextReport {
    unfold_by(project, rule, Method::Guarded)
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Plain,
    Guarded,
}

fn unfold_by(project: Project, rule: u32, method: Method) -> TextReport {
    let without_program = Project { program: String::new(), ..project.clone() };
    transform(project, Request { trees: true, ..Request::default() }, |loaded| {
        let (program, span) = rewrite(loaded, rule, method)?;
        let reloaded = load_at_once(Project { program: program.clone(), ..without_program }, Request::default());
        match reloaded.log.into_inner().diagnostics().into_iter().find(|found| found.severity == Severity::Error) {
            Some(error) => Err(Problem::error(format!("in the unfolded rule, {}", error.message)).at(place(span))),
            None => Ok(program),
        }
    })
}

/// The rule that is being unfolded, in its program.
struct Subject<'a> {
    text: &'a str,
    trees: &'a [Tree],
    tree: &'a Tree,
    rule: Rule,
    body: Body,
}

/// The new program, and where the rule was.
fn rewrite(loaded: &mut Loaded, number: u32, method: Method) -> Result<(String, Span), Problem> {
    let world = loaded.world.get_mut();
    let log = loaded.log.get_mut();
    let trees = &loaded.contents.trees[..];
    let tree = trees.get((number as usize).wrapping_sub(1)).ok_or_else(|| {
        let help = format!("rules and facts are counted from 1, and the program has {}", trees.len());
        Problem::error(format!("there is no rule {number}")).help(help)
    })?;
    check_form(tree)?;
    let text = log.text(Source::Program);
    let rule = Rule::of(tree);
    let subject = Subject { text: &text, trees, tree, rule, body: Body::of(world, tree, rule) };
    let rules = match subject.body.selected {
        Some(goal) if tree.matching::<2>(goal, atoms::SEMICOLON).is_some() => Ok(subject.split(world, goal)),
        Some(goal) => subject.step(world, goal, method, log),
        None => interpret::rule(world, &subject).map(|rule| [rule].into()),
    };
    let rules = rules.map_err(|problem| problem.or_at(place(tree.span)))?;
    let mut edits = Edits::default();
    edits.replace(tree.span, rules.join(&subject.new_line()));
    Ok((edits.apply(&text, Span::new(0, text.len())), tree.span))
}

/// Unfolding edits the text of rules, so that has to say all that they mean.
fn check_form(tree: &Tree) -> Result<(), Problem> {
    let (kind, help) = match tree.form {
        Form::Plain => return Ok(()),
        Form::Grammar => ("a grammar rule", "write it with `<-` and two more arguments for the input"),
        Form::Prolog => ("a Prolog clause between dollar signs", "move it out of them, and put its body in braces"),
    };
    Err(Problem::error(format!("{kind} cannot take part in unfolding")).help(help).at(place(tree.span)))
}

impl Subject<'_> {
    /// A line end, and the indentation of the rule.
    fn new_line(&self) -> String {
        let line = self.text[..self.tree.span.start as usize].rsplit(is_line_end).next().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start().len()];
        [line_end(self.text), indent].concat()
    }

    /// The text of a node, fit to be an operand.
    fn operand(&self, world: &World, id: Id) -> String {
        write::enclosed(&world.dialect.operators, self.tree, id, self.text[self.tree.span(id).range()].into())
    }

    fn with_goal(&self, goal: Id, replacement: &str) -> String {
        let mut edits = Edits::default();
        edits.replace_spaced(self.text, self.tree.span(goal), replacement);
        edits.apply(self.text, self.tree.span)
    }

    /// A rule for each side of a `;`.
    fn split(&self, world: &World, goal: Id) -> Vec<String> {
        self.tree.args(goal).iter().map(|&side| self.with_goal(goal, &self.operand(world, side))).collect()
    }

    /// The rules that take an admissible step on an atom. Logs where they may give other answers.
    fn step(&self, world: &mut World, goal: Id, method: Method, log: &mut Log) -> Result<Vec<String>, Problem> {
        let resolution = resolve(world, self, goal)?;
        let tabled = tables::plan(world, self, goal, &resolution)?;
        let mut caveats = caveats::of(world, self, goal, &resolution, tabled.is_some());
        let obstacle = guarded::obstacle(world, self, goal, &resolution);
        let mut rules = if method == Method::Guarded && !caveats.is_empty() {
            obstacle.map_or(Ok(()), Err)?;
            caveats.clear();
            [guarded::rule(world, self, goal, &resolution)?].into()
        } else {
            if obstacle.is_none() {
                caveats.iter_mut().for_each(caveats::offer_guards);
            }
            self.resolved(world, goal, &resolution)?
        };
        if let Some(tabled) = tabled {
            caveats.extend(tabled.caveat);
            rules.extend(tabled.needs_bottom.then(|| self.with_goal(goal, "bot")));
        }
        for caveat in caveats {
            log.add(caveat.or_at(place(self.tree.span(goal))));
        }
        Ok(rules)
    }

    fn resolved(&self, world: &mut World, goal: Id, resolution: &Resolution) -> Result<Vec<String>, Problem> {
        if resolution.resolvents.is_empty() {
            let undefined = self.tree.functor(goal).filter(|&predicate| !world.program.defines(predicate));
            if let Some(predicate) = undefined.filter(|_| world.program.flags.unknown == Unknown::Error) {
                return Err(Problem { severity: Severity::Error, ..world.undefined(predicate) });
            }
            // Where there may be no failure step, `fail` does what the atom did.
            let takes_failure_step = world.program.flags.failure_steps && !self.text.contains(['$', '{']);
            return Ok([self.with_goal(goal, if takes_failure_step { "bot" } else { "fail" })].into());
        }
        let (mut rules, mut bytes) = (Vec::new(), 0);
        for resolvent in &resolution.resolvents {
            rules.push(write::rule(world, self, goal, resolvent)?);
            bytes += rules[rules.len() - 1].len();
            if bytes > MAX_TEXT_BYTES {
                return Err(write::too_large());
            }
        }
        Ok(rules)
    }
}
