//! From a table's columns to examples. Rows, columns and categories are put in an order of their own, so that the
//! model does not depend on the table's.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::convert::identity;

use super::examples::{Cells, EMPTY, Examples, Outcomes, picked};
use crate::data::{ColumnKind, LearnOptions, ModelTarget, TargetKind};
use crate::hash::{Map, Set, splitmix64};
use crate::problem::Problem;
use crate::table::{
    Column, Outcome, Roles, Value, category_text, comparable, error, folded, held_out_share, listed, matches, shown,
    warning,
};

const DEFAULT_CONDITIONS: u32 = 12;
const MAX_CONDITIONS: u32 = 100;
const MAX_CLASSES: usize = 100;
/// So many whole numbers, each in this many rows on average, are codes of classes.
const MAX_CODES: usize = 10;
const ROWS_PER_CODE: usize = 3;
/// A column's rarer texts count as empty cells. With those, the members of a set fit in 128 bits.
const MAX_CATEGORIES: usize = 100;
/// A column with more texts than this, most of which occur once, holds names or notes.
const FEW_TEXTS: usize = 20;
/// Sums of squares of greater numbers would overflow.
const LARGEST_NUMBER: f64 = 1e100;
/// The last words of headings of row numbers.
const COUNTERS: [&str; 6] = ["id", "index", "row", "rowid", "rownames", "no"];

pub struct Dataset {
    pub examples: Examples,
    pub labels: Labels,
    /// The most conditions for each class.
    pub conditions: usize,
    /// Each example's row in the table.
    places: Vec<usize>,
}

/// The table's words for what the examples hold as numbers.
pub struct Labels {
    pub target: ModelTarget,
    pub inputs: Vec<InputLabels>,
    pub key: Option<String>,
}

pub struct InputLabels {
    pub heading: String,
    /// The empty text, and then the others, commonest first. A column of numbers has none.
    pub categories: Vec<String>,
}

impl Dataset {
    /// Errors in single columns do not stop it, so that all of them are added to `problems`.
    pub fn new(columns: &[Column], options: &LearnOptions, problems: &mut Vec<Problem>) -> Outcome<Self> {
        held_out_share(options.holdout.unwrap_or(0.0))?;
        let conditions = options.conditions.unwrap_or(DEFAULT_CONDITIONS);
        if !(1..=MAX_CONDITIONS).contains(&conditions) {
            let problem = Problem::error(format!("cannot learn with {conditions} conditions for each class"));
            return Err(problem.help(format!("give a number from 1 to {MAX_CONDITIONS}")));
        }
        let roles = Roles::new(columns, &options.target, options.key.as_deref(), &options.ignore)?;
        let rows = rows_with_target(roles.target, problems)?;
        let (target, outcomes) = outcomes(&roles, &rows, options.kind, problems)?;

        let mut used: Vec<_> = roles.others.iter().copied().filter(|column| is_useful(column, problems)).collect();
        if used.is_empty() {
            let problem = error(format!("there is no column to predict {} from", shown(&target.column)));
            return Err(problem.help("the table needs another column that is not the key, and is not ignored"));
        }
        problems.extend(used.iter().filter_map(|column| unreadable(column).or_else(|| column.doubt())));
        problems.extend(empty_cells(&used));
        used.sort_by_cached_key(|column| comparable(&column.name));
        let (inputs, cells) = used.iter().map(|column| input(column, &rows, problems)).unzip();

        let examples = Examples { inputs: cells, outcomes };
        let mut order: Vec<_> = (0..rows.len()).collect();
        // The order decides which rows are held back, so a number's last digits, which a spreadsheet drops, only break ties.
        order.sort_by_cached_key(|&row| {
            (fingerprint(&examples, row, leading_digits), fingerprint(&examples, row, identity))
        });
        Ok(Self {
            examples: examples.select(&order),
            labels: Labels { target, inputs, key: roles.key.map(|key| key.name.clone()) },
            conditions: conditions as usize,
            places: order,
        })
    }

    pub fn in_table_order(&self, rows: &[usize]) -> Vec<usize> {
        let mut rows = rows.to_vec();
        rows.sort_by_key(|&row| self.places[row]);
        rows
    }
}

fn rows_with_target(target: &Column, problems: &mut Vec<Problem>) -> Outcome<Vec<usize>> {
    let name = shown(&target.name);
    let (gaps, rows): (Vec<_>, Vec<_>) = (0..target.cells.len()).partition(|&row| target.is_missing(row));
    if rows.is_empty() {
        return Err(error(format!("the target column {name} has no values")));
    }
    if let Some(&first) = gaps.first() {
        let message = match gaps.len() {
            1 => format!("1 row has no {name}, and is left out"),
            count => format!("{count} rows have no {name}, and are left out"),
        };
        problems.push(target.at(first, warning(message)));
    }
    Ok(rows)
}

fn outcomes(
    roles: &Roles,
    rows: &[usize],
    kind: Option<TargetKind>,
    problems: &mut Vec<Problem>,
) -> Outcome<(ModelTarget, Outcomes)> {
    let column = roles.target;
    let name = shown(&column.name);
    let target = |kind, classes| ModelTarget { column: column.name.clone(), kind, classes };
    let (mut names, mut classes) = classes(column, rows);
    if let Some(value) = roles.value {
        (names, classes) = one_against_rest(&names, &classes, &picked(&matches(column, value)?, rows));
    }
    if names.len() < 2 {
        let problem = error(format!("every row has {} in the target column {name}", shown(&names[0])));
        return Err(problem.help("learning needs rows with different values"));
    }

    let is_numeric = column.kind == ColumnKind::Number && roles.value.is_none();
    let is_whole = |&row: &usize| column.number(row).is_some_and(|number| number == libm::round(number));
    let are_codes = names.len() <= MAX_CODES.min(rows.len() / ROWS_PER_CODE) && rows.iter().all(is_whole);
    // Where the numbers are classes, one such as "3+" may stand among them.
    let is_mixed = names.len() <= MAX_CODES && column.find(|value| matches!(value, Value::Text)).is_some();
    let usual = if is_numeric && !are_codes && !is_mixed { TargetKind::Number } else { TargetKind::Classes };
    if kind.unwrap_or(usual) == TargetKind::Number {
        if !is_numeric {
            return Err(error(format!("the target {name} is one of classes, so it cannot be learned as a number")));
        }
        problems.extend(unreadable(column).or_else(|| column.doubt()));
        let numbers = rows.iter().map(|&row| column.number(row).unwrap_or_default()).collect();
        return Ok((target(TargetKind::Number, Vec::new()), Outcomes::Numbers(numbers)));
    }
    if names.len() > MAX_CLASSES {
        let problem =
            error(format!("the target column {name} has {} classes, and the limit is {MAX_CLASSES}", names.len()));
        return Err(problem.help(format!("choose one, as in {}", shown(&format!("{}={}", column.name, names[0])))));
    }
    problems.extend(column.second_spelling());
    let count = names.len();
    Ok((target(TargetKind::Classes, names), Outcomes::Classes(classes, count)))
}

/// The names of a column's values in order, and each row's among them. Equal numbers are one value, however spelt.
fn classes(column: &Column, rows: &[usize]) -> (Vec<String>, Vec<usize>) {
    let number = |row: usize| column.number(row).filter(|_| column.kind == ColumnKind::Number);
    let compare = |&left: &usize, &right: &usize| match (number(left), number(right)) {
        (Some(left), Some(right)) => left.total_cmp(&right),
        (None, None) => column.cells[left].text.cmp(column.cells[right].text),
        (left, right) => right.is_some().cmp(&left.is_some()),
    };
    let mut distinct = rows.to_vec();
    distinct.sort_by(compare);
    distinct.dedup_by(|left, right| compare(left, right).is_eq());
    let name = |&row: &usize| match (number(row), column.cells[row].text) {
        // A decimal comma is the file's spelling, not the class's.
        (Some(number), text) if text.contains(',') => number.to_string(),
        (_, text) => text.into(),
    };
    let class = |row: &usize| distinct.partition_point(|other| compare(other, row).is_lt());
    (distinct.iter().map(name).collect(), rows.iter().map(class).collect())
}

/// Two classes: the rows that match, and the rest, which keep their own name if they have only one.
fn one_against_rest(names: &[String], classes: &[usize], matches: &[bool]) -> (Vec<String>, Vec<usize>) {
    let names_where = |wanted: bool| {
        let mut found: Vec<_> = (0..classes.len()).filter(|&at| matches[at] == wanted).map(|at| classes[at]).collect();
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|class| names[class].clone()).collect::<Vec<_>>()
    };
    let mut both = names_where(true);
    both.truncate(1);
    match names_where(false) {
        others if others.len() > 1 => both.push(format!("not {}", both[0])),
        others => both.extend(others),
    }
    (both, matches.iter().map(|&is_match| usize::from(!is_match)).collect())
}

/// Whether a column could say anything about a new row. If it only seems to, a warning says why it is left out.
fn is_useful(column: &Column, problems: &mut Vec<Problem>) -> bool {
    let filled = || (0..column.cells.len()).filter(|&row| !column.is_missing(row));
    let are_mostly_distinct = || {
        let distinct = filled().map(|row| column.cells[row].text).collect::<Set<_>>().len();
        distinct > FEW_TEXTS && 2 * distinct > filled().count()
    };
    let last_word = folded(&column.name).rsplit(|c: char| !c.is_alphanumeric()).next().map(String::from);
    let is_counter = column.name.ends_with("Id") || last_word.is_some_and(|word| COUNTERS.contains(&&word[..]));
    let are_whole = || filled().all(|row| column.number(row).is_some_and(|number| number == libm::round(number)));
    let reason = match column.kind {
        ColumnKind::Text if are_mostly_distinct() => "most of its texts occur only once",
        ColumnKind::Number if is_counter && column.first_unnamed_row().is_none() && are_whole() => {
            "it numbers the rows"
        }
        _ => return filled().next().is_some(),
    };
    problems.extend(column.doubt().filter(|_| column.kind == ColumnKind::Text));
    problems.push(warning(format!("the column {} is left out, because {reason}", shown(&column.name))));
    false
}

/// A cell of a numeric column that an import could take, and learning cannot.
fn unreadable(column: &Column) -> Option<Problem> {
    let is_unreadable = |&row: &usize| {
        matches!(column.values[row], Value::Symbol) || column.number(row).is_some_and(|x| x.abs() > LARGEST_NUMBER)
    };
    let row = (0..column.cells.len()).find(is_unreadable).filter(|_| column.kind == ColumnKind::Number)?;
    let message = format!("cannot learn from {} in the column {}", shown(column.cells[row].text), shown(&column.name));
    Some(column.at(row, error(message).help("give a number up to 1e100, empty the cell, or ignore the column")))
}

fn empty_cells(columns: &[&Column]) -> Option<Problem> {
    let with_gaps: Vec<_> = columns.iter().filter(|column| column.missing() > 0).collect();
    let places = listed(with_gaps.iter().map(|column| format!("{} in {}", column.missing(), shown(&column.name))));
    let help = "where a column has few, they are read as its median or its commonest text";
    (!with_gaps.is_empty()).then(|| warning(format!("some cells are empty or NA: {places}")).help(help))
}

fn input(column: &Column, rows: &[usize], problems: &mut Vec<Problem>) -> (InputLabels, Cells) {
    let heading = column.name.clone();
    if column.kind == ColumnKind::Number {
        let numbers = rows.iter().map(|&row| column.number(row).unwrap_or(f64::NAN)).collect();
        return (InputLabels { heading, categories: Vec::new() }, Cells::Numbers(numbers));
    }
    let text = |row: usize| category_text(column.cells[row].text);
    let mut counts = Map::<&str, usize>::default();
    for &row in rows.iter().filter(|&&row| !column.is_missing(row)) {
        *counts.entry(text(row)).or_default() += 1;
    }
    let mut texts: Vec<_> = counts.keys().copied().collect();
    texts.sort_by_key(|&text| (Reverse(counts[text]), text));
    if texts.len() > MAX_CATEGORIES {
        let message =
            format!("only the {MAX_CATEGORIES} commonest of the {} texts in {} are used", texts.len(), shown(&heading));
        problems.push(warning(message).help("the others count as empty cells"));
        texts.truncate(MAX_CATEGORIES);
    }
    texts.insert(EMPTY, "");
    let numbers: Map<_, _> = texts.iter().copied().zip(0..).collect();
    let cells = rows.iter().map(|&row| numbers.get(text(row)).copied().unwrap_or(EMPTY)).collect();
    let categories = texts.iter().map(|&text| text.into()).collect();
    (InputLabels { heading, categories }, Cells::Categories(cells, texts.len()))
}

fn leading_digits(number: f64) -> f64 {
    format!("{number:.7e}").parse().unwrap_or(number)
}

/// A hash of a row's contents, which is the same on every platform.
fn fingerprint(examples: &Examples, row: usize, read: fn(f64) -> f64) -> u64 {
    let word = |cells: &Cells| match cells {
        Cells::Numbers(numbers) if numbers[row].is_nan() => 1,
        Cells::Numbers(numbers) => read(numbers[row]).to_bits(),
        Cells::Categories(categories, _) => categories[row] as u64,
    };
    let outcome = match &examples.outcomes {
        Outcomes::Classes(classes, _) => classes[row] as u64,
        Outcomes::Numbers(numbers) => read(numbers[row]).to_bits(),
    };
    let words = examples.inputs.iter().map(word).chain([outcome]);
    words.fold(0, |hash, word| splitmix64((hash ^ word) % u64::MAX))
}
