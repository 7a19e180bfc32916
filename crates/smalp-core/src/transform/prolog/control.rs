//! Translates the control constructs.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Mode;
use super::body::{Scope, Task, Tasks, Writer, above, bracketed, choice, line, not_plain};
use super::layout::Token;
use super::tabling::Standing;
use super::term::{ARGUMENT, OPERAND};
use crate::program::Control;
use crate::term::{Cell, atoms};

impl Writer<'_, '_> {
    pub fn control(&mut self, control: Control, args: &[Cell], scope: &Scope) -> Tasks {
        let opaque = Scope { has_barrier: false, standing: Standing::Ordinary, ..scope.clone() };
        match control {
            Control::On if scope.mode == Mode::Plain => Err(not_plain("on")),
            Control::AsDegree if scope.mode == Mode::Plain => Err(not_plain("td")),
            Control::True => self.conclude_at_once("true", scope),
            Control::Fail => self.failure(scope),
            Control::Cut => {
                self.cuts_ahead = self.cuts_ahead.saturating_sub(1);
                self.conclude_at_once(if scope.has_barrier { "prolog_cut_to(Cut)" } else { "!" }, scope)
            }
            Control::Call | Control::Part => self.call_term(args, &opaque),
            Control::AsDegree => Ok(vec![Task::Goal(args[0], Scope { degree_only: true, ..opaque })]),
            Control::Or => {
                let otherwise = Task::Goal(args[1], scope.clone());
                let Some([condition, then]) = self.heap.matching(args[0], atoms::THEN) else {
                    return Ok(bracketed(
                        "",
                        [Task::Goal(args[0], scope.clone()), Task::Put(Token::Branch(";")), otherwise],
                        "",
                    ));
                };
                let condition = self.positive(condition, &opaque).0;
                Ok(choice(condition, "->", vec![Task::Goal(then, scope.clone())], vec![otherwise]))
            }
            Control::IfThen => self.if_then(args, scope, &opaque),
            Control::Once => Ok(choice(Self::required(args[0], &opaque), "->", Vec::new(), self.failure(scope)?)),
            Control::Not => {
                let goal = self.positive(args[0], &opaque).0;
                self.conclude(bracketed("\\+ ", goal, ""), scope)
            }
            Control::Positive => Ok(bracketed("call(", Self::required(args[0], &opaque), ")")),
            Control::On => self.on(args, &opaque),
            Control::Crisp => {
                let mode = if scope.mode == Mode::Plain { Mode::Plain } else { Mode::Crisp };
                Ok(choice(
                    vec![Task::Goal(args[0], Scope::new(mode, None))],
                    "*->",
                    self.top(scope)?,
                    self.failure(scope)?,
                ))
            }
            Control::FindAll => self.find_all(args, scope.mode == Mode::Fuzzy, &opaque),
            Control::Gather => self.find_all(args, false, &opaque),
            Control::OrElse => Ok(choice(
                vec![Task::Goal(args[0], opaque)],
                "*->",
                Vec::new(),
                vec![Task::Goal(args[1], scope.clone())],
            )),
            Control::Defuzzify => self.defuzzify(args, &opaque),
            Control::Catch => {
                // SWI-Prolog would match the catcher before it takes back the goal's bindings.
                let ball = self.fresh("Ball");
                let catches = line(format!("unify_with_occurs_check({}, {ball})", self.write(args[1], ARGUMENT)?));
                let recovery = choice(
                    vec![catches],
                    "->",
                    vec![Task::Goal(args[2], opaque.clone())],
                    vec![line(format!("throw({ball})"))],
                );
                let mut tasks = bracketed("catch(", [Task::Goal(args[0], opaque)], &format!(", {ball}"));
                tasks.extend(bracketed("", recovery, ")"));
                Ok(tasks)
            }
        }
    }

    /// FLOPER's `{…}`: plain Prolog, whose failure is a dead end and whose cuts are the rule's.
    pub fn braces(&mut self, goal: Cell, scope: &Scope) -> Tasks {
        Ok([Task::Goal(goal, Scope::new(Mode::Crisp, None))].into_iter().chain(self.top(scope)?).collect())
    }

    fn conclude_at_once(&mut self, goal: &str, scope: &Scope) -> Tasks {
        let is_needed = goal != "true" || scope.degree.is_none();
        Ok(is_needed.then(|| line(goal)).into_iter().chain(self.top(scope)?).collect())
    }

    /// The answers of a goal that are above ⊥.
    fn required(goal: Cell, scope: &Scope) -> Vec<Task> {
        [Task::Goal(goal, scope.clone())].into_iter().chain(scope.degree.as_deref().map(above)).collect()
    }

    /// The same with a degree of its own, if degrees are wanted here.
    fn positive(&mut self, goal: Cell, scope: &Scope) -> (Vec<Task>, Option<String>) {
        let degree = scope.degree.is_some().then(|| self.fresh("D"));
        (Self::required(goal, &scope.giving(degree.as_deref())), degree)
    }

    fn if_then(&mut self, args: &[Cell], scope: &Scope, opaque: &Scope) -> Tasks {
        let (condition, first) = self.positive(args[0], opaque);
        let then = match first.zip(scope.degree.clone()) {
            Some((first, result)) => {
                let (conjunction, (goal, second)) =
                    (self.exporter.connective(atoms::AND, 2)?, self.operand(args[1], scope)?);
                goal.into_iter().chain(self.apply(conjunction, vec![first, second], result)).collect()
            }
            None => vec![Task::Goal(args[1], scope.clone())],
        };
        Ok(choice(condition, "->", then, vec![line("fail")]))
    }

    fn on(&mut self, args: &[Cell], scope: &Scope) -> Tasks {
        let degree = self.fresh("D");
        let inner = scope.giving(Some(&degree));
        let keeps_bottom = self.exporter.world.program.flags.failure_steps;
        let goal =
            if keeps_bottom { vec![Task::Goal(args[0], inner.clone())] } else { Self::required(args[0], &inner) };
        let mut tasks = choice(goal, "*->", Vec::new(), self.bottom(&inner)?);
        tasks.extend(self.unify_weakly(&self.write(args[1], ARGUMENT)?, &degree, scope)?);
        Ok(tasks)
    }

    fn defuzzify(&mut self, args: &[Cell], scope: &Scope) -> Tasks {
        let (method, result) = (self.write(args[0], ARGUMENT)?, self.write(args[4], ARGUMENT)?);
        let point = self.write(args[1], OPERAND)?;
        let [degree, answers] = ["D", "Answers"].map(|name| self.fresh(name));
        let goals = [Task::Goal(args[2], scope.giving(None)), Task::Goal(args[3], scope.giving(Some(&degree)))];
        let mut tasks = bracketed(&format!("findall(-({point}, {degree}), "), goals, &format!(", {answers})"));
        tasks.extend(self.conclude(vec![line(format!("smalp_defuzzify({method}, {answers}, {result})"))], scope)?);
        Ok(tasks)
    }

    fn find_all(&mut self, args: &[Cell], keeps_degrees: bool, scope: &Scope) -> Tasks {
        let (connective, args) = args.split_at(args.len() - 3);
        let (template, list) = (self.write(args[0], OPERAND)?, self.write(args[2], ARGUMENT)?);
        let ((goal, degree), items) = (self.positive(args[1], scope), self.fresh("Items"));
        let unify = vec![line(format!("unify_with_occurs_check({list}, {items})"))];
        let Some((degree, result)) = degree.zip(scope.degree.as_ref()).filter(|_| keeps_degrees) else {
            let mut tasks = bracketed(&format!("findall({template}, "), goal, &format!(", {items})"));
            tasks.extend(self.conclude(unify, scope)?);
            return Ok(tasks);
        };
        let (pairs, degrees) = (self.fresh("Pairs"), self.fresh("Degrees"));
        let connective = self.write(connective.first().copied().unwrap_or(Cell::atom(atoms::AND)), ARGUMENT)?;
        let mut tasks = bracketed(&format!("findall(-({template}, {degree}), "), goal, &format!(", {pairs})"));
        tasks.push(line(format!("smalp_unzip({pairs}, {items}, {degrees})")));
        tasks.extend(self.decide(
            unify,
            vec![line(format!("smalp_gather({connective}, {degrees}, {result})"))],
            scope,
        )?);
        Ok(tasks)
    }
}
