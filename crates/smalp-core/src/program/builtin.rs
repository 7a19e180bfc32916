//! The names that a program cannot define.

use crate::term::arithmetic::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    NonVar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
    Ground,
}

/// A predicate with at most one solution, which the machine runs itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Unify,
    NotUnifiable,
    WeakUnify,
    NotSimilar,
    Order(Comparison),
    Is,
    Compare(Comparison),
    Type(TypeTest),
    Univ,
    Functor,
    Throw,
    AtomLength,
    // The rest serve the library.
    Arg,
    Chars,
    Codes,
    Parse,
    Copy,
    Sort,
    Shape,
    Points,
    SortOn,
    Variables,
    Different,
    Case,
    Read,
    Print,
    Render,
}

/// A construct that is compiled in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    True,
    Fail,
    Cut,
    Or,
    IfThen,
    Not,
    Positive,
    Once,
    Call,
    Catch,
    On,
    AsDegree,
    FindAll,
    Crisp,
    /// For the library: a method, a variable, a goal that gives it each point, the goal of the set, and the result.
    Defuzzify,
    /// For the library: `findall`, but at ⊤ whatever it finds.
    Gather,
    /// For the library: the answers of one goal or, if it has none at all, those of another.
    OrElse,
    /// In a stub: a part of the term that is being called, with the barrier for its cuts.
    Part,
}

macro_rules! table {
    ($type:ident, $list:ident: $($name:literal $arity:literal $value:expr,)*) => {
        const $list: &[(&str, usize)] = &[$(($name, $arity)),*];

        impl $type {
            pub fn named(name: &str, arity: usize) -> Option<Self> {
                match (name, arity) {
                    $(($name, $arity) => Some($value),)*
                    _ => Self::of_any_arity(name, arity),
                }
            }
        }
    };
}

table! { Builtin, BUILTINS:
    "=" 2 Self::Unify, "unify_with_occurs_check" 2 Self::Unify, "\\=" 2 Self::NotUnifiable,
    "~" 2 Self::WeakUnify, "weakly_unify_with_occurs_check" 2 Self::WeakUnify, "\\~" 2 Self::NotSimilar,
    "==" 2 Self::Order(Comparison::Equal), "\\==" 2 Self::Order(Comparison::Unequal),
    "@<" 2 Self::Order(Comparison::Less), "@>" 2 Self::Order(Comparison::Greater),
    "@=<" 2 Self::Order(Comparison::AtMost), "@>=" 2 Self::Order(Comparison::AtLeast),
    "is" 2 Self::Is, "=.." 2 Self::Univ, "functor" 3 Self::Functor, "throw" 1 Self::Throw,
    "var" 1 Self::Type(TypeTest::Var), "nonvar" 1 Self::Type(TypeTest::NonVar), "atom" 1 Self::Type(TypeTest::Atom),
    "number" 1 Self::Type(TypeTest::Number), "integer" 1 Self::Type(TypeTest::Integer),
    "float" 1 Self::Type(TypeTest::Float), "atomic" 1 Self::Type(TypeTest::Atomic),
    "compound" 1 Self::Type(TypeTest::Compound), "callable" 1 Self::Type(TypeTest::Callable),
    "ground" 1 Self::Type(TypeTest::Ground), "atom_length" 2 Self::AtomLength,
    "$arg" 3 Self::Arg, "$chars" 2 Self::Chars, "$codes" 2 Self::Codes, "$parse" 2 Self::Parse,
    "$copy" 2 Self::Copy, "$sort" 3 Self::Sort, "$shape" 1 Self::Shape, "$points" 4 Self::Points,
    "$sort_on" 4 Self::SortOn, "$variables" 2 Self::Variables, "$dif" 2 Self::Different, "$case" 3 Self::Case,
    "$read" 2 Self::Read, "$print" 2 Self::Print, "$render" 3 Self::Render,
}

table! { Control, CONTROLS:
    "true" 0 Self::True, "fail" 0 Self::Fail, "false" 0 Self::Fail, "!" 0 Self::Cut, ";" 2 Self::Or,
    "->" 2 Self::IfThen, "\\+" 1 Self::Not, "+" 1 Self::Positive, "once" 1 Self::Once, "call" 1 Self::Call,
    "catch" 3 Self::Catch, "on" 2 Self::On, "truth_degree" 2 Self::On, "td" 1 Self::AsDegree,
    "findall" 3 Self::FindAll, "findall" 4 Self::FindAll, "$" 1 Self::Crisp, " part" 2 Self::Part,
    "$defuzzify" 5 Self::Defuzzify, "$all" 3 Self::Gather, "$else" 2 Self::OrElse,
}

impl Builtin {
    pub fn arity(self) -> usize {
        match self {
            Self::Type(_) | Self::Throw | Self::Shape => 1,
            Self::Points | Self::SortOn => 4,
            Self::Functor | Self::Arg | Self::Sort | Self::Case | Self::Render => 3,
            _ => 2,
        }
    }

    fn of_any_arity(name: &str, arity: usize) -> Option<Self> {
        Comparison::named(name).filter(|_| arity == 2).map(Self::Compare)
    }
}

impl Control {
    fn of_any_arity(name: &str, arity: usize) -> Option<Self> {
        (name == "call" && arity > 0).then_some(Self::Call)
    }
}

pub fn is_builtin(name: &str, arity: usize) -> bool {
    Builtin::named(name, arity).is_some() || Control::named(name, arity).is_some() || (name, arity) == (",", 2)
}

/// All but the comma, the comparisons of numbers, and `call` with more arguments.
pub fn all_builtins<'a>() -> impl Iterator<Item = (&'a str, usize)> {
    BUILTINS.iter().chain(CONTROLS).copied()
}

/// Those that are written as words.
pub fn builtin_names<'a>() -> impl Iterator<Item = (&'a str, usize)> {
    all_builtins().filter(|(name, _)| name.starts_with(char::is_alphabetic))
}

/// For a predicate of FASILL that is left out on purpose, what to do instead.
pub fn unsupported(name: &str, arity: usize) -> Option<&'static str> {
    match (name, arity) {
        ("consult", 1) => Some("a program cannot reach files; paste the other file into this one"),
        ("unfold", 1) => Some("use the Unfold action, or `smalp unfold`"),
        _ => None,
    }
}

/// For a predicate of Prolog that is left out on purpose, why. A call of it is a failure step, as any without rules is.
pub fn absent(name: &str, arity: usize) -> Option<&'static str> {
    Some(match (name, arity) {
        ("assert" | "asserta" | "assertz" | "retract" | "retractall" | "abolish", 1) => {
            "a program cannot change its rules; pass what changes as an argument, or use `findall` or `:- table`"
        }
        ("nb_setval" | "nb_getval" | "b_setval" | "b_getval", 2) => {
            "a program cannot change global variables; pass the value as an argument"
        }
        ("clause", 2) | ("listing", 0 | 1) | ("current_predicate", 1) | ("current_op", 3) => {
            "a program cannot read its own rules"
        }
        ("read" | "get_char" | "get_code" | "get" | "get0" | "get_single_char", 1 | 2)
        | ("read_term" | "read_line_to_codes" | "read_line_to_string", 2 | 3) => {
            "a program has no input; give the value in the goal"
        }
        ("with_output_to", 2) => "output cannot be captured; `format(atom(A), Template, Args)` makes a text",
        ("freeze" | "when", 2) => "a goal cannot wait; move it after the goals that bind its variables",
        ("trace" | "notrace", 0) | ("time", 1) => "a program cannot watch itself; leave this out, and trace the goal",
        ("open", 3 | 4) | ("see" | "tell" | "close", 1) | ("seen" | "told", 0) => "a program cannot reach files",
        ("halt", 0 | 1) | ("abort", 0) => "a goal ends by itself; leave this call out",
        ("random", 1 | 3) | ("random_between", 3) | ("random_member" | "random_permutation", 2) => {
            "there are no random numbers, so that every run gives the same answers"
        }
        (">>", 2..) => "lambda expressions are not supported; give the goal a predicate of its own",
        (":", 2..) => "there are no modules; leave out the part before the colon",
        _ => return None,
    })
}
