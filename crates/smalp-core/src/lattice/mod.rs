//! Lattices written in Prolog: loading them, running them in the engine, compiling them, and testing their laws.

mod compile;
mod laws;
mod load;
mod prolog;

pub use laws::check_laws;
pub use load::load;

/// The lattices that `:- lattice(Name).` selects: the name and the Prolog text of each.
pub fn shipped_lattices() -> impl Iterator<Item = (&'static str, &'static str)> {
    [
        ("unit", include_str!("../../lattices/unit.lat.pl")),
        ("bool", include_str!("../../lattices/bool.lat.pl")),
        ("four", include_str!("../../lattices/four.lat.pl")),
        ("interval", include_str!("../../lattices/interval.lat.pl")),
        ("real", include_str!("../../lattices/real.lat.pl")),
        ("rich", include_str!("../../lattices/rich.lat.pl")),
    ]
    .into_iter()
}

/// The name of a shipped lattice, if that is what this text is.
pub fn shipped_name(text: &str) -> Option<&'static str> {
    shipped_lattices().find(|shipped| shipped.1 == text).map(|shipped| shipped.0)
}
