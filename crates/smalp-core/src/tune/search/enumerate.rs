//! Definition 5 to the letter: every substitution in turn, each dropped once it is no better than the best.

use alloc::vec;
use alloc::vec::Vec;

use super::best::Best;
use super::board::Frame;
use super::{Cases, Evaluator};

impl Evaluator<'_> {
    /// All the cases, and the symbols that they depend on. The board is made ready for their solutions.
    pub(super) async fn begin(&mut self) -> (Cases, Vec<usize>) {
        let numbers: Vec<_> = (0..self.model.lowered.len()).collect();
        let mut is_used = vec![false; self.ranges.len()];
        numbers.iter().flat_map(|&case| self.support(case)).for_each(|symbol| is_used[symbol] = true);
        let symbols: Vec<_> = (0..is_used.len()).filter(|&symbol| is_used[symbol]).collect();
        let cases = self.gather(&numbers).await;
        let board = &mut *self.board.borrow_mut();
        (board.frames, board.symbols) = (vec![Frame::new(Best::new(self.model.top, cases.scale()))], symbols.clone());
        board.has_begun = true;
        (cases, symbols)
    }

    pub(super) async fn enumerate(&mut self) {
        let (mut cases, symbols) = self.begin().await;
        let counts: Vec<_> = symbols.iter().map(|&symbol| self.ranges[symbol].count()).collect();
        let (mut values, share) =
            (vec![0; symbols.len()], counts.iter().fold(1.0, |share, &count| share / count as f64));
        loop {
            self.fix(&symbols, &values);
            let threshold = self.frame().best.threshold(0.0);
            let cost = self.cost(&mut cases, threshold).await;
            self.pay(symbols.len()).await;
            let mut frame = self.frame();
            frame.best.offer(cost, || values.clone());
            frame.done += share;
            let Some(next) = (0..values.len()).rfind(|&at| values[at] + 1 < counts[at]) else {
                frame.current = f64::INFINITY;
                return;
            };
            values[next] += 1;
            values[next + 1..].fill(0);
            // No deviation is below 0.
            if frame.best.least() <= self.model.gap && self.model.gap > 0.0 {
                return;
            }
        }
    }
}
