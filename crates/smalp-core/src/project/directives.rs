//! The directives of a program.

use alloc::format;
use alloc::string::String;

use super::loader::Loader;
use super::shipped;
use crate::data::{Severity, Source};
use crate::problem::{Problem, nearest};
use crate::program::{Flags, Unknown, unsupported};
use crate::syntax::{Id, Tree};
use crate::term::atoms;

const FORMS: [(&str, &str); 7] = [
    ("domain", "domain(#v, [0.3, 0.5])"),
    ("lattice", "lattice(rich)"),
    ("set_flag", "set_flag(failure_steps, false)"),
    ("set_fasill_flag", "set_fasill_flag(failure_steps, false)"),
    ("op", "op(700, xfx, likes)"),
    ("dynamic", "dynamic p/1"),
    ("table", "table p/1"),
];
const FLAGS: [&str; 6] =
    ["answers", "failure_steps", "simplification_steps", "weak_unification", "lambda_unification", "unknown"];

impl Loader<'_> {
    pub fn directive(&mut self, tree: &Tree, directives: Id) -> Result<(), Problem> {
        tree.sequence(directives).into_iter().try_for_each(|directive| {
            let place = self.place(tree.span(directive));
            self.one_directive(tree, directive).map_err(|problem| problem.or_at(place))
        })
    }

    fn one_directive(&mut self, tree: &Tree, directive: Id) -> Result<(), Problem> {
        let functor = tree.functor(directive);
        let name = String::from(functor.map_or("", |functor| self.world.pool.name(functor.name())));
        match (&name[..], tree.args(directive)) {
            ("domain", [_, _]) if tree.matching::<1>(tree.root(), atoms::CLAUSE) == Some([directive]) => {
                self.domain_directives.push((tree.clone(), directive, self.source));
                Ok(())
            }
            ("lambda_cut", &[value]) if self.source == Source::Similarity || self.source == Source::Program => {
                self.cut_value(tree, value)
            }
            ("transitivity", &[kind]) if self.source == Source::Similarity || self.source == Source::Program => {
                self.transitivity(tree, kind)
            }
            _ if self.source != Source::Program => Err(Problem::error("this directive belongs in the program")),
            ("domain", [_, _, _, _]) => Err(Problem::error("Bousi~Prolog's linguistic variables are not supported")
                .help("write each set as a rule, like `young(Age) <- trapezoid(Age, 0, 0, 30, 50).`")),
            ("table", &[names]) => self.table_directive(tree, names),
            ("lattice", &[lattice]) => self.select_lattice(tree, lattice),
            ("set_flag" | "set_fasill_flag", &[flag, value]) => self.set_flag(tree, flag, value),
            (_, args) if unsupported(&name, args.len()).is_some() => {
                Err(functor.map_or_else(|| unknown_directive(&name), |functor| self.world.undefined(functor)))
            }
            _ => self.world.declare(tree, directive).unwrap_or_else(|| Err(unknown_directive(&name))),
        }
    }

    fn select_lattice(&mut self, tree: &Tree, lattice: Id) -> Result<(), Problem> {
        let name = String::from(tree.name(lattice).map_or("", |name| self.world.pool.name(name)));
        if let Some(earlier) = self.named_lattice.replace(name.clone()).filter(|earlier| *earlier != name) {
            return Err(Problem::error(format!("the program has already chosen the lattice `{earlier}`")));
        }
        if !self.settings.has_lattice {
            let text = shipped(&name).map_err(|problem| problem.at(self.place(tree.span(lattice))))?;
            self.log.set_text(Source::Lattice, text.into());
            (self.settings.has_lattice, self.settings.changed) = (true, true);
        }
        Ok(())
    }

    fn set_flag(&mut self, tree: &Tree, flag: Id, value: Id) -> Result<(), Problem> {
        let [name, word] =
            [flag, value].map(|id| String::from(tree.name(id).map_or("", |name| self.world.pool.name(name))));
        let place = self.place(tree.span(value));
        let wrong = |choices: &str| Problem::error(format!("the flag `{name}` is {choices}")).at(place);
        let switch = word.parse().map_err(|_| wrong("`true` or `false`"));
        let mut flags = self.world.program.flags;
        match (&name[..], &word[..]) {
            ("failure_steps" | "simplification_steps", _) if self.settings.flags_are_final => _ = switch?,
            ("failure_steps", _) => flags.failure_steps = switch?,
            ("simplification_steps", _) => flags.simplification_steps = switch?,
            ("answers", "all" | "best") if self.settings.flags_are_final => {}
            ("answers", "all" | "best") => flags.best = word == "best" || self.request.best,
            ("answers", _) => return Err(wrong("`all` or `best`")),
            ("weak_unification", _) => flags.weak_unification = switch?,
            ("lambda_unification", _) => return self.cut_value(tree, value),
            ("unknown", "warning") => flags.unknown = Unknown::Warning,
            ("unknown", "fail") => flags.unknown = Unknown::Fail,
            ("unknown", "error") => flags.unknown = Unknown::Error,
            ("unknown", _) => return Err(wrong("`warning`, `fail` or `error`")),
            // FASILL has more flags, which mean nothing here.
            _ if nearest(&name, FLAGS).is_none() => {}
            _ => return Err(Problem::warning(format!("there is no flag `{name}`")).suggest(&name, FLAGS)),
        }
        let compiled_for = |flags: Flags| [flags.failure_steps, flags.simplification_steps, flags.best];
        let has_changed = compiled_for(flags) != compiled_for(self.world.program.flags);
        self.flags_changed_late |= has_changed && !self.contents.rules.is_empty();
        self.settings.failure_steps = flags.failure_steps;
        self.settings.simplification_steps = flags.simplification_steps;
        self.settings.best = flags.best;
        self.world.program.flags = flags;
        Ok(())
    }
}

/// A slip in a known directive is an error, since ignoring it would change the results.
fn unknown_directive(name: &str) -> Problem {
    let near = nearest(name, FORMS.map(|form| form.0));
    match FORMS.into_iter().find(|form| Some(form.0) == near) {
        Some((_, form)) => {
            Problem::error("this directive is not understood").help(format!("write it like `:- {form}.`"))
        }
        None => Problem { severity: Severity::Warning, ..Problem::error("this directive is ignored") }.help(
            "the directives are domain, lattice, set_flag, op, dynamic and table; a goal is not run from a program",
        ),
    }
}
