//! Gives each clause of a Prolog program a symbolic weight, implication and conjunctions.
//!
//! The result takes Prolog's steps whatever values its symbols get. Failure steps are off, so a failed goal is a dead
//! end; and since control takes a degree at ⊥ for a failure, conditions call crisp copies of the predicates.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{empty_world, free_name, load_at_once, place, read_clauses, report};
use crate::data::{Diagnostic, Project, Source, TextReport};
use crate::hash::{Map, Numbering, Set};
use crate::order::sort_by_key;
use crate::problem::{Log, Problem, Span};
use crate::program::{Program, Rule, World};
use crate::project::{Request, check_length};
use crate::syntax::{Edits, Form, Id, Kind, Tree, ampersands, line_end, quote_atom, show_functor};
use crate::term::{Functor, Pool, Tag, atoms};

const PREAMBLE: &str = "% As in Prolog, a goal that fails is a dead end.\n:- set_flag(failure_steps, false).\n\n";
/// Built in here, but free for a Prolog program to define.
const TAKEN: [(&str, usize); 5] = [("on", 2), ("td", 1), ("truth_degree", 2), ("top", 0), ("bot", 0)];

/// Turns plain Prolog into a symbolic program that is ready to tune.
///
/// ```
/// let report = smalp_core::fuzzify("good(X) :- cheap(X), near(X).  cheap(inn).  near(inn).");
/// assert!(report.text.unwrap().contains("good(X) #<good_1 cheap(X) #&good_1_1 near(X) with #good_1."));
/// ```
pub fn fuzzify(prolog: &str) -> TextReport {
    let mut log = Log::default();
    if log.accept(check_length(prolog, Source::Program)).is_none() {
        return report(None, &log);
    }
    log.set_text(Source::Program, prolog.into());
    let mut renaming = rename_ampersand(prolog, &mut log);
    let renamed = renaming.apply(prolog, Span::new(0, prolog.len()));
    let mut inner = Log::default();
    inner.set_text(Source::Program, renamed.clone());
    let program = with_symbols(&renamed, &mut inner);
    carry_back(&inner, &renaming, prolog, &mut log);
    report(program, &log)
}

/// If a program declares `&` as an operator, the edits that give that a name which is no connective.
fn rename_ampersand(prolog: &str, log: &mut Log) -> Edits {
    let mut edits = Edits::default();
    if !prolog.contains('&') {
        return edits;
    }
    let mut world = empty_world();
    let places = ampersands(prolog, &mut world.pool);
    let name = free_name("and".into(), |name| {
        !prolog.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
    });
    let new_name = |place: &Span| vec![&name[..]; prolog[place.range()].matches('&').count()].join("_");
    for place in &places {
        edits.replace_spaced(prolog, *place, &new_name(place));
    }
    read_clauses(&mut world, &edits.apply(prolog, Span::new(0, prolog.len())), Source::Program, &mut Log::default());
    let is_declared = |place: &&Span| world.dialect.operators.is_operator(world.pool.atom(&new_name(place)));
    let Some(first) = places.iter().find(is_declared) else { return Edits::default() };
    let message = format!("`&` is a conjunction here, so the program's own operator is renamed `{}`", new_name(first));
    log.add(Problem::warning(message).at(place(*first)));
    edits
}

fn with_symbols(prolog: &str, log: &mut Log) -> Option<String> {
    let mut world = empty_world();
    let clauses = read_clauses(&mut world, prolog, Source::Program, log);
    if let Some(fuzzy) = clauses.iter().find(|tree| is_fuzzy(&world.pool, tree)) {
        let problem = Problem::error("this clause is already fuzzy").help("only plain Prolog can be fuzzified");
        log.add(problem.at(place(fuzzy.span)));
    }
    if log.has_errors() {
        return None;
    }
    let mut edits = Fuzzifier::new(prolog, &world, &clauses, log).edits(&clauses);
    let program = edits.apply(prolog, Span::new(0, prolog.len()));
    let loaded = load_at_once(Project { program: program.clone(), ..Project::default() }, Request::default());
    carry_back(&loaded.log.into_inner(), &edits, prolog, log);
    Some(program)
}

/// Reports the problems of an edited text at their places in the original.
fn carry_back(edited: &Log, edits: &Edits, original: &str, log: &mut Log) {
    for found in edited.diagnostics() {
        let span = found.bytes.map(|bytes| Span::new(edits.origin(bytes.start), edits.origin(bytes.end)));
        // What is said of a crisp copy has been said of its original.
        if span.is_none_or(|span| (span.start as usize) < original.len()) {
            let Diagnostic { severity, source, message, help, .. } = found;
            log.add(Problem { severity, source, span, message, help });
        }
    }
}

fn is_fuzzy(pool: &Pool, tree: &Tree) -> bool {
    let is_signed = |id| tree.functor(id).is_some_and(|f| f.name() != atoms::OR && pool.sign(f.name()).is_some());
    let is_symbol = |id| tree.atomic(id).is_some_and(|cell| cell.is(Tag::Symbol));
    Rule::of(tree).weight.is_some() || (0..tree.nodes.len()).any(|id| is_signed(id) || is_symbol(id))
}

struct Fuzzifier<'a> {
    text: &'a str,
    pool: &'a Pool,
    program: &'a Program,
    log: &'a mut Log,
    clauses: Map<Functor, Vec<&'a Tree>>,
    /// Every name in the program, which a new one must differ from.
    names: Set<&'a str>,
    /// The labels of the symbols so far.
    labels: Set<String>,
    /// The predicates that need a crisp copy.
    copied: Numbering<Functor>,
}

/// A goal of a body that is still to be rewritten.
#[derive(Clone, Copy)]
struct Goal {
    id: Id,
    /// Whether it is in a condition, or in a crisp copy.
    crisp: bool,
    /// How many more arguments it will be given, as by `call` or `maplist`.
    extra: usize,
}

impl Goal {
    fn condition(id: Id) -> Self {
        Self { id, crisp: true, extra: 0 }
    }
}

impl<'a> Fuzzifier<'a> {
    fn new(text: &'a str, world: &'a World, trees: &'a [Tree], log: &'a mut Log) -> Self {
        let World { pool, program, .. } = world;
        let mut clauses: Map<_, Vec<_>> = Map::default();
        let mut names = Set::default();
        for tree in trees {
            if let Some(predicate) = tree.functor(Rule::of(tree).head) {
                clauses.entry(predicate).or_default().push(tree);
            }
            names.extend((0..tree.nodes.len()).filter_map(|id| Some(pool.name(tree.functor(id)?.name()))));
        }
        Self { text, pool, program, log, clauses, names, labels: Set::default(), copied: Numbering::default() }
    }

    fn edits(mut self, trees: &[Tree]) -> Edits {
        let mut edits = Edits::default();
        let mut counts: Map<&str, usize> = Map::default();
        let end = line_end(self.text);
        let start = self.text.len() - self.text.trim_start_matches('\u{feff}').len();
        edits.insert(start as u32, PREAMBLE.replace('\n', end));
        for tree in trees {
            let rule = Rule::of(tree);
            // Loading the result says what is wrong with any other head.
            let Some(predicate) = tree.functor(rule.head).filter(|_| tree.form != Form::Prolog) else { continue };
            let name = self.pool.name(predicate.name());
            let stem = if name.starts_with(char::is_alphabetic) && quote_atom(name) == name { name } else { "rule" };
            let number = counts.entry(stem).and_modify(|count| *count += 1).or_insert(1);
            let label = self.label(format!("{stem}_{number}"));
            self.call(tree, rule.head, predicate, false, &mut edits);
            if let Some(body) = rule.body {
                if tree.form == Form::Plain {
                    edits.replace_spaced(self.text, tree.nodes[tree.root()].token, &format!("#<{label}"));
                }
                for (comma, number) in self.body(tree, body, false, &mut edits).into_iter().zip(1..) {
                    let conjunction = format!("#&{}", self.label(format!("{label}_{number}")));
                    edits.replace_spaced(self.text, comma, &conjunction);
                }
            }
            edits.insert(tree.span(rule.body.unwrap_or(rule.head)).end, format!(" with #{label}"));
        }
        let appendix = self.appendix(end);
        let gap = if appendix.is_empty() || self.text.ends_with('\n') { "" } else { end };
        edits.insert(self.text.len() as u32, [gap, &appendix].concat());
        edits
    }

    /// A predicate's name with a prefix, as it is written.
    fn new_name(&self, prefix: &str, predicate: Functor) -> String {
        let wanted = format!("{prefix}_{}", self.pool.name(predicate.name()));
        quote_atom(&free_name(wanted, |new| !self.names.contains(new)))
    }

    fn label(&mut self, wanted: String) -> String {
        free_name(wanted, |label| self.labels.insert(label.into()))
    }

    /// The crisp copies, which may call for more of them.
    fn appendix(&mut self, end: &str) -> String {
        let mut lines = Vec::new();
        let mut done = 0;
        while let Some(&predicate) = self.copied.get_index(done) {
            if done == 0 {
                lines.push(format!("{end}% Conditions call these crisp copies, so that no weight changes what runs."));
            }
            if self.program.find(predicate).is_some_and(|number| self.program.is_tabled(number)) {
                lines.push(format!(":- table {}/{}.", self.new_name("crisp", predicate), predicate.arity()));
            }
            for tree in self.clauses[&predicate].clone() {
                let rule = Rule::of(tree);
                let mut edits = Edits::default();
                self.call(tree, rule.head, predicate, true, &mut edits);
                if let Some(body) = rule.body {
                    self.body(tree, body, true, &mut edits);
                }
                lines.push(edits.apply(self.text, tree.span));
            }
            done += 1;
        }
        lines.into_iter().map(|line| line + end).collect()
    }

    /// Rewrites the goals of a body, and gives the commas that have fuzzy goals on both sides.
    fn body(&mut self, tree: &Tree, body: Id, crisp: bool, edits: &mut Edits) -> Vec<Span> {
        let mut pending = vec![Goal { id: body, crisp, extra: 0 }];
        let mut seen = Vec::new();
        // For each node, whether it can have a degree other than ⊤.
        let mut fuzzy = vec![false; tree.nodes.len()];
        while let Some(Goal { id, crisp, extra }) = pending.pop() {
            seen.push(id);
            let args = tree.args(id);
            let span = tree.span(id);
            let part = |id| Goal { id, crisp, extra: 0 };
            let Some(functor) = tree.functor(id).map(|f| Functor::new(f.name(), f.arity() + extra)) else {
                if crisp && matches!(tree.kind(id), Kind::Var(_)) {
                    let problem = Problem::warning("this goal is only known at run time, so it cannot be kept crisp");
                    self.log.add(problem.help("it fails here if its degree is bottom").at(place(span)));
                }
                fuzzy[id] = !crisp;
                continue;
            };
            match (self.pool.name(functor.name()), args) {
                _ if self.clauses.contains_key(&functor) => {
                    self.call(tree, id, functor, crisp, edits);
                    fuzzy[id] = !crisp;
                }
                _ if extra > 0 => {}
                ("," | ";" | "|", &[left, right]) | ("catch", &[left, _, right]) => {
                    if functor.name() == atoms::OR {
                        edits.replace(tree.nodes[id].token, ";");
                    }
                    pending.extend([part(right), part(left)]);
                }
                ("->", &[condition, then]) => pending.extend([part(then), Goal::condition(condition)]),
                ("\\+" | "not" | "once" | "ignore" | "+", [_]) | ("forall", [_, _]) => {
                    pending.extend(args.iter().rev().map(|&goal| Goal::condition(goal)));
                }
                // A fuzzy `findall` that finds nothing is ⊥.
                ("findall", &[_, goal, _]) => {
                    edits.insert(span.start, "$");
                    edits.insert(span.end, "$");
                    pending.push(Goal::condition(goal));
                }
                ("bagof" | "setof" | "aggregate" | "aggregate_all", &[_, goal, _]) | ("^", &[_, goal]) => {
                    pending.push(Goal::condition(goal));
                }
                ("include" | "exclude", &[goal, _, _]) | ("partition", &[goal, _, _, _]) => {
                    pending.push(Goal { extra: 1, ..Goal::condition(goal) });
                }
                ("convlist", &[goal, _, _]) | ("partition", &[goal, _, _, _, _]) => {
                    pending.push(Goal { extra: 2, ..Goal::condition(goal) });
                }
                ("predsort", &[goal, _, _]) => pending.push(Goal { extra: 3, ..Goal::condition(goal) }),
                ("phrase", &[goal, _] | &[goal, _, _]) => pending.push(Goal { id: goal, crisp, extra: 2 }),
                ("call" | "maplist" | "foldl" | "map_list_to_pairs", [goal, rest @ ..]) => {
                    pending.push(Goal { id: *goal, crisp, extra: rest.len() })
                }
                _ => {}
            }
        }
        let mut commas = Vec::new();
        // In reverse, each goal comes after its parts.
        for &id in seen.iter().rev() {
            fuzzy[id] |= tree.args(id).iter().any(|&arg| fuzzy[arg]);
            if let Some([left, right]) = tree.matching(id, atoms::COMMA) {
                let comma = tree.nodes[id].token;
                let is_infix = comma.start > tree.span(left).start && comma.end > comma.start;
                if is_infix && fuzzy[left] && fuzzy[right] {
                    commas.push(comma);
                }
            }
        }
        sort_by_key(&mut commas, |comma| comma.start);
        commas
    }

    /// Gives a head or a call the name of its crisp copy, or a name that is not built in.
    fn call(&mut self, tree: &Tree, id: Id, predicate: Functor, crisp: bool, edits: &mut Edits) {
        let name = self.pool.name(predicate.name());
        let token = tree.nodes[id].token;
        if !crisp && !TAKEN.contains(&(name, predicate.arity())) {
            return;
        }
        let new = self.new_name(if crisp { "crisp" } else { "is" }, predicate);
        if crisp {
            self.copied.insert(predicate);
        } else {
            let problem = format!("{} is built in here, so it is renamed `{new}`", show_functor(self.pool, predicate));
            self.log.add(Problem::warning(problem).at(place(self.clauses[&predicate][0].span)));
        }
        // The new name is no operator, so a goal that was written with one gets brackets.
        let args: Vec<_> = tree.args(id).iter().copied().filter(|&arg| !tree.span(arg).range().is_empty()).collect();
        let is_called = self.text[token.end as usize..].trim_start().starts_with('(');
        match args[..] {
            [first, ..] if !is_called || tree.span(first).start <= token.end => {
                let operands: Vec<_> = args.iter().map(|&arg| &self.text[tree.span(arg).range()]).collect();
                edits.replace(tree.span(id), format!("({new}({}))", operands.join(", ")));
            }
            _ => edits.replace(token, new),
        }
    }
}
