//! Tokens to trees, by operator precedence on explicit stacks. After an error it goes on at the next clause.
//!
//! This is Dijkstra's shunting yard. `operands` holds the finished terms, `pending` the operators that wait for their
//! right operand, and `open` the brackets. An operator first applies the pending ones that bind tighter, and then waits
//! itself; a closing bracket applies all that have come since it was opened. Nothing recurses, however deep the text.

mod errors;
mod floper;
mod labels;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::labels::Neck;
use super::chars::Cursor;
use super::grammar;
use super::lexer::{Lexeme, Lexer, Token};
use super::literal::too_large_an_integer;
use super::operators::{Operator, Operators};
use super::tree::{Form, Id, Kind, Tree};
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
    /// Whether the program or its lattice has a meaning of its own for `{…}`, which is otherwise FLOPER's.
    pub has_own_braces: bool,
}

impl Dialect {
    /// Before any declaration, and with no lattice.
    pub fn standard(pool: &mut Pool) -> Self {
        Self { operators: Operators::standard(pool), ..Self::default() }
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
    /// How many operands there were when it was opened.
    operands: usize,
    /// The same for the pending operators.
    pending: usize,
}

/// A finished term.
#[derive(Clone, Copy)]
struct Operand {
    id: Id,
    /// That of its outermost operator.
    priority: u16,
}

impl Operand {
    /// One that no operator holds together, so that it may stand anywhere.
    fn primary(id: Id) -> Self {
        Self { id, priority: 0 }
    }
}

/// What has to come after the tokens that have just been read.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Operand,
    /// An operator or a separator, or else a closing bracket or the end.
    Operator,
    /// No operator is there, so a closing bracket or the end.
    Closer,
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
    operands: Vec<Operand>,
    pending: Vec<Pending>,
    open: Vec<Open>,
    var_numbers: Map<Atom, usize>,
    args: Vec<Id>,
    /// Whether the error just raised was a missing full stop, so that the next clause starts here.
    at_next_clause: bool,
    /// The dollar sign that has opened a block of Prolog clauses.
    block: Option<Span>,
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
            block: None,
        }
    }

    /// Reads the next clause into `tree`. Nothing at the end of the text.
    pub fn clause(&mut self, tree: &mut Tree, pool: &mut Pool, dialect: &Dialect) -> Option<Result<(), Problem>> {
        self.pass_dollars(pool);
        if self.token.lexeme == Lexeme::End {
            return self.unclosed_block().map(Err);
        }
        tree.clear();
        self.operands.clear();
        self.pending.clear();
        self.open.clear();
        if !self.var_numbers.is_empty() {
            self.var_numbers = Map::default();
        }
        let start = self.token.span;
        let outcome = self.term(&mut Context { tree, pool, dialect }).and_then(|()| self.expand(tree, pool));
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

    /// Turns a grammar rule, or a clause in a block of Prolog, into the rule that it stands for.
    fn expand(&self, tree: &mut Tree, pool: &mut Pool) -> Result<(), Problem> {
        if tree.form == Form::Grammar {
            let text = self.lexer.cursor.text;
            return grammar::translate(tree, pool, text).map_err(|(problem, span)| self.at(span, problem));
        }
        if self.block.is_some() {
            floper::brace_body(tree);
        }
        Ok(())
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
        let mut next = Next::Operand;
        loop {
            next = match next {
                Next::Operand => self.operand(cx)?,
                Next::Operator => self.operator(cx)?,
                Next::Closer if self.open.is_empty() && self.is_at_end() => return self.reduce_all(cx.tree),
                Next::Closer => self.close(cx)?,
            };
        }
    }

    fn is_at_end(&self) -> bool {
        let stop_is_optional = matches!(self.source, Source::Goal | Source::Options);
        self.token.lexeme == Lexeme::FullStop || self.token.lexeme == Lexeme::End && stop_is_optional
    }

    fn push(&mut self, id: Id) -> Result<Next, Problem> {
        self.operands.push(Operand::primary(id));
        Ok(Next::Operator)
    }

    fn enter(&mut self, bracket: Bracket, token: Span) -> Result<Next, Problem> {
        if self.open.len() == MAX_NESTING {
            return Err(self.at(token, Problem::error("brackets are nested more than 1,000 deep")));
        }
        self.open.push(Open { bracket, token, operands: self.operands.len(), pending: self.pending.len() });
        Ok(Next::Operand)
    }

    fn is_inside(&self, bracket: Bracket) -> bool {
        self.open.last().is_some_and(|open| open.bracket == bracket)
    }

    /// Reads an operand, or what opens one: a bracket or a prefix operator.
    fn operand(&mut self, cx: &mut Context) -> Result<Next, Problem> {
        if !self.starts_term(self.token) {
            return Err(self.expected_term());
        }
        let Token { lexeme, span, .. } = self.advance(cx.pool);
        let bracket_follows = self.token.lexeme == Lexeme::Punctuation('(');
        match lexeme {
            Lexeme::Int(_) | Lexeme::Float(_) => self.number(cx, lexeme, span, false),
            Lexeme::Var(name) => self.variable(cx, name, span),
            Lexeme::Signed(name) if cx.pool.sign(name).is_some_and(|sign| sign.kind == SymbolKind::Value) => {
                self.push(cx.tree.leaf(Kind::Atomic(Cell::new(Tag::Symbol, name.0 as usize)), span))
            }
            Lexeme::Name(name) | Lexeme::Quoted(name) | Lexeme::Signed(name)
                if bracket_follows && self.takes_arguments(lexeme, cx) =>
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
            Lexeme::Punctuation('[') => self.enter_unless_empty(cx, Bracket::List, atoms::NIL, span),
            // `starts_term` lets nothing else through but a brace.
            _ => self.enter_unless_empty(cx, Bracket::Curly, atoms::BRACES, span),
        }
    }

    /// With nothing in it, the bracket is the atom `empty`.
    fn enter_unless_empty(
        &mut self,
        cx: &mut Context,
        bracket: Bracket,
        empty: Atom,
        span: Span,
    ) -> Result<Next, Problem> {
        if self.token.lexeme != Lexeme::Punctuation(bracket.closer()) {
            return self.enter(bracket, span);
        }
        let closer = self.advance(cx.pool).span;
        self.push(cx.tree.atom(empty, span.to(closer)))
    }

    fn variable(&mut self, cx: &mut Context, name: Atom, span: Span) -> Result<Next, Problem> {
        if let Some(&var) = self.var_numbers.get(&name) {
            cx.tree.vars[var].uses += 1;
            return self.push(cx.tree.leaf(Kind::Var(var), span));
        }
        // Each `_` is a variable of its own.
        if cx.pool.name(name) != "_" {
            self.var_numbers.insert(name, cx.tree.vars.len());
        }
        self.push(cx.tree.variable(name, span))
    }

    /// Whether the bracket that is next holds the arguments of a name. As in FLOPER, a space may come between them.
    fn takes_arguments(&self, name: Lexeme, cx: &Context) -> bool {
        match name {
            _ if self.token.glued => true,
            Lexeme::Name(name) if self.prefix_operator(name, cx).is_some() => false,
            Lexeme::Name(_) | Lexeme::Quoted(_) => !self.token.starts_line,
            _ => true,
        }
    }

    /// The operator that a name is here, at the start of an operand.
    fn prefix_operator(&self, name: Atom, cx: &Context) -> Option<Operator> {
        let starts_directive = self.operands.is_empty()
            && matches!(&self.pending[..], [first] if first.name == atoms::CLAUSE)
            && self.source != Source::Goal;
        cx.dialect.operators.roles(name).prefix.or_else(|| match name {
            atoms::GUARDS if self.token.lexeme == Lexeme::Punctuation('(') => Some(Operator::GUARDS),
            _ if starts_directive && matches!(cx.pool.name(name), "table" | "initialization" | "multifile") => {
                Some(Operator::DIRECTIVE)
            }
            _ => None,
        })
    }

    fn starts_term(&self, token: Token) -> bool {
        match token.lexeme {
            Lexeme::Punctuation('$') => !self.is_inside(Bracket::Dollar) && self.block.is_none(),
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

    fn number(&mut self, cx: &mut Context, lexeme: Lexeme, span: Span, negative: bool) -> Result<Next, Problem> {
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

    fn name(&mut self, cx: &mut Context, name: Atom, span: Span) -> Result<Next, Problem> {
        if name == atoms::MINUS && self.token.glued && matches!(self.token.lexeme, Lexeme::Int(_) | Lexeme::Float(_)) {
            let digits = self.advance(cx.pool);
            return self.number(cx, digits.lexeme, span.to(digits.span), true);
        }
        match self.prefix_operator(name, cx) {
            Some(operator) if self.starts_operand(self.token, cx) => {
                let name = if name == atoms::RULE { atoms::CLAUSE } else { name };
                self.pending.push(Pending { name, operator, token: span, arity: 1 });
                Ok(Next::Operand)
            }
            _ => self.push(cx.tree.atom(name, span)),
        }
    }

    /// Reads an operator or a separator, if there is one.
    fn operator(&mut self, cx: &mut Context) -> Result<Next, Problem> {
        let token = self.token.span;
        match self.token.lexeme {
            _ if self.is_beside_braces(cx) => {
                self.infix(cx.tree, atoms::COMMA, Operator::BESIDE, Span { end: token.start, ..token })
            }
            Lexeme::Name(name) => match self.neck(cx, name) {
                Some(neck) => self.enter_body(cx, token, neck),
                None => self.named_operator(cx, name),
            },
            Lexeme::Implication(name) if self.is_at_neck() => {
                let label = cx.tree.atom(name, token);
                self.enter_body(cx, token, Neck::Labelled(label))
            }
            Lexeme::Signed(name) => self.connective(cx, name),
            Lexeme::Punctuation(',') => self.comma(cx),
            _ => Ok(Next::Closer),
        }
    }

    fn named_operator(&mut self, cx: &mut Context, name: Atom) -> Result<Next, Problem> {
        let token = self.token.span;
        let roles = cx.dialect.operators.roles(name);
        if let Some(operator) = roles.postfix
            && (roles.infix.is_none() || !self.starts_term(self.peek(cx.pool)))
        {
            self.reduce(cx.tree, operator.left)?;
            self.pending.push(Pending { name, operator, token, arity: 1 });
            self.apply(cx.tree)?;
            self.advance(cx.pool);
            return Ok(Next::Operator);
        }
        let Some(operator) = roles.infix else { return Ok(Next::Closer) };
        self.advance(cx.pool);
        if name == atoms::THEN && self.is_at_expectation() {
            return self.infix(cx.tree, atoms::EXPECTS, Operator::EXPECTS, token);
        }
        self.infix(cx.tree, name, operator, token)
    }

    /// In a test case, the first `->` outside brackets follows the expected degree. Any other is Prolog's.
    fn is_at_expectation(&self) -> bool {
        matches!(self.source, Source::Tests | Source::Validation)
            && self.open.is_empty()
            && self.pending.first().is_none_or(|pending| pending.name != atoms::EXPECTS)
    }

    /// A comma separates arguments and items, and is a conjunction anywhere else.
    fn comma(&mut self, cx: &mut Context) -> Result<Next, Problem> {
        let token = self.advance(cx.pool).span;
        match self.open.last().map(|open| open.bracket) {
            Some(Bracket::Arguments(_) | Bracket::List) => {
                self.reduce_all(cx.tree)?;
                Ok(Next::Operand)
            }
            Some(Bracket::ListTail) => Err(self.at(token, Problem::error("a list ends after its tail"))),
            _ => self.infix(cx.tree, atoms::COMMA, Operator::CONJUNCTION, token),
        }
    }

    fn infix(&mut self, tree: &mut Tree, name: Atom, mut operator: Operator, token: Span) -> Result<Next, Problem> {
        // `a ~ b = 0.5` is a clause form, though its operators have one priority.
        if name == atoms::EQUALS {
            self.reduce(tree, operator.left)?;
            operator.left += u16::from(self.pending.last().is_some_and(|pending| pending.name == atoms::SIMILAR));
        }
        self.reduce(tree, operator.left)?;
        self.pending.push(Pending { name, operator, token, arity: 2 });
        Ok(Next::Operand)
    }

    /// Applies all of the waiting operators in the innermost bracket.
    fn reduce_all(&mut self, tree: &mut Tree) -> Result<(), Problem> {
        self.reduce(tree, u16::MAX)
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
        let Operand { id: last, priority } = self.operands[self.operands.len() - 1];
        // As in other Prologs, a prefix operator may start an operand whatever its priority: `X = \+ a`.
        if priority > operator.right && tree.args(last).len() > 1 {
            let outer = self.written(token);
            let inner = self.written(tree.nodes[last].token);
            let problem = Problem::error(format!("`{inner}` cannot follow `{outer}` without brackets"));
            let help = match operator.priority {
                1200.. => "is the full stop of the clause before it missing?",
                _ => "add brackets, or a comma between two goals",
            };
            return Err(self.at(tree.nodes[last].token, problem.help(help)));
        }
        let first = self.operands.len() - arity;
        let start = tree.span(self.operands[first].id).start.min(token.start);
        let id = self.compound(tree, name, first, Span { start, end: tree.span(last).end.max(token.end) }, token);
        self.operands.push(Operand { id, priority: operator.priority });
        Ok(())
    }

    /// Takes the operands from `first` on as arguments.
    fn compound(&mut self, tree: &mut Tree, name: Atom, first: usize, span: Span, token: Span) -> Id {
        self.args.clear();
        self.args.extend(self.operands.drain(first..).map(|operand| operand.id));
        tree.compound(name, &self.args, span, token)
    }

    /// Reads the innermost bracket's closer, and makes one operand of all that is in it.
    fn close(&mut self, cx: &mut Context) -> Result<Next, Problem> {
        let Some(&Open { bracket, token, operands: first, .. }) =
            self.open.last().filter(|open| self.token.lexeme == Lexeme::Punctuation(open.bracket.closer()))
        else {
            return Err(self.expected_operator(cx));
        };
        self.reduce_all(cx.tree)?;
        self.open.pop();
        let closer = self.advance(cx.pool).span;
        let span = token.to(closer);
        let tree = &mut *cx.tree;
        let id = match bracket {
            Bracket::Arguments(_) if self.operands.len() - first > MAX_ARITY => {
                return Err(self.at(token, Problem::error(format!("a term has at most {MAX_ARITY} arguments"))));
            }
            Bracket::Arguments(name) => self.compound(tree, name, first, span, token),
            Bracket::Curly => self.compound(tree, atoms::BRACES, first, span, token),
            Bracket::Dollar => self.compound(tree, atoms::CRISP, first, span, token),
            Bracket::Round => self.pop_operand(),
            Bracket::List => {
                let end = tree.atom(atoms::NIL, closer);
                self.list(tree, first, end, token, closer)
            }
            Bracket::ListTail => {
                let tail = self.pop_operand();
                self.list(tree, first, tail, token, closer)
            }
        };
        if matches!(bracket, Bracket::Round | Bracket::List | Bracket::ListTail) {
            tree.nodes[id].span = span;
        }
        self.push(id)
    }

    fn pop_operand(&mut self) -> Id {
        self.operands.pop().map(|operand| operand.id).unwrap_or_default()
    }

    /// Takes the operands from `first` on as the items before a tail.
    fn list(&mut self, tree: &mut Tree, first: usize, tail: Id, opener: Span, closer: Span) -> Id {
        let mut list = tail;
        for item in self.operands.drain(first..).rev() {
            list = tree.compound(atoms::CONS, &[item.id, list], tree.span(item.id).to(closer), opener);
        }
        list
    }
}
