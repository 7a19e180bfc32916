//! A cell's value as text. What is stored counts, and not how it is shown: 12.5% is 0.125, and any date is ISO 8601.

use calamine::{CellErrorType, Data, ExcelDateTime};

const SECONDS_IN_A_DAY: f64 = 86_400.0;

pub enum Spelt {
    /// With a decimal point and no groups of digits.
    Number(String),
    Text(String),
}

pub fn spelt(value: &Data) -> Spelt {
    Spelt::Text(match value {
        Data::Int(number) => return Spelt::Number(number.to_string()),
        Data::Float(number) => return Spelt::Number(shortest(*number)),
        Data::Empty => String::new(),
        Data::String(text) => text.clone(),
        Data::Bool(true) => "TRUE".into(),
        Data::Bool(false) => "FALSE".into(),
        Data::DateTime(serial) => serial_date(serial),
        Data::DateTimeIso(date) => iso_date(date),
        Data::DurationIso(duration) => seconds_in(duration).map_or_else(|| duration.clone(), clock),
        Data::Error(error) => missing(error),
    })
}

/// The fewest digits that read back as the same number.
fn shortest(number: f64) -> String {
    let is_moderate = number == 0.0 || (1e-7..1e21).contains(&number.abs());
    if is_moderate { number.to_string() } else { format!("{number:e}") }
}

/// The table reader takes the classic errors for missing values. Newer and translated ones become one of those.
fn missing(error: &CellErrorType) -> String {
    use CellErrorType::{Div0, Name, Null, Num, Ref, Value};
    if matches!(error, Div0 | Name | Null | Num | Ref | Value) { error.to_string() } else { "#N/A".into() }
}

/// Excel stores a number of days, which only the cell's format makes a date, a time of day or a duration.
fn serial_date(serial: &ExcelDateTime) -> String {
    let days = serial.as_f64();
    if serial.is_duration() || days < 1.0 {
        return clock(days * SECONDS_IN_A_DAY);
    }
    let (year, month, day, hour, minute, second, millisecond) = serial.to_ymd_hms_milli();
    let seconds = f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + f64::from(second);
    let time = clock(seconds + f64::from(millisecond) / 1000.0);
    iso_date(&format!("{year:04}-{month:02}-{day:02}T{time}"))
}

/// Midnight is left out, since neither format tells it from a date without a time.
fn iso_date(stamp: &str) -> String {
    match stamp.split_once('T') {
        Some((date, time)) if time.chars().all(|character| "0:.Z".contains(character)) => date.into(),
        Some((date, time)) => format!("{date} {time}"),
        None => stamp.into(),
    }
}

/// Hours, minutes and seconds, with milliseconds if there are any.
fn clock(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let milliseconds = (seconds.abs() * 1000.0).round() as u64;
    let whole = milliseconds / 1000;
    let time = format!("{sign}{:02}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
    match milliseconds % 1000 {
        0 => time,
        fraction => format!("{time}.{fraction:03}"),
    }
}

/// The length of a duration such as `PT12H30M00S`. Nothing if it has years or months, whose lengths vary.
fn seconds_in(duration: &str) -> Option<f64> {
    let (sign, duration) = duration.strip_prefix('-').map_or((1.0, duration), |rest| (-1.0, rest));
    let mut rest = duration.strip_prefix('P')?;
    let mut seconds = 0.0;
    for (letter, length) in [('D', SECONDS_IN_A_DAY), ('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if letter == 'H' && !rest.is_empty() {
            rest = rest.strip_prefix('T')?;
        }
        if let Some((amount, after)) = rest.split_once(letter) {
            seconds += amount.parse::<f64>().ok()? * length;
            rest = after;
        }
    }
    rest.is_empty().then_some(sign * seconds)
}
