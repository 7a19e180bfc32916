//! The directives of `format`, as SWI-Prolog has them.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::{self, Vec};
use core::iter::repeat_n;
use core::str::Chars;

use super::output::{MAX_OUTPUT_BYTES, column_after};
use super::parameters::Quantity;
use super::{Flow, Machine, Signal};
use crate::program::World;
use crate::syntax::Writing;
use crate::term::{Cell, Number, Tag, atoms};

/// The width of a column that `~+` ends, unless it says.
const COLUMN_WIDTH: usize = 8;
/// The digits after the point that `~f` and `~e` give unless they say, and the most that they may ask for.
const DIGITS: usize = 6;
const MAX_DIGITS: usize = 1000;
/// What a text costs, in the units that count towards the limit on steps.
const WORK_PER_TEXT: usize = 8;
const WORK_PER_BYTE: usize = 2;

/// The text so far, and its column that is still open.
struct Page {
    text: String,
    column: usize,
    /// The column of the last stop. As in SWI-Prolog 9.0, a line end does not reset it.
    stop: usize,
    /// Where in the text `~t` has asked for padding since then, and with what.
    fills: Vec<(usize, char)>,
}

impl Page {
    fn write(&mut self, text: &str) {
        self.text += text;
        self.column = column_after(self.column, text);
        if text.contains('\n') {
            self.fills.clear();
        }
    }

    fn repeat(&mut self, character: char, count: usize) {
        self.write(&String::from_iter(repeat_n(character, count)));
    }

    /// Pads the open column until it ends at `target`. Its fills share the room, and the last ones take what is over.
    fn stop_at(&mut self, target: usize) {
        let mut room = target.saturating_sub(self.column);
        self.column += room;
        self.stop = self.column;
        if self.fills.is_empty() {
            self.fills.push((self.text.len(), ' '));
        }
        let open = self.text.split_off(self.fills[0].0);
        let start = self.text.len();
        let mut done = 0;
        let mut left = self.fills.len();
        for (at, fill) in self.fills.drain(..) {
            let share = room / left;
            self.text += &open[done..at - start];
            self.text.extend(repeat_n(fill, share));
            done = at - start;
            room -= share;
            left -= 1;
        }
        self.text += &open[done..];
    }
}

type Arguments = vec::IntoIter<Cell>;

impl Machine {
    /// The text for a template and its arguments, if it starts in this column. It ends soon after the limit on output.
    pub(super) fn format(&mut self, world: &mut World, template: Cell, args: Cell, column: usize) -> Flow<String> {
        let template = self.any_text(world, template)?;
        let args = self.heap.items(args).unwrap_or_else(|_| [args].into());
        let mut page = Page { text: String::new(), column, stop: 0, fills: Vec::new() };
        let outcome = self.fill(world, &mut page, &template, args.into_iter());
        // The work is done even if an error follows, which the program may catch.
        self.heap.work += WORK_PER_TEXT + WORK_PER_BYTE * (template.len() + page.text.len());
        outcome.map(|()| page.text)
    }

    fn fill(&mut self, world: &mut World, page: &mut Page, template: &str, mut args: Arguments) -> Flow {
        let mut rest = template.chars();
        while let Some(c) = rest.next() {
            if page.text.len() > MAX_OUTPUT_BYTES {
                break;
            }
            if c != '~' {
                page.write(c.encode_utf8(&mut [0; 4]));
                continue;
            }
            let count = self.count(world, &mut rest, &mut args)?;
            let Some(directive) = rest.next() else { return Err(self.format_error(world, "it ends in `~`")) };
            self.directive(world, page, directive, count, &mut args)?;
        }
        if args.next().is_some() && page.text.len() <= MAX_OUTPUT_BYTES {
            return Err(self.format_error(world, "too many arguments"));
        }
        Ok(())
    }

    /// Reads what may stand between `~` and its letter: digits, `*` for an argument, or a backquote and a character.
    fn count(&mut self, world: &mut World, rest: &mut Chars, args: &mut Arguments) -> Flow<Option<usize>> {
        let text = rest.as_str();
        if let Some(after) = text.strip_prefix('`') {
            *rest = after.chars();
            return Ok(rest.next().map(|c| c as usize));
        }
        let count = if text.starts_with('*') {
            rest.next();
            let count = self.integer_argument(world, args)?;
            Some(u64::try_from(count).map_err(|_| self.format_error(world, "a count is negative"))?)
        } else {
            let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
            *rest = after.chars();
            let digits = &text[..text.len() - after.len()];
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
        };
        Ok(count.map(|count| count.min(MAX_OUTPUT_BYTES as u64 + 1) as usize))
    }

    fn directive(
        &mut self,
        world: &mut World,
        page: &mut Page,
        directive: char,
        count: Option<usize>,
        args: &mut Arguments,
    ) -> Flow {
        match directive {
            '~' => page.write("~"),
            'n' => page.repeat('\n', count.unwrap_or(1)),
            'N' => page.repeat('\n', usize::from(page.column > 0)),
            't' => page.fills.push((page.text.len(), count.and_then(character).unwrap_or(' '))),
            '|' => page.stop_at(count.unwrap_or(page.column)),
            '+' => page.stop_at(page.stop + count.unwrap_or(COLUMN_WIDTH)),
            'c' => {
                let code = self.integer_argument(world, args)?;
                let found = usize::try_from(code).ok().and_then(character);
                let found = found.ok_or_else(|| self.format_error(world, "`~c` needs the code of a character"))?;
                page.repeat(found, count.unwrap_or(1));
            }
            'd' | 'D' => {
                let value = self.integer_argument(world, args)?;
                page.write(&decimal(value, count.unwrap_or(0).min(MAX_DIGITS), directive == 'D'));
            }
            'r' | 'R' => {
                let radix = count.filter(|radix| (2..=36).contains(radix));
                let radix = radix.ok_or_else(|| self.format_error(world, "`~r` needs a radix, as in `~16r`"))?;
                let digits = in_radix(self.integer_argument(world, args)?, radix as u64);
                page.write(&if directive == 'R' { digits.to_ascii_uppercase() } else { digits });
            }
            'w' | 'p' | 'q' | 'k' | 'a' | 's' | 'f' | 'e' | 'g' | 'i' => {
                let arg = self.argument(world, args)?;
                page.write(&self.show_argument(world, directive, count, arg)?);
            }
            _ => return Err(self.format_error(world, &format!("there is no directive `~{directive}`"))),
        }
        Ok(())
    }

    fn show_argument(&mut self, world: &mut World, directive: char, count: Option<usize>, arg: Cell) -> Flow<String> {
        Ok(match directive {
            'i' => String::new(),
            'a' if !arg.is(Tag::Symbol) => self.text(world, arg)?,
            's' => self.any_text(world, arg)?,
            'f' | 'e' | 'g' => {
                let digits = count.unwrap_or(DIGITS).min(MAX_DIGITS);
                match self.quantity(world, arg)? {
                    Quantity::Known(number) if directive == 'f' => fixed(number, digits),
                    Quantity::Known(number) if directive == 'g' => general(number.to_float(), digits.max(1)),
                    Quantity::Known(number) => scientific(number.to_float(), digits),
                    Quantity::Symbolic(_) => world.printer(&self.heap, true).show_as_prolog(arg, Writing::Plain),
                }
            }
            'p' | 'q' => world.printer(&self.heap, true).show_as_prolog(arg, Writing::Quoted),
            'k' => world.printer(&self.heap, true).show_as_prolog(arg, Writing::Canonical),
            _ => world.printer(&self.heap, true).show_as_prolog(arg, Writing::Plain),
        })
    }

    /// The text of an atom, or of a list of characters or codes.
    pub(super) fn any_text(&mut self, world: &mut World, term: Cell) -> Flow<String> {
        let is_list = term.is(Tag::Compound) || term == Cell::atom(atoms::NIL);
        if is_list { self.characters(world, term) } else { self.text(world, term) }
    }

    fn argument(&mut self, world: &mut World, args: &mut Arguments) -> Flow<Cell> {
        args.next().ok_or_else(|| self.format_error(world, "not enough arguments"))
    }

    fn integer_argument(&mut self, world: &mut World, args: &mut Arguments) -> Flow<i64> {
        let arg = self.argument(world, args)?;
        self.inspect(world, arg)?;
        match self.quantity(world, arg)? {
            Quantity::Known(Number::Int(value)) => Ok(value),
            _ => Err(self.type_error(world, "integer", arg)),
        }
    }

    fn format_error(&mut self, world: &mut World, reason: &str) -> Signal {
        let reason = self.atom(world, reason);
        self.error(world, "format", &[reason])
    }
}

fn character(code: usize) -> Option<char> {
    char::from_u32(code.try_into().ok()?)
}

/// An integer with a point before its last digits, and perhaps a comma between each three of the others.
fn decimal(value: i64, places: usize, is_grouped: bool) -> String {
    let digits = format!("{:0width$}", value.unsigned_abs(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let mut text = String::from(if value < 0 { "-" } else { "" });
    for (at, digit) in whole.char_indices() {
        if is_grouped && at > 0 && (whole.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    if places == 0 { text } else { format!("{text}.{fraction}") }
}

fn in_radix(value: i64, radix: u64) -> String {
    let mut digits = Vec::new();
    let mut rest = value.unsigned_abs();
    while rest > 0 || digits.is_empty() {
        digits.extend(char::from_digit((rest % radix) as u32, radix as u32));
        rest /= radix;
    }
    digits.extend((value < 0).then_some('-'));
    digits.into_iter().rev().collect()
}

fn fixed(number: Number, places: usize) -> String {
    match number {
        // As a float, a large one would lose digits.
        Number::Int(value) if places == 0 => value.to_string(),
        Number::Int(value) => format!("{value}.{:0places$}", 0),
        Number::Float(value) => format!("{value:.places$}"),
    }
}

/// As C writes it: the exponent has a sign, and at least two digits.
fn scientific(value: f64, places: usize) -> String {
    let text = format!("{value:.places$e}");
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    format!("{mantissa}e{:+03}", exponent.parse().unwrap_or(0))
}

/// C's `%g`: so many significant digits, without the zeros at their end. Only a large or tiny number has an exponent.
fn general(value: f64, digits: usize) -> String {
    let text = scientific(value, digits - 1);
    let Some((mantissa, exponent)) = text.split_once('e') else { return text };
    let power: isize = exponent.parse().unwrap_or(0);
    if (-4..digits as isize).contains(&power) {
        let places = (digits - 1).saturating_add_signed(-power);
        return without_last_zeros(&fixed(Number::Float(value), places)).into();
    }
    format!("{}e{exponent}", without_last_zeros(mantissa))
}

fn without_last_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}
