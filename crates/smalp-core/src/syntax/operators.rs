//! The operator table.

use crate::data::SymbolKind;
use crate::hash::Map;
use crate::term::{Atom, Pool};

/// An operator's priority, and the highest that its operands may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

impl Operator {
    pub const LOOSEST: u16 = 1300;
    pub const NECK: Self = Self::new(Self::LOOSEST, b"xfx");
    /// The first arrow of a test case, which takes all the rest as its goal.
    pub const EXPECTS: Self = Self::new(1250, b"xfx");
    pub const CONJUNCTION: Self = Self::new(1000, b"xfy");
    /// `table` and the like, which are operators only at the start of a directive.
    pub const DIRECTIVE: Self = Self::new(1150, b"fx");
    /// What joins FLOPER's `{…}` to the goal beside it.
    pub const BESIDE: Self = Self::new(950, b"xfy");
    /// FASILL's `guards (…) on V`.
    pub const GUARDS: Self = Self::new(940, b"fx");
    const DISJUNCTION: Self = Self::new(1100, b"xfy");

    const fn new(priority: u16, shape: &[u8]) -> Self {
        let (left, right) = (shape[0] != b'y', shape[shape.len() - 1] != b'y');
        Self { priority, left: priority - left as u16, right: priority - right as u16 }
    }

    pub fn of_connective(kind: SymbolKind) -> Option<Self> {
        match kind {
            SymbolKind::Conjunction => Some(Self::CONJUNCTION),
            SymbolKind::Disjunction => Some(Self::DISJUNCTION),
            _ => None,
        }
    }
}

const STANDARD: [(u16, &str, &str); 18] = [
    (1300, "xfx", "<- :-"),
    (1300, "fx", "<- :- ?-"),
    (1200, "xfx", "with"),
    (1150, "fx", "dynamic discontiguous"),
    (1100, "xfy", ";"),
    (1050, "xfy", "->"),
    (1000, "xfy", ","),
    (900, "xfx", "on"),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= ~ \\~"),
    (500, "yfx", "+ - /\\ \\/ xor"),
    (400, "yfx", "* / // mod rem div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "xfx", "^^"),
    (200, "xfy", ":"),
    (200, "fy", "- + \\"),
    (200, "fx", "~"),
];

#[derive(Clone, Copy, Default)]
pub struct Roles {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

#[derive(Clone, Default)]
pub struct Operators(Map<Atom, Roles>);

impl Operators {
    pub fn standard(pool: &mut Pool) -> Self {
        let mut operators = Self::default();
        for (priority, shape, names) in STANDARD {
            for name in names.split(' ') {
                operators.declare(priority, shape, pool.atom(name));
            }
        }
        operators
    }

    /// As `op/3`: priority 0 removes. False if the shape or the priority is not one.
    pub fn declare(&mut self, priority: u16, shape: &str, name: Atom) -> bool {
        let roles = self.0.entry(name).or_default();
        let role = match shape {
            _ if priority > Operator::LOOSEST => return false,
            "fx" | "fy" => &mut roles.prefix,
            "xfx" | "xfy" | "yfx" => &mut roles.infix,
            "xf" | "yf" => &mut roles.postfix,
            _ => return false,
        };
        *role = (priority > 0).then(|| Operator::new(priority, shape.as_bytes()));
        true
    }

    #[inline]
    pub(super) fn roles(&self, name: Atom) -> Roles {
        self.0.get(&name).copied().unwrap_or_default()
    }

    pub fn is_operator(&self, name: Atom) -> bool {
        let roles = self.roles(name);
        roles.prefix.or(roles.infix).or(roles.postfix).is_some()
    }
}
