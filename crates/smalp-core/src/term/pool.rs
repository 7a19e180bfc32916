//! Everything that a cell refers to by number and that outlives backtracking.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use hashbrown::HashTable;

use super::{Atom, Cell, Functor, Number, Stored, Tag, atoms};
use crate::data::SymbolKind;
use crate::hash::{Map, Numbering, hash};

/// A header has 27 bits for its name.
const MAX_ATOMS: usize = 1 << 26;
/// Its entry and its place in a hash table.
const ATOM_BYTES: usize = 40;

/// What sets `&prod` or `#v` apart from the quoted atom with the same characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sign {
    pub kind: SymbolKind,
    pub symbolic: bool,
}

impl Sign {
    pub const fn concrete(kind: SymbolKind) -> Self {
        Self { kind, symbolic: false }
    }

    pub fn prefix(self) -> &'static str {
        let prefix = match self.kind {
            SymbolKind::Value => "#",
            SymbolKind::Conjunction => "#&",
            SymbolKind::Disjunction => "#|",
            SymbolKind::Aggregator => "#@",
            SymbolKind::Connective => "#?",
        };
        &prefix[usize::from(!self.symbolic)..]
    }
}

struct Entry {
    start: usize,
    length: u32,
    sign: Option<Sign>,
}

/// A short name, padded with zeros and followed by its length.
#[derive(PartialEq, Eq, Hash)]
struct ShortName([u32; 3]);

impl ShortName {
    #[inline]
    fn new(name: &str) -> Option<Self> {
        let mut bytes = [0; size_of::<Self>()];
        let (length, text) = bytes.split_last_mut()?;
        text.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
        *length = name.len() as u8;
        let (words, _) = bytes.as_chunks();
        Some(Self(core::array::from_fn(|at| u32::from_le_bytes(words[at]))))
    }
}

#[derive(Default)]
pub struct Pool {
    text: String,
    entries: Vec<Entry>,
    /// Most names are short. Finding one here reads neither its entry nor its text, which in a large program are
    /// two more misses of the cache.
    short: Map<ShortName, Atom>,
    /// The other atoms with their hashes, so that growing the table does not read their text again.
    table: HashTable<(Atom, u32)>,
    wide_ints: Numbering<i64>,
    constants: Numbering<Stored>,
    constant_bytes: usize,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Pool {
    pub fn new() -> Self {
        let mut pool = Self::default();
        pool.signed(Sign::concrete(SymbolKind::Conjunction), "");
        pool.signed(Sign::concrete(SymbolKind::Disjunction), "");
        for name in &atoms::KNOWN[2..] {
            pool.atom(name);
        }
        pool
    }

    pub fn atom(&mut self, name: &str) -> Atom {
        let Some(short) = ShortName::new(name) else { return self.intern(name, None) };
        if let Some(&atom) = self.short.get(&short) {
            return atom;
        }
        let atom = self.add(name, None);
        self.short.insert(short, atom);
        atom
    }

    /// The name of a connective or a symbol.
    pub fn signed(&mut self, sign: Sign, label: &str) -> Atom {
        self.intern(&format!("{}{label}", sign.prefix()), Some(sign))
    }

    fn intern(&mut self, name: &str, sign: Option<Sign>) -> Atom {
        let code = hash(name) as u32;
        let same = |&(atom, other): &(Atom, u32)| other == code && self.name(atom) == name && self.sign(atom) == sign;
        if let Some(&(atom, _)) = self.table.find(spread(code), same) {
            return atom;
        }
        let atom = self.add(name, sign);
        self.table.insert_unique(spread(code), (atom, code), |&(_, code)| spread(code));
        atom
    }

    fn add(&mut self, name: &str, sign: Option<Sign>) -> Atom {
        let atom = Atom(self.entries.len() as u32);
        self.entries.push(Entry { start: self.text.len(), length: name.len() as u32, sign });
        self.text.push_str(name);
        atom
    }

    #[inline]
    pub fn name(&self, atom: Atom) -> &str {
        let entry = &self.entries[atom.0 as usize];
        &self.text[entry.start..entry.start + entry.length as usize]
    }

    #[inline]
    pub fn sign(&self, atom: Atom) -> Option<Sign> {
        self.entries[atom.0 as usize].sign
    }

    /// A name without its sign: `prod` for `&prod`.
    pub fn label(&self, atom: Atom) -> &str {
        &self.name(atom)[self.sign(atom).map_or(0, |sign| sign.prefix().len())..]
    }

    pub fn functor(&mut self, name: &str, arity: usize) -> Functor {
        Functor::new(self.atom(name), arity)
    }

    #[inline]
    pub fn int(&mut self, value: i64) -> Cell {
        Cell::small_int(value).unwrap_or_else(|| Cell::new(Tag::WideInt, self.wide_ints.insert_full(value).0))
    }

    #[inline]
    pub fn number_cell(&mut self, number: Number) -> Cell {
        match number {
            Number::Int(value) => self.int(value),
            Number::Float(value) => Cell::float(value),
        }
    }

    #[inline]
    pub fn number(&self, cell: Cell) -> Option<Number> {
        match cell.tag() {
            Tag::Int => Some(Number::Int(cell.as_small_int())),
            Tag::Float => Some(Number::Float(cell.as_float())),
            Tag::WideInt => Some(Number::Int(self.wide_ints[cell.index()])),
            _ => None,
        }
    }

    /// Numbers a ground term, so that equal ones are equal cells.
    pub fn constant(&mut self, term: Stored) -> Cell {
        let bytes = term.bytes();
        let (index, new) = self.constants.insert_full(term);
        self.constant_bytes += if new { bytes + 32 } else { 0 };
        Cell::new(Tag::Constant, index)
    }

    pub fn stored(&self, constant: Cell) -> &Stored {
        &self.constants[constant.index()]
    }

    /// The memory in use. A pool that is running out of names counts as too large for any limit.
    pub fn bytes(&self) -> usize {
        if self.entries.len() > MAX_ATOMS {
            return usize::MAX / 2;
        }
        self.text.len() + self.entries.len() * ATOM_BYTES + self.wide_ints.len() * 32 + self.constant_bytes
    }
}
