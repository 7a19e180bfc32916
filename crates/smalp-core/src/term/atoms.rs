//! The atoms that the code refers to. Every pool starts with them, in this order.

use super::Atom;

macro_rules! known {
    ($($constant:ident $text:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant),* }
        $(pub const $constant: Atom = Atom(Position::$constant as u32);)*
        pub(super) const KNOWN: &[&str] = &[$($text),*];
    };
}

// The first two are the signs of the default connectives. Those with a space stand for syntax.
known! {
    AND "&"  OR "|"
    NIL "[]"  CONS "[|]"  BRACES "{}"  COMMA ","  SEMICOLON ";"  THEN "->"  RULE "<-"  CLAUSE ":-"  PROMPT "?-"
    WITH "with"  MINUS "-"  PLUS "+"  SLASH "/"  EQUALS "="  SIMILAR "~"  LESS "<"
    CUT "!"  ONCE "once"  CALL "call"
    TD "td"  TOP "top"  BOT "bot"  TRUE "true"  FALSE "false"  ERROR "error"
    TABLE "table"  UNKNOWN "unknown"  SYSTEM "equations"  SOLUTION "least"
    CRISP "$"  EXPECTS " expects"  PART " part"  NO_CONNECTIVE " none"
    GRAMMAR "-->"  GUARDS "guards"  ON "on"  CARET "^"  NOT "\\+"  SLASHES "//"
}
