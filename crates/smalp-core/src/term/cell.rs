//! One 64-bit word: a float as itself, and anything else in the payload of a NaN.

const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;
/// The top 16 bits of negative infinity. Every word above it is a NaN.
const LAST_FLOAT: u64 = 0xFFF0;
const ARITY_BITS: u32 = 20;
const GROUND: u64 = 1 << (PAYLOAD_BITS - 1);

pub const MAX_ARITY: usize = (1 << ARITY_BITS) - 1;

/// A name in the [`Pool`](super::Pool).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Tag {
    Float,
    /// A place on the heap. An unbound variable points at itself.
    Var,
    /// The place on the heap of a header, which the arguments follow.
    Compound,
    Atom,
    Int,
    /// An integer that needs more than 48 bits, in the pool.
    WideInt,
    /// A symbolic value, by its name.
    Symbol,
    Header,
    /// In a degree only: a ground term in the pool.
    Constant,
    /// In a degree only: a node of the expression graph.
    Expression,
    /// In compiled code only: the first occurrence of the variable in this slot.
    NewSlot,
    /// In compiled code only: a later occurrence.
    Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

impl Cell {
    #[inline]
    pub const fn new(tag: Tag, index: usize) -> Self {
        Self((LAST_FLOAT + tag as u64) << PAYLOAD_BITS | index as u64)
    }

    #[inline]
    pub const fn atom(atom: Atom) -> Self {
        Self::new(Tag::Atom, atom.0 as usize)
    }

    /// `value` must not be NaN. Adding zero turns -0.0 into 0.0, so that equal floats are equal words.
    #[inline]
    pub const fn float(value: f64) -> Self {
        Self((value + 0.0).to_bits())
    }

    #[inline]
    pub const fn small_int(value: i64) -> Option<Self> {
        let cell = Self(Self::new(Tag::Int, 0).0 | value as u64 & PAYLOAD);
        if cell.as_small_int() == value { Some(cell) } else { None }
    }

    /// Two numbers in a word that is never read as a term.
    #[inline]
    pub const fn pair(first: usize, second: usize) -> Self {
        Self((first as u64) << 32 | second as u64)
    }

    #[inline]
    pub const fn as_pair(self) -> (usize, usize) {
        ((self.0 >> 32) as usize, self.index())
    }

    #[inline]
    pub const fn is(self, tag: Tag) -> bool {
        match tag {
            Tag::Float => self.0 >> PAYLOAD_BITS <= LAST_FLOAT,
            _ => self.0 >> PAYLOAD_BITS == LAST_FLOAT + tag as u64,
        }
    }

    #[inline]
    pub const fn tag(self) -> Tag {
        match (self.0 >> PAYLOAD_BITS).wrapping_sub(LAST_FLOAT) {
            1 => Tag::Var,
            2 => Tag::Compound,
            3 => Tag::Atom,
            4 => Tag::Int,
            5 => Tag::WideInt,
            6 => Tag::Symbol,
            7 => Tag::Header,
            8 => Tag::Constant,
            9 => Tag::Expression,
            10 => Tag::NewSlot,
            11 => Tag::Slot,
            _ => Tag::Float,
        }
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline]
    pub const fn as_float(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub const fn as_small_int(self) -> i64 {
        (self.0 << 16) as i64 >> 16
    }

    /// The name of an atom or a symbol.
    #[inline]
    pub const fn name(self) -> Atom {
        Atom(self.0 as u32)
    }

    pub const fn is_number(self) -> bool {
        matches!(self.tag(), Tag::Float | Tag::Int | Tag::WideInt)
    }

    #[inline]
    pub const fn as_functor(self) -> Functor {
        Functor(self.0 & !GROUND)
    }

    /// Whether this header's term is known to hold no variable.
    #[inline]
    pub const fn is_ground(self) -> bool {
        self.0 & GROUND != 0
    }

    #[inline]
    pub const fn marked_ground(self) -> Self {
        Self(self.0 | GROUND)
    }
}

/// A name with an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Functor(u64);

impl Functor {
    #[inline]
    pub const fn new(name: Atom, arity: usize) -> Self {
        Self(Cell::new(Tag::Header, arity).0 | (name.0 as u64) << ARITY_BITS)
    }

    #[inline]
    pub const fn name(self) -> Atom {
        Atom(((self.0 & PAYLOAD) >> ARITY_BITS) as u32)
    }

    #[inline]
    pub const fn arity(self) -> usize {
        self.0 as usize & MAX_ARITY
    }

    #[inline]
    pub const fn header(self) -> Cell {
        Cell(self.0)
    }
}
