//! A tuning report as text.

use std::io::{self, Write};

use smalp_core::data::{CaseReport, Outlook, Status, TuneReport};
use unicode_width::UnicodeWidthStr;

/// With more cases than this, only the worst are listed.
const CASES_SHOWN: usize = 10;
const GOAL_WIDTH: usize = 60;
const COLUMN_GAP: usize = 2;

pub fn write(report: &TuneReport, prospects: Option<&Outlook>, out: &mut impl Write) -> io::Result<()> {
    let Some(deviation) = report.deviation.filter(|_| report.status != Status::Error) else {
        return match report.status {
            Status::Infeasible => writeln!(out, "No substitution meets the preconditions."),
            Status::Error => Ok(()),
            _ => writeln!(out, "Stopped before any substitution was found."),
        };
    };
    writeln!(out, "{}", verdict(report, deviation))?;
    let prospects = prospects.map(outlook).unwrap_or_default();
    for section in [prospects, symbols(report), ranking(report), cases(&report.cases), validation(report)] {
        if !section.is_empty() {
            write!(out, "\n{section}")?;
        }
    }
    Ok(())
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn verdict(report: &TuneReport, best: f64) -> String {
    let bound = report.lower_bound.unwrap_or(0.0);
    let among = match report.candidates {
        Some(count) if count < 1e9 => format!(" among {}", counted(count as usize, "candidate")),
        Some(count) => format!(" among {count:.1e} candidates"),
        None => String::new(),
    };
    match report.status {
        Status::Optimal => format!("Deviation {best}, proved optimal{among}."),
        Status::WithinGap => format!("Deviation {best}, proved within the gap: no candidate is below {bound}."),
        _ => format!("Deviation {best}, the best before stopping: no candidate is below {bound}."),
    }
}

pub fn outlook(Outlook { message, remedies, .. }: &Outlook) -> String {
    if remedies.is_empty() {
        return format!("{message}\n");
    }
    let list: String = remedies.iter().map(|remedy| format!("- {remedy}\n")).collect();
    format!(
        "{message}\nTo make one possible:\n{list}`--set` pins a symbol too, and `--gap` and `--time-limit` end a search early.\n"
    )
}

fn symbols(report: &TuneReport) -> String {
    let chosen = report.substitution.iter().map(|(symbol, value)| {
        let ties = report.sensitivity.iter().find(|entry| entry.symbol == *symbol).map_or(&[][..], |entry| &entry.ties);
        let remark = match ties.len() {
            0 => String::new(),
            1..=3 => format!("ties with {}", ties.join(", ")),
            count => format!("ties with {count} other values"),
        };
        vec![symbol.clone(), value.clone(), remark]
    });
    let open =
        report.undetermined.iter().map(|symbol| vec![symbol.clone(), "?".into(), "no case depends on it".into()]);
    table(&["symbol", "value"], chosen.chain(open).collect())
}

fn ranking(report: &TuneReport) -> String {
    if report.ranking.len() < 2 {
        return String::new();
    }
    let symbols = || report.substitution.keys().map(String::as_str);
    let headings: Vec<_> = ["rank", "deviation"].into_iter().chain(symbols()).collect();
    let rows = report.ranking.iter().zip(1..).map(|(row, rank): (_, usize)| {
        let values = symbols().map(|symbol| row.substitution.get(symbol).cloned().unwrap_or_default());
        [rank.to_string(), row.deviation.to_string()].into_iter().chain(values).collect()
    });
    table(&headings, rows.collect())
}

fn cases(cases: &[CaseReport]) -> String {
    let mut shown: Vec<_> = cases.iter().collect();
    let mut heading = "case".into();
    if cases.len() > CASES_SHOWN {
        shown.sort_by(|a, b| b.deviation.unwrap_or(0.0).total_cmp(&a.deviation.unwrap_or(0.0)));
        shown.truncate(CASES_SHOWN);
        heading = format!("worst of {} cases", cases.len());
    }
    let row = |case: &CaseReport| {
        let goal = match case.goal.char_indices().nth(GOAL_WIDTH) {
            Some((cut, _)) => format!("{}…", &case.goal[..cut]),
            None => case.goal.clone(),
        };
        let deviation = case.deviation.map(|distance| distance.to_string());
        vec![goal, case.expected.clone(), case.got.clone(), deviation.unwrap_or_default()]
    };
    table(&[&heading, "expected", "got", "deviation"], shown.into_iter().map(row).collect())
}

fn validation(report: &TuneReport) -> String {
    let Some(held_out) = &report.validation else { return String::new() };
    let yes_or_no = |case: &CaseReport| case.expected.parse().is_ok_and(|degree: f64| degree == 0.0 || degree == 1.0);
    let classifies = report.cases.iter().chain(&held_out.cases).all(yes_or_no);
    let row = |name: &str, deviation: Option<f64>, cases: &[CaseReport]| {
        let count = cases.len().max(1) as f64;
        let mut row = vec![name.into(), cases.len().to_string()];
        match deviation {
            Some(sum) => row.extend([sum.to_string(), format!("{:.4}", sum / count)]),
            None => row.extend(["?".into(), "?".into()]),
        }
        if classifies {
            let right = cases.iter().filter(|case| case.deviation.is_some_and(|distance| distance < 0.5)).count();
            row.push(format!("{right} ({:.1}%)", 100.0 * right as f64 / count));
        }
        row
    };
    let rows =
        vec![row("tuned on", report.deviation, &report.cases), row("held out", held_out.deviation, &held_out.cases)];
    table(&["", "cases", "deviation", "mean", if classifies { "right side of 0.5" } else { "" }], rows)
}

/// Aligned columns; nothing if there are no rows.
pub fn table(headings: &[&str], mut rows: Vec<Vec<String>>) -> String {
    if rows.is_empty() {
        return String::new();
    }
    rows.insert(0, headings.iter().map(|&heading| heading.into()).collect());
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().max(*width);
        }
    }
    let mut text = String::new();
    for row in &rows {
        let mut line = String::new();
        for (width, cell) in widths.iter().zip(row) {
            // The formatter's own padding counts characters, and some take two places in a terminal.
            line += cell;
            line += &" ".repeat(width - cell.width() + COLUMN_GAP);
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}
