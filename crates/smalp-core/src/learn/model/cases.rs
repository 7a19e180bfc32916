//! Prints rows as test cases of a model.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{Writer, rival};
use crate::MAX_TEXT_BYTES;
use crate::learn::examples::{Cells, Examples, Outcomes};
use crate::learn::pace::Pace;
use crate::learn::profile::completed;
use crate::syntax::show_float;
use crate::table::number_term;

/// With more classes, a row has a case for its own class and one for the strongest other.
const FEW_CLASSES: usize = 4;

impl Writer<'_> {
    /// The arguments for a row, whose empty cells have been completed.
    pub fn cells(&self, inputs: &[Cells], row: usize) -> Vec<String> {
        let cell = |column: usize| match &inputs[column] {
            Cells::Numbers(numbers) if numbers[row].is_nan() => "_".into(),
            Cells::Numbers(numbers) => number_term(numbers[row]),
            Cells::Categories(categories, _) => self.category(column, categories[row]),
        };
        self.arguments.iter().map(|argument| cell(argument.column)).collect()
    }

    /// The case that a row's number is what it is.
    pub fn number_case(&self, number: f64, cells: &[String]) -> String {
        format!("{} -> {}.\n", show_float(self.model.degree_of(number), false), self.atom(0, cells))
    }

    pub async fn cases(&self, title: &str, examples: &Examples, pace: Pace<'_>) -> String {
        let examples = completed(examples, &self.model.profiles);
        let mut text = format!("% {title}\n");
        for row in 0..examples.len() {
            let cases = self.cases_of(&examples, row);
            let left_out =
                format!("% The last {} rows are left out, to keep within the limit of a text.\n", examples.len() - row);
            if text.len() + cases.len() + left_out.len() > MAX_TEXT_BYTES {
                return text + &left_out;
            }
            text += &cases;
            pace.fuel.spend(cases.len() / 2).await;
        }
        text
    }

    fn cases_of(&self, examples: &Examples, row: usize) -> String {
        let cells = self.cells(&examples.inputs, row);
        let (own, count) = match &examples.outcomes {
            Outcomes::Numbers(numbers) => return self.number_case(numbers[row], &cells),
            Outcomes::Classes(classes, count) => (classes[row], *count),
        };
        let classes = match count {
            ..=FEW_CLASSES => (0..count).collect(),
            _ => vec![own, rival(&self.model.degrees(&examples.inputs, row), own)],
        };
        classes
            .into_iter()
            .map(|class| format!("{} -> {}.\n", u8::from(class == own), self.atom(class, &cells)))
            .collect()
    }
}
