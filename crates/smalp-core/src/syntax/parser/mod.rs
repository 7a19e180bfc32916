//! Tokens to trees, by operator precedence on explicit stacks. After an error it goes on at the next clause.

mod errors;
mod labels;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::chars::Cursor;
use super::lexer::{Lexeme, Lexer, Token};
use super::literal::too_large_an_integer;
use super::operators::{Operator, Operators};
use super::tree::{Id, Kind, Tree};
use crate::data::{Source, SymbolKind};
use crate::hash::Map;
use crate::problem::{Place, Problem, Span};
use crate::term::{Atom, Cell, MAX_ARITY, Pool, Tag, atoms};

const MAX_NESTING: usize = 1000;

/// What reading depends on besides the text.
#[derive(Clone, Default)]
pub struct Dialect {
    pub operators: Operators,
    /// The lattice's connectives, which decide whether a name after `<`, `&` or `|` is a label.
    pub connectives: Vec<Atom>,
}

impl Dialect {
    /// Before any declaration, and with no lattice.
    pub fn standard(pool: &mut Pool) -> Self {
        Self { operators: Operators::standard(pool), connectives: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Round,
    Arguments(Atom),
    List,
    ListTail,
    Curly,
    Dollar,
}

impl Bracket {
    fn closer(self) -> char {
        match self {
            Self::Round | Self::Arguments(_) => ')',
            Self::List | Self::ListTail => ']',
            Self::Curly => '}',
            Self::Dollar => '$',
        }
    }
}

struct Open {
    bracket: Bracket,
    /// The bracket, or the name before it.
    token: Span,
    operands: usize,
    pending: usize,
}

/// An operator that waits for its right operand.
struct Pending {
    name: Atom,
    operator: Operator,
    token: Span,
    arity: usize,
}

pub struct Reader<'a> {
    lexer: Lexer<'a>,
    source: Source,
    token: Token,
    previous: Span,
    /// Each with the priority of its operator.
    operands: Vec<(Id, u16)>,
    pending: Vec<Pending>,
    open: Vec<Open>,
    var_numbers: Map<Atom, usize>,
    args: Vec<Id>,
    /// Whether the error just raised was a missing full stop, so that the next clause starts here.
    at_next_clause: bool,
}

struct Context<'a> {
    tree: &'a mut Tree,
    pool: &'a mut Pool,
    dialect: &'a Dialect,
}

impl<'a> Reader<'a> {
    /// A goal, or the value of an option, needs no full stop.
    pub fn new(text: &'a str, source: Source, pool: &mut Pool) -> Self {
        let mut lexer = Lexer::new(text);
        Self {
            token: lexer.token(pool),
            lexer,
            source,
            previous: Span::default(),
            operands: Vec::new(),
            pending: Vec::new(),
            open: Vec::new(),
            var_numbers: Map::default(),
            args: Vec::new(),
            at_next_clause: false,
        }
    }

    /// Reads the next clause into `tree`. Nothing at the end of the text.
    pub fn clause(&mut self, tree: &mut Tree, pool: &mut Pool, dialect: &Dialect) -> Option<Result<(), Problem>> {
        if self.token.lexeme == Lexeme::End {
            return None;
        }
        tree.clear();
        self.operands.clear();
        self.pending.clear();
        self.open.clear();
        if !self.var_numbers.is_empty() {
            self.var_numbers = Map::default();
        }
        let start = self.token.span;
        let outcome = self.term(&mut Context { tree, pool, dialect });
        if !core::mem::take(&mut self.at_next_clause) {
            while !matches!(self.token.lexeme, Lexeme::FullStop | Lexeme::End) {
                self.advance(pool);
            }
            self.lexer.problem = None;
            self.advance(pool);
        }
        tree.span = start.to(self.previous);
        Some(outcome)
    }

    fn advance(&mut self, pool: &mut Pool) -> Token {
        let token = core::mem::replace(&mut self.token, self.lexer.token(pool));
        if token.lexeme != Lexeme::End {
            self.previous = token.span;
        }
        token
    }

    fn peek(&self, pool: &mut Pool) -> Token {
        self.token_after(self.token, pool)
    }

    fn token_after(&self, token: Token, pool: &mut Pool) -> Token {
        let mut ahead = Lexer::new("");
        ahead.cursor = Cursor { at: token.span.end as usize, ..self.lexer.cursor };
        ahead.token(pool)
    }

    fn at(&self, span: Span, problem: Problem) -> Problem {
        problem.at(Place { source: self.source, span })
    }

    fn written(&self, span: Span) -> String {
        self.lexer.cursor.text[span.range()].chars().take(40).collect()
    }

    fn term(&mut self, cx: &mut Context) -> Result<(), Problem> {
        loop {
            while !self.operand(cx)? {}
            while !self.operator(cx)? {
                if self.open.is_empty() && self.is_at_end() {
                    return self.reduce(cx.tree, u16::MAX);
                }
                self.close(cx)?;
            }
        }
    }

    fn is_at_end(&self) -> bool {
        let stop_is_optional = matches!(self.source, Source::Goal | Source::Options);
        self.token.lexeme == Lexeme::FullStop || self.token.lexeme == Lexeme::End && stop_is_optional
    }

    fn push(&mut self, id: Id) -> Result<bool, Problem> {
        self.operands.push((id, 0));
        Ok(true)
    }

    fn enter(&mut self, bracket: Bracket, token: Span) -> Result<bool, Problem> {
        if self.open.len() == MAX_NESTING {
            return Err(self.at(token, Problem::error("brackets are nested more than 1,000 deep")));
        }
        self.open.push(Open { bracket, token, operands: self.operands.len(), pending: self.pending.len() });
        Ok(false)
    }

    fn is_inside(&self, bracket: Bracket) -> bool {
        self.open.last().is_some_and(|open| open.bracket == bracket)
    }

    /// Reads an operand and returns true, or reads what opens one and returns false.
    fn operand(&mut self, cx: &mut Context) -> Result<bool, Problem> {
        if !self.starts_term(self.token) {
            return Err(self.expected_term());
        }
        let Token { lexeme, span, .. } = self.advance(cx.pool);
        let bracket_follows = self.token.lexeme == Lexeme::Punctuation('(');
        match lexeme {
            Lexeme::Int(_) | Lexeme::Float(_) => self.number(cx, lexeme, span, false),
            Lexeme::Var(name) => {
                let known = self.var_numbers.get(&name).copied();
                if known.is_none() && cx.pool.name(name) != "_" {
                    self.var_numbers.insert(name, cx.tree.vars.len());
                }
                known.inspect(|&var| cx.tree.vars[var].uses += 1);
                self.push(match known {
                    Some(var) => cx.tree.leaf(Kind::Var(var), span),
                    None => cx.tree.variable(name, span),
                })
            }
            Lexeme::Signed(name) if cx.pool.sign(name).is_some_and(|sign| sign.kind == SymbolKind::Value) => {
                self.push(cx.tree.leaf(Kind::Atomic(Cell::new(Tag::Symbol, name.0 as usize)), span))
            }
            Lexeme::Name(name) | Lexeme::Quoted(name) | Lexeme::Signed(name)
                if bracket_follows && self.takes_arguments(lexeme) =>
            {
                self.advance(cx.pool);
                self.enter(Bracket::Arguments(name), span)
            }
            Lexeme::Name(name) => self.name(cx, name, span),
            Lexeme::Quoted(name) | Lexeme::Signed(name) | Lexeme::Implication(name) => {
                self.push(cx.tree.atom(name, span))
            }
            Lexeme::Punctuation('(') => self.enter(Bracket::Round, span),
            Lexeme::Punctuation('$') => self.enter(Bracket::Dollar, span),
            _ => {
                let is_list = lexeme == Lexeme::Punctuation('[');
                let (bracket, empty) =
                    if is_list { (Bracket::List, atoms::NIL) } else { (Bracket::Curly, atoms::BRACES) };
                if self.token.lexeme != Lexeme::Punctuation(bracket.closer()) {
                    return self.enter(bracket, span);
                }
                let span = span.to(self.advance(cx.pool).span);
                self.push(cx.tree.atom(empty, span))
            }
        }
    }

    fn takes_arguments(&self, name: Lexeme) -> bool {
        self.token.glued || matches!(name, Lexeme::Signed(_))
    }

    fn starts_term(&self, token: Token) -> bool {
        match token.lexeme {
            Lexeme::Punctuation('$') => !self.is_inside(Bracket::Dollar),
            Lexeme::Punctuation(c) => matches!(c, '(' | '[' | '{'),
            Lexeme::FullStop | Lexeme::End | Lexeme::Invalid => false,
            _ => true,
        }
    }

    /// Whether a token is more likely to start an operand than to continue a term.
    fn starts_operand(&self, token: Token, cx: &Context) -> bool {
        let after = Cursor { at: token.span.end as usize, ..self.lexer.cursor };
        match token.lexeme {
            Lexeme::Name(name) => {
                let roles = cx.dialect.operators.roles(name);
                roles.infix.is_none() || roles.prefix.is_some() || after.sees(|c| c == '(')
            }
            Lexeme::Signed(name) if self.is_inside(Bracket::List) && cx.pool.name(name).starts_with('|') => {
                !token.glued && cx.dialect.connectives.contains(&name) && after.sees(|c| c == '(')
            }
            Lexeme::Signed(name) => {
                cx.pool.sign(name).and_then(|sign| Operator::of_connective(sign.kind)).is_none()
                    || after.sees(|c| c == '(')
            }
            _ => self.starts_term(token),
        }
    }

    fn number(&mut self, cx: &mut Context, lexeme: Lexeme, span: Span, negative: bool) -> Result<bool, Problem> {
        let cell = match lexeme {
            Lexeme::Int(value) => {
                let value = i64::try_from(if negative { -i128::from(value) } else { value.into() });
                cx.pool.int(value.map_err(|_| self.at(span, too_large_an_integer()))?)
            }
            Lexeme::Float(value) => Cell::float(if negative { -value } else { value }),
            _ => return Err(self.expected_term()),
        };
        self.push(cx.tree.leaf(Kind::Atomic(cell), span))
    }

    fn name(&mut self, cx: &mut Context, name: Atom, span: Span) -> Result<bool, Problem> {
        if name == atoms::MINUS && self.token.glued && matches!(self.token.lexeme, Lexeme::Int(_) | Lexeme::Float(_)) {
            let digits = self.advance(cx.pool);
            return self.number(cx, digits.lexeme, span.to(digits.span), true);
        }
        match cx.dialect.operators.roles(name).prefix {
            Some(operator) if self.starts_operand(self.token, cx) => {
                let name = if name == atoms::RULE { atoms::CLAUSE } else { name };
                self.pending.push(Pending { name, operator, token: span, arity: 1 });
                Ok(false)
            }
            _ => self.push(cx.tree.atom(name, span)),
        }
    }

    /// Reads an infix operator or a separator, after any postfix operators. False if there is none.
    fn operator(&mut self, cx: &mut Context) -> Result<bool, Problem> {
        loop {
            let token = self.token.span;
            match self.token.lexeme {
                Lexeme::Name(name) => {
                    if let Some(label) = self.neck(cx, name) {
                        return self.enter_body(cx, token, label);
                    }
                    let roles = cx.dialect.operators.roles(name);
                    if let Some(operator) = roles.postfix
                        && (roles.infix.is_none() || !self.starts_term(self.peek(cx.pool)))
                    {
                        self.reduce(cx.tree, operator.left)?;
                        self.pending.push(Pending { name, operator, token, arity: 1 });
                        self.apply(cx.tree)?;
                        self.advance(cx.pool);
                        continue;
                    }
                    let Some(operator) = roles.infix else { return Ok(false) };
                    self.advance(cx.pool);
                    let is_test = matches!(self.source, Source::Tests | Source::Validation) && self.open.is_empty();
                    if name == atoms::THEN && is_test && self.pending.first().is_none_or(|p| p.name != atoms::EXPECTS) {
                        return self.infix(cx.tree, atoms::EXPECTS, Operator::EXPECTS, token);
                    }
                    return self.infix(cx.tree, name, operator, token);
                }
                Lexeme::Implication(name) if self.is_at_neck() => {
                    let label = cx.tree.atom(name, token);
                    return self.enter_body(cx, token, Some(label));
                }
                Lexeme::Signed(name) => return self.connective(cx, name),
                Lexeme::Punctuation(',') => {
                    self.advance(cx.pool);
                    return match self.open.last().map(|open| open.bracket) {
                        Some(Bracket::Arguments(_) | Bracket::List) => self.reduce(cx.tree, u16::MAX).map(|()| true),
                        Some(Bracket::ListTail) => Err(self.at(token, Problem::error("a list ends after its tail"))),
                        _ => self.infix(cx.tree, atoms::COMMA, Operator::CONJUNCTION, token),
                    };
                }
                _ => return Ok(false),
            }
        }
    }

    fn infix(&mut self, tree: &mut Tree, name: Atom, mut operator: Operator, token: Span) -> Result<bool, Problem> {
        // `a ~ b = 0.5` is a clause form, though its operators have one priority.
        if name == atoms::EQUALS {
            self.reduce(tree, operator.left)?;
            operator.left += u16::from(self.pending.last().is_some_and(|pending| pending.name == atoms::SIMILAR));
        }
        self.reduce(tree, operator.left)?;
        self.pending.push(Pending { name, operator, token, arity: 2 });
        Ok(true)
    }

    /// Applies the waiting operators in the innermost bracket, up to this priority.
    #[inline]
    fn reduce(&mut self, tree: &mut Tree, priority: u16) -> Result<(), Problem> {
        let floor = self.open.last().map_or(0, |open| open.pending);
        while self.pending[floor..].last().is_some_and(|pending| pending.operator.priority <= priority) {
            self.apply(tree)?;
        }
        Ok(())
    }

    fn apply(&mut self, tree: &mut Tree) -> Result<(), Problem> {
        let Some(Pending { name, operator, token, arity }) = self.pending.pop() else { return Ok(()) };
        let (last, priority) = self.operands[self.operands.len() - 1];
        // As in other Prologs, a prefix operator may start an operand whatever its priority: `X = \+ a`.
        if priority > operator.right && tree.args(last).len() > 1 {
            let (outer, inner) = (self.written(token), self.written(tree.nodes[last].token));
            let problem = Problem::error(format!("`{inner}` cannot follow `{outer}` without brackets"));
            let help = match operator.priority {
                1200.. => "is the full stop of the clause before it missing?",
                _ => "add brackets, or a comma between two goals",
            };
            return Err(self.at(tree.nodes[last].token, problem.help(help)));
        }
        let first = self.operands.len() - arity;
        let start = tree.span(self.operands[first].0).start.min(token.start);
        let id = self.compound(tree, name, first, Span { start, end: tree.span(last).end.max(token.end) }, token);
        self.operands.push((id, operator.priority));
        Ok(())
    }

    /// Takes the operands from `first` on as arguments.
    fn compound(&mut self, tree: &mut Tree, name: Atom, first: usize, span: Span, token: Span) -> Id {
        self.args.clear();
        self.args.extend(self.operands.drain(first..).map(|(id, _)| id));
        tree.compound(name, &self.args, span, token)
    }

    fn close(&mut self, cx: &mut Context) -> Result<(), Problem> {
        let Some(&Open { bracket, token, operands: first, .. }) =
            self.open.last().filter(|open| self.token.lexeme == Lexeme::Punctuation(open.bracket.closer()))
        else {
            return Err(self.expected_operator(cx));
        };
        self.reduce(cx.tree, u16::MAX)?;
        self.open.pop();
        let closer = self.advance(cx.pool).span;
        let (tree, span) = (&mut *cx.tree, token.to(closer));
        let id = match bracket {
            Bracket::Arguments(_) if self.operands.len() - first > MAX_ARITY => {
                return Err(self.at(token, Problem::error(format!("a term has at most {MAX_ARITY} arguments"))));
            }
            Bracket::Arguments(name) => self.compound(tree, name, first, span, token),
            Bracket::Curly => self.compound(tree, atoms::BRACES, first, span, token),
            Bracket::Dollar => self.compound(tree, atoms::CRISP, first, span, token),
            _ => {
                if bracket == Bracket::List {
                    self.operands.push((tree.atom(atoms::NIL, closer), 0));
                }
                let cons = |tail, item| tree.compound(atoms::CONS, &[item, tail], tree.span(item).to(closer), token);
                let id = self.operands.drain(first..).rev().map(|(id, _)| id).reduce(cons).unwrap_or_default();
                tree.nodes[id].span = span;
                id
            }
        };
        self.operands.push((id, 0));
        Ok(())
    }
}
