//! One step that keeps within the domains (an active-set method).
//!
//! Cutting a step off at the ends of the domains would spoil it, since the other symbols' moves count on the part that
//! was cut. So a symbol that would pass an end is held there, and the others are solved for again.

use alloc::vec;
use alloc::vec::Vec;

use super::equations::Equations;
use crate::tune::objective::Evaluator;

const MAX_SOLUTIONS: usize = 4;

/// The move of each symbol from its place. Nothing if no symbol can go down.
pub async fn within_domains(
    evaluator: &Evaluator<'_>,
    equations: &Equations,
    places: &[f64],
    damping: f64,
) -> Option<Vec<f64>> {
    let gradient = &equations.gradient;
    let can_go_down = |&at: &usize| gradient[at] > 0.0 && places[at] > 0.0 || gradient[at] < 0.0 && places[at] < 1.0;
    let mut moving: Vec<usize> = (0..places.len()).filter(can_go_down).collect();
    if moving.is_empty() {
        return None;
    }
    let mut moves = vec![0.0; places.len()];
    for _ in 0..MAX_SOLUTIONS {
        for &at in &moving {
            moves[at] = 0.0;
        }
        let of_held = equations.times(&moves);
        let wanted = moving.iter().map(|&at| -gradient[at] - of_held[at]).collect();
        let solution = equations.solve(evaluator, &moving, damping, wanted).await;
        let mut inside = Vec::new();
        for (&at, moved) in moving.iter().zip(solution).filter(|(_, moved)| moved.is_finite()) {
            moves[at] = moved.clamp(-places[at], 1.0 - places[at]);
            if moves[at] == moved {
                inside.push(at);
            }
        }
        if inside.len() == moving.len() || inside.is_empty() {
            break;
        }
        moving = inside;
    }
    Some(moves)
}
