//! A similarity relation and its closure.

use alloc::collections::{BinaryHeap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::data::Source;
use crate::degree::{Assignment, Degree, Degrees, Fault, Operator};
use crate::hash::{Map, Numbering};
use crate::order::sort_by_key;
use crate::partition::Partition;
use crate::problem::Problem;
use crate::term::{Functor, Pool};

#[derive(Clone, Copy)]
pub struct Equation {
    pub left: Functor,
    pub right: Functor,
    pub degree: Degree,
}

/// Names that equations connect, in order of first mention.
#[derive(Default)]
struct Group {
    members: Vec<Functor>,
    neighbours: Vec<Vec<(usize, Degree)>>,
    /// For each member that has been asked about, its degree with each other one.
    closure: Vec<Vec<Option<Degree>>>,
    /// Whether it has no symbols and its t-norm behaves as one, once that is known.
    can_relax: Option<bool>,
}

#[derive(Default)]
pub struct Similarity {
    pub tnorm: Option<Operator>,
    /// Whether only the equations themselves count, and no chains of them.
    pub is_proximity: bool,
    /// As they were written.
    pub equations: Vec<Equation>,
    /// The group of each name, and its position there.
    positions: Map<Functor, (usize, usize)>,
    groups: Vec<Group>,
    /// Connectives applied since the last time that someone paid for them.
    pub work: usize,
    pub bytes: usize,
}

impl Similarity {
    pub fn new(equations: Vec<Equation>, tnorm: Operator) -> Self {
        let mut names = Numbering::default();
        let mut number = |name| names.insert_full(name).0;
        let edges: Vec<_> = equations.iter().map(|eq| (number(eq.left), number(eq.right), eq.degree)).collect();
        let mut sets = Partition::new(names.len());
        edges.iter().for_each(|&(left, right, _)| sets.join(left, right));
        let mut similarity = Self { tnorm: Some(tnorm), equations, ..Self::default() };
        let mut group_numbers = Numbering::default();
        for (number, &name) in names.iter().enumerate() {
            let group = group_numbers.insert_full(sets.find(number)).0;
            similarity.groups.resize_with(group_numbers.len(), Group::default);
            let Group { members, neighbours, closure, .. } = &mut similarity.groups[group];
            similarity.positions.insert(name, (group, members.len()));
            members.push(name);
            neighbours.push(Vec::new());
            closure.push(Vec::new());
        }
        for (left, right, degree) in edges {
            let ((group, left), (_, right)) = (similarity.positions[&names[left]], similarity.positions[&names[right]]);
            let group = &mut similarity.groups[group];
            group.neighbours[left].push((right, degree));
            group.neighbours[right].push((left, degree));
            if degree.is_symbolic() || tnorm.symbol().is_some() {
                group.can_relax = Some(false);
            }
        }
        similarity
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub fn mentions(&self, name: Functor) -> bool {
        self.positions.contains_key(&name)
    }

    /// The name itself, and then each that a chain of equations connects it with.
    pub fn relative(&self, name: Functor, nth: usize) -> Option<Functor> {
        let Some(other) = nth.checked_sub(1) else { return Some(name) };
        let &(group, own) = self.positions.get(&name)?;
        self.groups[group].members.get(other + usize::from(other >= own)).copied()
    }

    pub fn connects(&self, left: Functor, right: Functor) -> bool {
        self.positions.get(&left).zip(self.positions.get(&right)).is_some_and(|(left, right)| left.0 == right.0)
    }

    /// The degree of two different names that are connected: the supremum over all chains of equations between them.
    pub fn degree(
        &mut self,
        pool: &mut Pool,
        degrees: &mut Degrees,
        pair: (Functor, Functor),
    ) -> Result<Degree, Fault> {
        let ((group, left), (_, right)) = (self.positions[&pair.0], self.positions[&pair.1]);
        let (group, tnorm) = (&mut self.groups[group], self.tnorm.unwrap_or(Operator::Connective(0)));
        if self.is_proximity {
            self.work += group.neighbours[left].len() / 8;
            let link = group.neighbours[left].iter().find(|&&(to, _)| to == right);
            return Ok(link.map_or(degrees.signature.bottom, |&(_, degree)| degree));
        }
        if group.closure[left].is_empty() {
            let mut closer = Closer { pool, degrees, tnorm, work: 0 };
            let can_relax = group.can_relax.unwrap_or_else(|| closer.never_gains(group));
            group.can_relax = Some(can_relax);
            group.closure[left] = if can_relax { closer.relax(group, left) } else { closer.eliminate(group, left) }?;
            self.work += closer.work;
            self.bytes += size_of_val(&group.closure[left][..]);
        }
        Ok(group.closure[left][right].unwrap_or(degrees.signature.bottom))
    }
}

struct Closer<'a> {
    pool: &'a mut Pool,
    degrees: &'a mut Degrees,
    tnorm: Operator,
    work: usize,
}

/// Closing one name may apply this many connectives.
const MAX_WORK: usize = 5_000_000;

impl Closer<'_> {
    /// The supremum of what is `known` and a chain of two links.
    fn improve(&mut self, known: Option<Degree>, links: [Degree; 2]) -> Result<Degree, Fault> {
        self.work += 2;
        if self.work > MAX_WORK {
            let problem = Problem::error("the similarity relation is too large to close")
                .help("connect fewer names with each other, or give fewer of their equations a symbol");
            return Err(Fault { undecided: true, ..problem.about(Source::Similarity).into() });
        }
        let chain = self.degrees.combine(self.pool, self.tnorm, &links, &Assignment::default())?;
        let supremum = self.degrees.signature.supremum();
        known
            .filter(|&known| known != chain)
            .map_or(Ok(chain), |known| self.degrees.apply(self.pool, supremum, &[known, chain]))
    }

    /// A product of reals can be above its factors. Going round in circles then pays, which it does not with symbols,
    /// so a tuned program would differ from its symbolic answers.
    fn never_gains(&mut self, group: &Group) -> bool {
        let bottom = self.degrees.signature.bottom;
        let mut gains = |links: [Degree; 2]| {
            let chain = self.degrees.combine(self.pool, self.tnorm, &links, &Assignment::default());
            matches!(chain.and_then(|chain| self.degrees.lattice.leq(self.pool, chain, links[1])), Ok(false))
        };
        !group.neighbours.iter().flatten().any(|&(_, degree)| gains([degree, degree]) || gains([degree, bottom]))
    }

    /// With values: extends chains from `source` until none improves.
    fn relax(&mut self, group: &Group, source: usize) -> Result<Vec<Option<Degree>>, Fault> {
        let (mut row, mut queue) = (vec![None; group.members.len()], VecDeque::new());
        for &(to, degree) in &group.neighbours[source] {
            row[to] = Some(degree);
            queue.push_back((to, degree));
        }
        while let Some((from, reached)) = queue.pop_front() {
            for &(to, degree) in group.neighbours[from].iter().filter(|link| link.0 != source) {
                if row[from] != Some(reached) {
                    break;
                }
                let better = self.improve(row[to], [reached, degree])?;
                if !row[to].map_or(Ok(false), |known| self.degrees.lattice.leq(self.pool, better, known))? {
                    row[to] = Some(better);
                    queue.push_back((to, better));
                }
            }
        }
        Ok(row)
    }

    /// With symbols nothing can be compared. Takes out one name at a time, the least connected first, and links its
    /// neighbours directly; then puts them back. A tree of equations thus needs no supremum at all.
    fn eliminate(&mut self, group: &Group, source: usize) -> Result<Vec<Option<Degree>>, Fault> {
        let mut links: Vec<Map<usize, Degree>> =
            group.neighbours.iter().map(|neighbours| neighbours.iter().copied().collect()).collect();
        let mut waiting: BinaryHeap<_> = (0..links.len()).map(|name| Reverse((links[name].len(), name))).collect();
        let mut removed = Vec::new();
        while let Some(Reverse((count, name))) = waiting.pop() {
            if name == source || count != links[name].len() {
                continue;
            }
            let mut around: Vec<_> = core::mem::take(&mut links[name]).into_iter().collect();
            sort_by_key(&mut around, |link| (link.0 != source, link.0));
            for &(left, first) in &around {
                links[left].remove(&name);
                for &(right, second) in around.iter().filter(|link| link.0 != left) {
                    let chain = if left < right { [first, second] } else { [second, first] };
                    let degree = self.improve(links[left].get(&right).copied(), chain)?;
                    links[left].insert(right, degree);
                }
                waiting.push(Reverse((links[left].len(), left)));
            }
            removed.push((name, around));
        }
        let mut row = vec![None; links.len()];
        for (name, around) in removed.into_iter().rev() {
            for (from, degree) in around {
                row[name] = Some(row[from].map_or(Ok(degree), |reached| self.improve(row[name], [reached, degree]))?);
            }
        }
        Ok(row)
    }
}
