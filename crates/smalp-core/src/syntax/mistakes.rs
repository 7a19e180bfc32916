//! What to say about common slips.

use alloc::format;
use alloc::string::String;

use super::chars::Cursor;
use crate::problem::{Problem, Span};

pub fn stray_character(c: char) -> Problem {
    let shown = if c.is_control() { format!("U+{:04X}", c as u32) } else { format!("`{c}` (U+{:04X})", c as u32) };
    let problem = Problem::error(format!("the character {shown} cannot stand here"));
    let plain = match c {
        '\0' => return problem.help("this looks like UTF-16 or a binary file; save it as UTF-8 text"),
        '\u{fffd}' => {
            return problem.help("a character was lost in a wrong encoding; type it again, and save as UTF-8");
        }
        '`' => {
            return problem
                .help("write `'` for a name; lists of codes in backquotes are not supported, so use atom_codes/2");
        }
        '≤' | '⩽' => "=<",
        '≥' | '⩾' => ">=",
        '≠' => "\\=",
        '∧' => "&",
        '∨' => "|",
        '¬' => "\\+",
        '×' | '·' => "*",
        '÷' => "/",
        _ => return problem.help("put a name that holds it in single quotes"),
    };
    problem.help(format!("write `{plain}`"))
}

/// The problem with `0,5`, if the byte at `comma` is a comma between two runs of digits, and their span.
pub fn decimal_comma(text: &str, comma: usize) -> Option<(Problem, Span)> {
    let (before, after) = (text.get(..comma)?, text.get(comma..)?.strip_prefix(',')?);
    let whole = &before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let fraction = &after[..after.len() - after.trim_start_matches(|c: char| c.is_ascii_digit()).len()];
    let span = Span::new(comma - whole.len(), comma + 1 + fraction.len());
    let mut rest = Cursor { text, at: span.end as usize };
    let in_other_number = text[..span.start as usize].ends_with(|c: char| c == '.' || c.is_alphanumeric() || c == '_')
        || rest.eat('.') && rest.sees(|c| c.is_ascii_digit());
    if whole.is_empty() || fraction.is_empty() || in_other_number {
        return None;
    }
    let problem = Problem::error(format!("`{whole},{fraction}` has a decimal comma"));
    Some((problem.help(format!("write `{whole}.{fraction}`")), span))
}

/// What to write for a variable that appears once. One that looks like a word, as `Lyon` does, may be meant as a name.
pub fn singleton_help(variable: &str) -> String {
    let mut letters = variable.chars();
    let initial: String = letters.next().into_iter().flat_map(char::to_lowercase).collect();
    let rest = letters.as_str();
    if rest.starts_with(char::is_lowercase) && rest.chars().count() >= 2 {
        format!("if it is meant as a name, write `{initial}{rest}`; to match anything, write `_{variable}`")
    } else {
        format!("if it is meant to match anything, write `_{variable}`")
    }
}

/// The Prolog spelling of an operator from another language.
pub fn foreign_operator(written: &str) -> Option<&'static str> {
    Some(match written {
        "<=" => "=<",
        "=>" => ">=",
        "/=" | "<>" => "\\=",
        ":=" => "is",
        "and" => "&",
        "or" => "|",
        "if" => "<-",
        _ => return None,
    })
}

/// For a token from SWI-Prolog's syntax that has no meaning here: what that is, and what to do instead.
pub fn unsupported_syntax(before: &str, found: &str, is_at_neck: bool) -> Option<(&'static str, &'static str)> {
    Some(match found {
        "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" | "#<==>" | "#==>" | "#\\/" | "#/\\" | "ins" | ".." => (
            "constraints over integers, CLP(FD), are",
            "give the variables values with between/3, and then compare them",
        ),
        "*->" => ("the soft cut `*->` is", "write `( C, T ; \\+ C, E )`"),
        "=>" if is_at_neck => ("rules with `=>` are", "write `:-`, and a cut after the guard"),
        "=@=" | "\\=@=" => ("the test for variants is", "for terms without variables, use `==`"),
        _ if matches!(found, "==>" | "<=>") || before == "chr_constraint" => {
            ("constraint handling rules, CHR, are", "if this is an operator of your own, declare it with op/3")
        }
        "-->" => ("a grammar rule in this place is", "it stands in the program, and starts with its name"),
        "{" if before == "_" => ("dicts are", "use a list of pairs"),
        _ => return None,
    })
}

/// The right spelling of `& prod`, `&Prod`, `@Aver`, `# v` or `&&`, given the last two tokens and the text before them.
pub fn loose_label(lead: &str, before: &str, found: &str) -> Option<String> {
    let sign = lead.trim_end().chars().next_back().filter(|sign| matches!(sign, '&' | '|'));
    match before {
        "@" if !found.starts_with(char::is_alphabetic) => None,
        "@" | "#" => Some(format!("{before}{}", found.to_lowercase())),
        "&" | "|" => sign.map(String::from),
        _ => Some(format!("{}{}", sign?, before.to_lowercase())).filter(|_| before.chars().all(char::is_alphabetic)),
    }
}
